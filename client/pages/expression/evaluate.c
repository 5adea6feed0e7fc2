#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "pages/expression/map.h"
#include "pages/expression/node.h"
#include "pages/expression/path.h"
#include "pages/expression/quantity.h"

void evaluation_warn(const struct evaluation *evaluation, const char *text, const char *kind,
                     const char *message)
{
	struct error cause, whole;

	if (!evaluation->lookup.warn)
		return;
	error_format(&cause, "%.200s %s", text, kind);
	error_format(&whole, "{%.100s}: %s", text, message);
	if (evaluation->path)
		error_format(&whole, "%s:%d: %s", evaluation->path, evaluation->line,
		             whole.message);
	evaluation->lookup.warn(evaluation->lookup.data, cause.message, whole.message);
}

struct value evaluation_fail(const struct evaluation *evaluation, const char *format, ...)
{
	char message[ERROR_MESSAGE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	evaluation_warn(evaluation, evaluation->text, format, message);
	return (struct value){VALUE_MISSING};
}

bool evaluation_spend(struct evaluation *evaluation, size_t steps)
{
	return (evaluation->steps += steps) <= EXPRESSION_STEPS_MAX;
}

struct value evaluation_list(struct evaluation *evaluation, struct value value)
{
	struct quantity numbers[VALUE_NUMBERS_MAX];
	struct value *items;
	int count;

	if (value_has_items(&value) && value.size > VALUE_LIST_MAX)
		return evaluation_fail(evaluation, "a list has %zu items, and the limit is %u",
		                       value.size, VALUE_LIST_MAX);
	if (value_has_items(&value) || value.type == VALUE_MISSING)
		return evaluation_spend(evaluation, value.size) ? value
		                                                : (struct value){VALUE_MISSING};
	count = quantity_list(&value, numbers, &(bool){false});
	items = count < 0 ? NULL : arena_alloc(evaluation->arena, count * sizeof(*items));
	if (!items)
		return evaluation_fail(
			evaluation,
			"'%.40s' is not a list; 'format = lines' in a [source] makes one",
			value.text ? value.text : "");
	for (int i = 0; i < count; i++)
		items[i] = quantity_to_value(&numbers[i]);
	return (struct value){VALUE_LIST, .items = items, .size = count};
}

static struct value get_name(const struct lookup *lookup, const struct node *node)
{
	if (node->type == NODE_NAME || !lookup->item)
		return lookup->get(lookup->data, node->text);
	if (strcmp(node->text, "index") == 0)
		return value_from_number((double)lookup->index, UNIT_NONE);
	return value_at(*lookup->item, node->text + strlen("item"));
}

static void explain(const struct evaluation *evaluation, struct node *node)
{
	size_t length = strcspn(node->text, ".[");
	char start[64];
	struct error error;
	struct value whole;

	if (!node->text[length] || node->explained || !evaluation->lookup.warn)
		return;
	*(char *)mempcpy(start, node->text, MIN(length, sizeof(start) - 1)) = '\0';
	whole = get_name(&evaluation->lookup, &(struct node){node->type, start});
	node->explained =
		path_explain(&whole, node->text, node->text + length, evaluation->optional, &error);
	if (node->explained)
		evaluation_warn(evaluation, node->text, "", error.message);
}

static struct value call(struct evaluation *evaluation, struct node *node)
{
	const struct function *function = node->function;
	struct value arguments[EXPRESSION_ARGUMENTS_MAX];
	bool complete = true;
	int count = 0;

	if (node->map)
		return map_apply(node->map, evaluate(evaluation, node->arguments));
	if (!function || node->count < function->least || node->count > function->most)
		return (struct value){VALUE_MISSING};
	for (struct node *at = node->arguments; at && !function->lazy; at = at->next) {
		arguments[count] = evaluate(evaluation, at);
		complete = complete && arguments[count].type != VALUE_MISSING;
		count++;
	}
	return complete || function->takes_missing ? function->call(evaluation, node, arguments)
	                                           : (struct value){VALUE_MISSING};
}

/* What does not depend on where()'s item is worked out once, so that the time grows only in step
 * with the list. */
struct value evaluate(struct evaluation *evaluation, struct node *node)
{
	struct value value;

	if (node->type == NODE_LITERAL || node->stamp == evaluation->stamp)
		return node->value;
	if (!evaluation_spend(evaluation, 1))
		return (struct value){VALUE_MISSING};
	value = node->type == NODE_CALL ? call(evaluation, node)
	                                : get_name(&evaluation->lookup, node);
	if (node->type != NODE_CALL && value.type == VALUE_MISSING)
		explain(evaluation, node);
	if (!node->uses_item) {
		node->value = value;
		node->stamp = evaluation->stamp;
	}
	return value;
}

struct value evaluate_root(struct evaluation *evaluation, struct node *root,
                           const struct node *as_key)
{
	static uint64_t stamp;
	struct value value =
		as_key ? get_name(&evaluation->lookup, as_key) : (struct value){VALUE_MISSING};

	evaluation->stamp = ++stamp;
	if (value.type == VALUE_MISSING)
		value = evaluate(evaluation, root);
	if (!evaluation_spend(evaluation, 0))
		return evaluation_fail(evaluation, "it takes more than %d steps",
		                       EXPRESSION_STEPS_MAX);
	return value;
}
