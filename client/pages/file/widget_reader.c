#include "pages/file/widget_reader.h"

#include <errno.h>
#include <string.h>

#define MAX_SECTIONS 256
#define MAX_DEPTH 16

static bool add(struct widget_reader *reader, const struct widget_type *type, int line)
{
	struct widget_config *config = widget_config_create(type, line);

	if (!config)
		return false;
	reader->last = reader->last->next = config;
	reader->page->widgets = reader->page->root->next;
	config->parent = reader->group;
	reader->group->child_count++;
	for (struct widget_config *group = reader->group; group; group = group->parent) {
		group->tree_size++;
		group->records |= config->records;
	}
	if (widget_type_is_group(type))
		reader->group = config;
	return true;
}

int widget_reader_begin(struct widget_reader *reader, const struct widget_type *type, int line,
                        struct error *error)
{
	bool is_column = type == &column_widget;

	if (type == &end_widget) {
		if (!reader->depth)
			return error_set(error, -EINVAL, "[end] has no [row] or [stack] to close");
		reader->group = reader->group->parent;
		reader->depth--;
		return 0;
	}
	if (is_column && reader->depth)
		return error_set(
			error, -EINVAL,
			"close the [%s] of line %d with [end] first, or write [stack] for [column]",
			reader->group->type->name, reader->group->line);
	if (reader->count++ >= MAX_SECTIONS)
		return error_set(error, -E2BIG, "a page has at most %d widgets", MAX_SECTIONS);
	if (is_column)
		reader->group = reader->page->root;
	/* Widgets before the first [column] are in one too. */
	if ((!is_column && !reader->group->parent && !add(reader, &column_widget, line)) ||
	    !add(reader, type, line))
		return error_set(error, -ENOMEM, "out of memory");
	if (!is_column && widget_type_is_group(type) && ++reader->depth > MAX_DEPTH)
		return error_set(error, -E2BIG, "rows and stacks nest at most %d deep", MAX_DEPTH);
	return 0;
}

int widget_reader_check(const struct widget_reader *reader, struct error *error)
{
	const struct widget_config *config = reader->last;

	if (!config->each.line && (config->limit.line || config->per_page.line))
		return error_set(error, -EINVAL, "'%s' needs 'each'",
		                 config->limit.line ? "limit" : "per-page");
	return 0;
}

void widget_reader_finish(const struct widget_reader *reader, struct report *report)
{
	if (reader->depth)
		report_error(report, reader->group->line, "this [%s] needs an [end]",
		             reader->group->type->name);
}

bool widget_read_key(struct widget_config *config, const struct key *key,
                     const struct ini_entry *entry, struct given_keys *given, struct report *report)
{
	struct key as_template = {key->name, &key_template,
	                          offsetof(struct computed_key, template)};
	struct computed_key *computed;
	bool good;

	if (!strchr(entry->value, '{') || key_holds_names(key) || (key->flags & KEY_FIXED) ||
	    given_keys_line(given, key))
		return key_read_entry(key, entry, config, given, report);
	computed = malloc(sizeof(*computed));
	if (!computed) {
		report_error(report, entry->line, "out of memory");
		return false;
	}
	*computed = (struct computed_key){key, .next = config->computed};
	config->computed = computed;
	good = key_read_entry(&as_template, entry, computed, given, report);
	given->items[given->count - 1].key = key;
	return good;
}
