/* The operators and functions. A new one is a function here and a row in the table. */

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/parse.h"
#include "pages/expression/compare.h"
#include "pages/expression/format.h"
#include "pages/expression/node.h"
#include "pages/expression/path.h"
#include "pages/expression/quantity.h"
#include "pages/expression/text.h"

#define MISSING ((struct value){VALUE_MISSING})
#define FUNCTION(name)                                                                             \
	static struct value name(struct evaluation *evaluation, struct node *node,                 \
	                         const struct value *arguments)

static const char *text_of(const struct value *value, char buffer[FORMAT_SIZE])
{
	const char *text = format_value(value, NULL, buffer);

	return text ? text : "";
}

/* A number in its base unit, or a time. */
static struct value number_of(const struct evaluation *evaluation, const struct value *value)
{
	struct quantity quantity;
	int r = quantity_of(value, &quantity);
	double time;

	if (value->type == VALUE_NUMBER)
		return *value;
	if (r == 0)
		return quantity_to_value(&quantity);
	if (value_to_time(value, &time))
		return (struct value){VALUE_TIME, .number = time};
	if (r == -EDOM)
		return evaluation_fail(evaluation, UNCLEAR_COMMA);
	if (value->type == VALUE_MISSING || text_equal(value->text, ""))
		return MISSING;
	return evaluation_fail(evaluation, "'%.40s' is not a number",
	                       value->text ? value->text : "a list");
}

static struct value like(struct value value, double number)
{
	if (value.type == VALUE_MISSING || !isfinite(number))
		return MISSING;
	return (struct value){value.type, value.unit, .number = number + 0.0,
	                      .divided = value.divided};
}

/* Gives `a` the unit that a sum or an extreme of both has. */
static bool share_unit(const struct evaluation *evaluation, struct value *a, const struct value *b)
{
	if (a->type == VALUE_MISSING || b->type == VALUE_MISSING)
		return false;
	if (a->unit && b->unit && a->unit != b->unit &&
	    quantity_shared(&(struct quantity){1, a->unit}, &(struct quantity){1, b->unit}) ==
	            DIMENSION_NONE)
		return evaluation_fail(evaluation,
		                       "its numbers have units of different kinds or scales")
		        .type;
	a->unit = a->unit && (a->unit != UNIT_PLAIN_SECONDS || !b->unit) ? a->unit : b->unit;
	a->type = b->type == VALUE_TIME ? VALUE_TIME : a->type;
	return true;
}

/* To 15 digits of the larger, so that 21.1 - 21 is 0.1 and not 0.100000000000001. */
static double add(double a, double b)
{
	double larger = fmax(fabs(a), fabs(b));
	double scale = larger > 1e-8 && larger < 1e14 ? pow(10, 14 - floor(log10(larger))) : 0;

	return scale > 0 ? round((a + b) * scale) / scale : a + b;
}

FUNCTION(arithmetic)
{
	struct value a = number_of(evaluation, &arguments[0]),
		     b = number_of(evaluation, &arguments[1]);
	char sign = *node->text;

	if (a.type == VALUE_MISSING || b.type == VALUE_MISSING)
		return MISSING;
	if (sign == '/' && b.number == 0)
		return evaluation_fail(evaluation, "it divides by zero");
	if (isinf(sign == '*'   ? a.number * b.number
	          : sign == '/' ? a.number / b.number
	                        : fabs(a.number) + fabs(b.number)))
		return evaluation_fail(evaluation, "the result is too large");
	a.divided = arguments[0].divided || arguments[1].divided || sign == '/';
	if (sign == '*' || sign == '/')
		return like((struct value){VALUE_NUMBER, .divided = a.divided},
		            sign == '*' ? a.number * b.number : a.number / b.number);
	if (sign == '-' && b.type == VALUE_TIME)
		return value_from_number(a.number - b.number, UNIT_PLAIN_SECONDS);
	if (!share_unit(evaluation, &a, &b))
		return MISSING;
	return like(a, add(a.number, sign == '+' ? b.number : -b.number));
}

FUNCTION(change_number)
{
	struct value value = number_of(evaluation, arguments);
	unsigned how = node->function->variant;

	return like(value, how == 'r'   ? round(value.number)
	                   : how == 'a' ? fabs(value.number)
	                                : -value.number);
}

/* Of several numbers, or of those in a list, where gaps do not count. */
FUNCTION(reduce)
{
	struct value list = node->count > 1 ? (struct value){VALUE_LIST, .items = arguments,
	                                                     .size = node->count}
	                                    : evaluation_list(evaluation, *arguments);
	struct value result = MISSING;
	unsigned how = node->function->variant;

	for (size_t i = 0; i < list.size; i++) {
		struct value item = number_of(evaluation, &list.items[i]);

		if (list.items[i].type == VALUE_MISSING)
			continue;
		if (result.type == VALUE_MISSING && item.type != VALUE_MISSING)
			result = item;
		else if (!share_unit(evaluation, &result, &item))
			return MISSING;
		else
			result.number = how == '+'   ? add(result.number, item.number)
			                : how == '<' ? fmin(result.number, item.number)
			                             : fmax(result.number, item.number);
	}
	return how == '+' && list.type && !list.size ? value_from_number(0, UNIT_NONE)
	                                             : like(result, result.number);
}

/* Times are compared as times, whatever their zones. */
FUNCTION(compare)
{
	struct value sides[] = {arguments[0], arguments[1]};
	struct quantity quantity;
	unsigned outcomes;
	double times[2];
	bool numbers = sides[0].type == VALUE_NUMBER && sides[1].type == VALUE_NUMBER;

	if (!numbers && value_to_time(&sides[0], &times[0]) &&
	    value_to_time(&sides[1], &times[1]) &&
	    (quantity_of(&sides[0], &quantity) < 0 || quantity_of(&sides[1], &quantity) < 0))
		for (int i = 0; i < 2; i++)
			sides[i] = value_from_number(times[i], UNIT_NONE);
	for (int i = 0; i < 2 && !numbers; i++)
		if (quantity_of(&sides[1 - i], &quantity) == 0 && quantity.clock_fields &&
		    sides[i].type == VALUE_TEXT && value_to_time(&sides[i], times))
			sides[i] = (struct value){VALUE_TIME, .number = times[0]};
	outcomes = value_compare(&sides[0], &sides[1]);
	if (outcomes & (OUTCOME_LEFT_UNCLEAR | OUTCOME_RIGHT_UNCLEAR))
		evaluation_fail(evaluation, UNCLEAR_COMMA);
	return value_from_bool(outcomes & node->function->variant);
}

static struct value evaluate_optional(struct evaluation *evaluation, struct node *node)
{
	bool was_optional = evaluation->optional;
	struct value value;

	evaluation->optional = true;
	value = evaluate(evaluation, node);
	evaluation->optional = was_optional;
	return value;
}

static bool holds(struct evaluation *evaluation, struct node *node)
{
	struct value value = evaluate_optional(evaluation, node);

	return value_holds(&value);
}

FUNCTION(logic)
{
	bool first = holds(evaluation, node->arguments);

	if (node->function->level == LEVEL_NOT)
		return value_from_bool(!first);
	return value_from_bool(first == (node->function->level == LEVEL_OR)
	                               ? first
	                               : holds(evaluation, node->arguments->next));
}

FUNCTION(choose)
{
	struct node *first = node->arguments->next;

	return evaluate(evaluation, holds(evaluation, node->arguments) ? first : first->next);
}

/* A command that prints nothing has given no value either. */
FUNCTION(fall_back)
{
	struct value value = evaluate_optional(evaluation, node->arguments);

	return value.type == VALUE_MISSING || text_equal(value.text, "")
	               ? evaluate(evaluation, node->arguments->next)
	               : value;
}

FUNCTION(contains)
{
	char buffers[2][FORMAT_SIZE];
	struct value list;

	if (!value_has_items(arguments))
		return value_from_bool(strstr(text_of(&arguments[0], buffers[0]),
		                              text_of(&arguments[1], buffers[1])));
	list = evaluation_list(evaluation, *arguments);
	for (size_t i = 0; i < list.size; i++)
		if (value_compare(&list.items[i], &arguments[1]) & OUTCOME_EQUAL)
			return value_from_bool(true);
	return list.type ? value_from_bool(false) : MISSING;
}

FUNCTION(starts_with)
{
	char buffers[2][FORMAT_SIZE];
	const char *start = text_of(&arguments[1], buffers[1]);

	return value_from_bool(strncmp(text_of(&arguments[0], buffers[0]), start, strlen(start)) ==
	                       0);
}

/* Turns %2F into a slash, and so on. */
FUNCTION(unescape)
{
	char buffer[FORMAT_SIZE], bytes[FORMAT_SIZE], *out = bytes;

	for (const char *at = text_of(arguments, buffer); *at; at++) {
		int high = *at == '%' ? parse_hex_digit(at[1]) : -1,
		    low = high < 0 ? -1 : parse_hex_digit(at[2]);

		*out++ = (char)(low < 0 ? *at : high << 4 | low);
		at += low < 0 ? 0 : 2;
	}
	*out = '\0';
	return value_from_text(bytes, DECIMAL_UNKNOWN, evaluation->arena);
}

FUNCTION(count)
{
	struct value list =
		value_has_items(arguments) ? *arguments : evaluation_list(evaluation, *arguments);

	return list.type ? value_from_number((double)list.size, UNIT_NONE) : MISSING;
}

FUNCTION(join)
{
	struct value list = evaluation_list(evaluation, *arguments);
	char buffers[2][FORMAT_SIZE], text[FORMAT_SIZE] = "";
	const char *between = text_of(&arguments[1], buffers[0]), *copy;

	for (size_t i = 0, used = 0, count = 0; i < list.size && used < VALUE_TEXT_MAX; i++)
		if (list.items[i].type != VALUE_MISSING)
			used = text_append(text, text_append(text, used, count++ ? between : ""),
			                   text_of(&list.items[i], buffers[1]));
	copy = list.type ? arena_copy(evaluation->arena, text) : NULL;
	return copy ? (struct value){VALUE_TEXT, .text = copy} : MISSING;
}

/* Room for a list as long as *list, which it first makes a list. NULL if that is missing. */
static struct value *new_items(struct evaluation *evaluation, struct value *list)
{
	*list = evaluation_list(evaluation, *list);
	return list->type ? arena_alloc(evaluation->arena, list->size * sizeof(*list)) : NULL;
}

static struct value list_of(struct value *items, size_t size)
{
	for (size_t i = 0; items && i < size; i++)
		items[i].key = NULL;
	return items ? (struct value){VALUE_LIST, .items = items, .size = size} : MISSING;
}

/* The key may be a path, as in "room.temp". */
FUNCTION(pluck)
{
	struct value list = *arguments, *items = new_items(evaluation, &list);
	char name[FORMAT_SIZE + sizeof("item.")], buffer[FORMAT_SIZE];
	const char *path = name + strlen("item");
	struct error error;
	bool found = false;

	snprintf(name, sizeof(name), "item.%s", text_of(&arguments[1], buffer));
	for (size_t i = 0; items && i < list.size; i++) {
		items[i] = value_at(list.items[i], path);
		found = found || items[i].type != VALUE_MISSING;
	}
	if (items && list.size && !found && path_explain(list.items, name, path, false, &error))
		evaluation_fail(evaluation, "%s", error.message);
	return list_of(items, list.size);
}

struct sort_key {
	int rank; /* missing, then numbers and times, then text */
	double number;
	const char *text;
	size_t index;
};

static int compare_keys(const void *first, const void *second)
{
	const struct sort_key *a = first, *b = second;
	int order = a->rank != b->rank ? a->rank - b->rank
	                               : (a->number > b->number) - (a->number < b->number);

	order = order ? order : strcasecmp(a->text, b->text);
	return order ? order : (a->index > b->index) - (a->index < b->index);
}

FUNCTION(sort)
{
	struct value list = *arguments, *items = new_items(evaluation, &list);
	struct value by = items && node->count > 1
	                          ? pluck(evaluation, node, (struct value[]){list, arguments[1]})
	                          : list;
	struct sort_key *keys =
		items && by.type ? arena_alloc(evaluation->arena, list.size * sizeof(*keys)) : NULL;

	if (!keys)
		return MISSING;
	for (size_t i = 0; i < list.size; i++) {
		const struct value *key = &by.items[i];
		struct quantity quantity;

		keys[i] = (struct sort_key){1, 0, "", i};
		if (quantity_of(key, &quantity) == 0)
			keys[i].number = quantity_to_value(&quantity).number;
		else if (!value_to_time(key, &keys[i].number))
			keys[i] = (struct sort_key){key->type ? 2 : 0, 0,
			                            key->text ? key->text : "", i};
	}
	qsort(keys, list.size, sizeof(*keys), compare_keys);
	for (size_t i = 0; i < list.size; i++)
		items[i] = list.items[keys[i].index];
	return list_of(items, list.size);
}

FUNCTION(reverse)
{
	struct value list = *arguments, *items = new_items(evaluation, &list);

	for (size_t i = 0; items && i < list.size; i++)
		items[i] = list.items[list.size - 1 - i];
	return list_of(items, list.size);
}

FUNCTION(where)
{
	struct value list = evaluate(evaluation, node->arguments),
		     *items = new_items(evaluation, &list);
	struct lookup outer = evaluation->lookup;
	size_t kept = 0;

	for (size_t i = 0; items && i < list.size; i++) {
		evaluation->lookup.item = &list.items[i];
		evaluation->lookup.index = i + 1;
		if (holds(evaluation, node->arguments->next))
			items[kept++] = list.items[i];
	}
	evaluation->lookup = outer;
	return list_of(items, kept);
}

FUNCTION(follow_path)
{
	return value_at(*arguments, node->text);
}

FUNCTION(index_by)
{
	char buffer[FORMAT_SIZE], path[2 * FORMAT_SIZE];

	if (!evaluation_spend(evaluation, arguments->size / 16) ||
	    !path_quote(path, sizeof(path), text_of(&arguments[1], buffer)))
		return MISSING;
	return value_at(*arguments, path);
}

FUNCTION(time_between)
{
	struct value now = evaluation->lookup.get(evaluation->lookup.data, "time");
	double time;

	if (!value_to_time(arguments, &time))
		return evaluation_fail(evaluation, "'%.40s' is " NO_TIME,
		                       arguments->text ? arguments->text : "it");
	if (now.type != VALUE_TIME)
		return MISSING;
	return value_from_number(node->function->variant ? time - now.number : now.number - time,
	                         UNIT_PLAIN_SECONDS);
}

/* A source tells its state under the names NAME[failed] and NAME[age]. */
FUNCTION(source_state)
{
	const char *name = node->state_name;

	return name ? evaluation->lookup.get(evaluation->lookup.data, name) : MISSING;
}

#define SEVERAL EXPRESSION_ARGUMENTS_MAX
#define COMPARISON(outcomes) 2, 2, compare, LEVEL_COMPARISON, outcomes, .takes_missing = true

/* An operator stands before any that it starts with. */
const struct function functions[] = {
	{"or", 2, 2, logic, LEVEL_OR, .lazy = true},
	{"and", 2, 2, logic, LEVEL_AND, .lazy = true},
	{"not", 1, 1, logic, LEVEL_NOT, .lazy = true},
	{"==", COMPARISON(OUTCOME_EQUAL)},
	{"=", COMPARISON(OUTCOME_EQUAL)},
	{"!=", COMPARISON(OUTCOME_UNEQUAL)},
	{"<=", COMPARISON(OUTCOME_LESS | OUTCOME_LEVEL)},
	{">=", COMPARISON(OUTCOME_GREATER | OUTCOME_LEVEL)},
	{"<", COMPARISON(OUTCOME_LESS)},
	{">", COMPARISON(OUTCOME_GREATER)},
	{"+", 2, 2, arithmetic, LEVEL_SUM},
	{"-", 2, 2, arithmetic, LEVEL_SUM},
	{"*", 2, 2, arithmetic, LEVEL_PRODUCT},
	{"/", 2, 2, arithmetic, LEVEL_PRODUCT},
	{"-x", 1, 1, change_number, .variant = '-'},
	{".", 1, 1, follow_path},
	{"[", 2, 2, index_by},
	{"if", 3, 3, choose, .lazy = true},
	{"default", 2, 2, fall_back, .lazy = true},
	{"contains", 2, 2, contains},
	{"starts-with", 2, 2, starts_with},
	{"unescape", 1, 1, unescape},
	{"round", 1, 1, change_number, .variant = 'r'},
	{"abs", 1, 1, change_number, .variant = 'a'},
	{"min", 1, SEVERAL, reduce, .variant = '<'},
	{"max", 1, SEVERAL, reduce, .variant = '>'},
	{"sum", 1, SEVERAL, reduce, .variant = '+'},
	{"count", 1, 1, count},
	{"join", 2, 2, join},
	{"pluck", 2, 2, pluck},
	{"sort", 1, 2, sort},
	{"reverse", 1, 1, reverse},
	{"where", 2, 2, where, .lazy = true},
	{"until", 1, 1, time_between, .variant = 1, .ticks = true},
	{"since", 1, 1, time_between, .ticks = true},
	{"failed", 1, 1, source_state, .lazy = true},
	{"age", 1, 1, source_state, .lazy = true, .ticks = true},
	{0},
};

const struct function *function_find(const char *name)
{
	const struct function *function = functions;

	while (function->name && strcasecmp(function->name, name) != 0)
		function++;
	return function->name ? function : NULL;
}
