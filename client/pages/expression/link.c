#include "pages/expression/link.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "common/suggest.h"
#include "common/utf8.h"
#include "pages/expression/format.h"
#include "pages/expression/map.h"
#include "pages/expression/node.h"
#include "pages/expression/slips.h"

struct linker {
	const struct scope *scope;
	struct error error;
	size_t offset; /* of the error */
};

static int check_call(const struct scope *scope, struct node *node, struct error *error)
{
	struct suggestion suggestion = {.typed = node->text};
	const struct function *function = node->function;
	int least = function ? function->least : 1, most = function ? function->most : 1;

	node->map = function && function->level ? NULL : map_find(scope->maps, node->text);
	if (node->map) {
		node->function = NULL;
		node->state_name = NULL;
		least = most = 1;
	} else if (!function) {
		for (function = functions; function->name; function++)
			if (!function->level && isalpha(*function->name))
				suggestion_offer(&suggestion, function->name);
		for (const struct map *map = scope->maps; map; map = map->next)
			suggestion_offer(&suggestion, map->name);
		error_format(error, "'%.60s' is neither a function nor a [map]", node->text);
		error_suggest(error, "", &suggestion);
		return -EINVAL;
	}
	if (node->count < least || node->count > most) {
		int wanted = node->count < least ? least : most;

		node->map = NULL;
		return error_set(
			error, -EINVAL, "%.60s() takes %s%d argument%s, not %d%s", node->text,
			least == most     ? ""
			: wanted == least ? "at least "
					  : "at most ",
			wanted, wanted == 1 ? "" : "s", node->count,
			function == function_find("round") ? "; for decimals, write {x:.1f}" : "");
	}
	if (node->map || (function != function_find("failed") && function != function_find("age")))
		return 0;
	if (!node->state_name)
		return error_set(error, -EINVAL, "%s() takes the name of a [source]", node->text);
	return scope->check_name(scope->data, node->state_name, error);
}

static int link_node(struct linker *linker, struct node *node, bool has_item)
{
	const struct scope *scope = linker->scope;
	struct error *error = &linker->error;
	int r = 0;

	linker->offset = node->offset;
	/* Outside a repeat, a source may have one of these names. */
	if ((node->type == NODE_ITEM && !has_item) ||
	    (node->type == NODE_LITERAL && !node->value.quoted &&
	     node->value.type != VALUE_NUMBER && scope->sample(scope->data, node->text).type)) {
		bool was_item = node->type == NODE_ITEM;

		node->type = NODE_NAME;
		if (was_item && !scope->sample(scope->data, node->text).type)
			return error_set(error, -EINVAL,
			                 "{%.60s} is known only under 'each' and in where()",
			                 node->text);
	}
	if (node->type == NODE_NAME)
		r = scope->check_name(scope->data, node->text, error);
	if (r < 0 && strpbrk(node->text, "+*/"))
		error_format(error, "{%.60s} is unknown; an operator needs a space on each side",
		             node->text);
	if (node->type == NODE_CALL)
		r = check_call(scope, node, error);
	for (struct node *at = node->arguments; at && r == 0; at = at->next)
		r = link_node(linker, at,
		              has_item || (at != node->arguments &&
		                           node->function == function_find("where")));
	return r;
}

static bool has_operator(const char *text)
{
	for (; (text = strpbrk(text, "+-*/<>=")); text++)
		if (text[-1] == ' ' && (text[1] == ' ' || !text[1] || text[1] == '='))
			return true;
	return false;
}

/* In 1.1, braces held a source's name, or that and any letters after a dot. They still may. */
static void link_part(const struct template *template, struct template_part *part,
                      const struct scope *scope)
{
	const char *text = part->text, *after = text + strcspn(text, ".[");
	struct linker linker = {scope, .offset = part->fault_offset};
	bool of_item = scope->in_repeat && strncmp(text, "item.", strlen("item.")) == 0;
	bool is_key = *after != '[' && !of_item &&
	              scope->sample(scope->data, text).type == VALUE_OBJECT &&
	              scope->check_name(scope->data, text, &linker.error) == 0;
	struct node *whole = part->as_key ? part->as_key : part->node;
	int r = -EINVAL, column;

	if (is_key && whole->type == NODE_ITEM && !scope->in_repeat)
		whole->type = NODE_NAME;
	if (part->fault)
		error_format(&linker.error, "%s", part->fault);
	else
		r = link_node(&linker, part->node, scope->in_repeat);
	column = template->column + (int)utf8_count(template->text, linker.offset);
	if (is_key && (r < 0 || !*after))
		part->node = whole;
	if (!(is_key || of_item) || part->node == whole)
		part->as_key = NULL;
	if (r == 0 || ((is_key || (of_item && part->fault)) && !has_operator(after)))
		return;
	if (is_key)
		report_warning(scope->report, template->line,
		               "%s (column %d); so all of {%.80s} is taken as a key",
		               linker.error.message, column, text);
	else
		report_error(scope->report, template->line, "%s (column %d)", linker.error.message,
		             column);
}

void template_link(const struct template *template, const struct scope *scope)
{
	for (size_t i = 0; i < template->count; i++) {
		struct template_part *part = &template->parts[i];

		if (!part->node)
			continue;
		free(part->path);
		part->path = strdup(scope->report->path);
		link_part(template, part, scope);
		if (format_is_for_time(part->format) && scope->sample(scope->data, part->text).unit)
			report_error(
				scope->report, template->line,
				"{%.60s} is not a time, so '%.40s' is no format for it; write one such as d or .1f",
				part->text, part->format);
	}
	template_report_slips(template, scope);
}

void condition_link(const struct condition *condition, const struct scope *scope)
{
	for (size_t i = 0; i < condition->count; i++) {
		template_link(&condition->terms[i].left, scope);
		template_link(&condition->terms[i].right, scope);
	}
	condition_report_slips(condition, scope);
}
