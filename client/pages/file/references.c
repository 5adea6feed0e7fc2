#include "pages/file/references.h"

#include <errno.h>
#include <string.h>

#include "pages/draw/icon_names.h"
#include "pages/file/time_check.h"

struct reference_check {
	const struct page_set *set;
	struct report report;
	struct time_check time;
};

static const char *const panel_names[] = {"panel.width", "panel.height", "panel.depth"};

static bool offer(struct suggestion *suggestion, const char *name)
{
	suggestion_offer(suggestion, name);
	return strcmp(suggestion->typed, name) == 0;
}

static void check_name(void *data, const char *name, const char *format, int line)
{
	struct reference_check *check = data;
	const struct source_config *source = page_set_find_source(check->set, name);
	struct suggestion whole = {.typed = name}, start = {0};
	char first[SOURCE_NAME_MAX + 1] = {0};

	if (strcmp(name, "time") == 0)
		time_check(&check->time, format, &check->report, line);
	if (source && !source->json && strcmp(name, source->name) != 0)
		report_error(&check->report, line, "{%.60s} needs 'format = json' in [source %s]",
		             name, source->name);
	if (source)
		return;
	for (size_t i = 0; sources_builtin(i).key; i++)
		if (offer(&whole, sources_builtin(i).key))
			return;
	for (size_t i = 0; i < ARRAY_SIZE(panel_names); i++)
		if (offer(&whole, panel_names[i]))
			return;
	memcpy(first, name, MIN(strcspn(name, ".["), SOURCE_NAME_MAX));
	start.typed = first;
	for (size_t i = 0; i < check->set->source_count; i++)
		suggestion_offer(&start, check->set->sources[i].name);

	if (start.best && (!whole.best || start.distance <= whole.distance))
		report_error(&check->report, line, "{%.60s} is unknown; did you mean {%s%.60s}?",
		             name, start.best, name + strcspn(name, ".["));
	else if (whole.best)
		report_error(&check->report, line, "{%.60s} is unknown; did you mean {%s}?", name,
		             whole.best);
	else
		report_error(&check->report, line,
		             "{%.60s} is neither built in nor a [source]; 'oled-pages --values' "
		             "lists the names",
		             name);
}

static struct value get_sample(void *data, const char *name)
{
	const struct reference_check *check = data;
	struct value sample;

	if (page_set_find_source(check->set, name))
		return (struct value){VALUE_OBJECT};
	for (size_t i = 0; i < ARRAY_SIZE(panel_names); i++)
		if (strcmp(name, panel_names[i]) == 0)
			return (struct value){VALUE_NUMBER};
	for (size_t i = 0; (sample = sources_builtin(i)).key; i++)
		if (strcmp(name, sample.key) == 0)
			break;
	return sample;
}

static void check_icon(struct reference_check *check, const struct template *name)
{
	struct error error;
	uint32_t character;
	const char *word = template_literal(name);
	int r = word ? icon_find(word, &character, &error) : 0;

	if (r == -EINVAL)
		report_error(&check->report, name->line, "%s", error.message);
	else if (r < 0)
		report_warning(&check->report, name->line, "%s", error.message);
}

static void check_action(struct reference_check *check, const struct action *action)
{
	struct suggestion suggestion = {.typed = action->page};
	struct error error;

	if (!action->page || offer(&suggestion, "next") || offer(&suggestion, "previous"))
		return;
	for (size_t i = 0; i < check->set->count; i++) {
		const struct page *page = &check->set->pages[i];

		if (page->name && page->widgets && offer(&suggestion, page->name))
			return;
	}
	error_format(&error, "'%.60s' is not next, previous or the name of a page", action->page);
	error_suggest(&error, "", &suggestion);
	/* The page may be in a file that could not be read. */
	report_line(&check->report, check->set->incomplete ? LOG_WARNING : LOG_ERR, action->line,
	            "%s", error.message);
}

void references_check(struct page_set *set, bool silent)
{
	struct reference_check check = {set};
	struct name_visitor visitor = {check_name, &check};
	struct lookup samples = {get_sample, &check};

	for (struct page *page = set->pages; page < set->pages + set->count; page++) {
		if (page->faulty)
			continue;
		check.report = (struct report){page->path, .silent = silent};
		page_visit_names(page, &visitor);
		keys_report_slips(page_keys, page, &samples, &check.report);
		for (const struct widget_config *widget = page->widgets; widget;
		     widget = widget->next) {
			for (const struct key *const *keys = widget->type->keys; *keys; keys++)
				keys_report_slips(*keys, widget, &samples, &check.report);
			check_icon(&check, &widget->icon);
		}
		for (size_t i = 0; i < page->action_count; i++)
			check_action(&check, &page->actions[i]);
		page->faulty = check.report.errors;
	}
}
