#include "pages/file/references.h"

#include <errno.h>
#include <string.h>

#include "pages/draw/icon_names.h"
#include "pages/expression/link.h"
#include "pages/expression/path.h"
#include "pages/file/names.h"
#include "pages/file/time_check.h"
#include "pages/sources/overrides.h"

struct reference_check {
	const struct page_set *set;
	struct report report;
	struct time_check time;
	bool told_of_audio;
};

static bool offer(struct suggestion *suggestion, const char *name)
{
	suggestion_offer(suggestion, name);
	return strcmp(suggestion->typed, name) == 0;
}

static void check_use(void *data, const char *name, const char *format, int line)
{
	struct reference_check *check = data;

	if (strcmp(name, "time") == 0)
		time_check(&check->time, format, &check->report, line);
	if (path_after(name, "audio") && !check->set->audio.bands && !check->set->incomplete &&
	    !check->told_of_audio && !page_set_find_source(check->set, name) &&
	    !override_get(name, NULL)) {
		report_warning(&check->report, line,
		               "'%.60s' needs an [audio] section, in this file or another", name);
		check->told_of_audio = true;
	}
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

static void check_page_name(struct reference_check *check, const struct action *action)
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

static void check_actions(struct reference_check *check, const struct action *action)
{
	for (; action; action = action->next) {
		struct suggestion name = {.typed = action->menu};
		const struct page *page;
		struct error error;

		check_page_name(check, action);
		if (!action->menu || page_set_find_menu(check->set, &name, &page))
			continue;
		error_format(&error, "there is no [menu %.60s]", action->menu);
		error_suggest(&error, "", &name);
		report_line(&check->report, check->set->incomplete ? LOG_WARNING : LOG_ERR,
		            action->line, "%s", error.message);
	}
}

static void check_controls(struct reference_check *check, const struct controls *controls,
                           const struct scope *scope)
{
	check_actions(check, controls->keys);
	for (const struct menu_config *menu = controls->menus; menu; menu = menu->next) {
		const struct page *page = NULL;
		const struct menu_config *used = page_set_find_menu(
			check->set, &(struct suggestion){.typed = menu->name}, &page);

		if (used != menu)
			report_error(&check->report, menu->line,
			             "%s:%d has another menu named '%.60s'", page->path, used->line,
			             menu->name);
		if (!menu->items)
			report_error(&check->report, menu->line,
			             "this menu has no [item] after it");
		menu_config_link(menu, scope);
		check_actions(check, menu->items);
	}
}

/* A repeat's own keys have no item but that of a repeat around it. */
static void link_widget(const struct widget_config *widget, struct scope outer)
{
	struct scope inner;

	for (const struct widget_config *group = widget->parent; group; group = group->parent)
		outer.in_repeat |= group->each.line != 0;
	inner = outer;
	inner.in_repeat |= widget->each.line != 0;
	for (const struct key *const *keys = widget->type->keys; *keys; keys++)
		keys_link(*keys, widget, *keys == repeat_keys ? &outer : &inner);
	for (const struct computed_key *key = widget->computed; key; key = key->next)
		template_link(&key->template, &inner);
}

static void check_broker(const struct page_set *set, bool silent)
{
	for (size_t i = 0; i < set->source_count && !set->broker.host && !set->incomplete; i++) {
		const struct source_origin *origin = &set->source_origins[i];
		struct report report = {set->pages[origin->page].path, .silent = silent};

		if (source_config_own(&set->sources[i], &topic_source))
			report_warning(
				&report, origin->line,
				"a 'topic' needs an [mqtt] section, in this file or another");
	}
}

void references_check(struct page_set *set, bool silent)
{
	struct reference_check check = {set};
	struct name_visitor visitor = {check_use, &check};
	struct scope scope = names_scope(set, &check.report);

	names_link_sources(set, silent);
	check_broker(set, silent);
	for (struct page *page = set->pages; page < set->pages + set->count; page++) {
		if (page->faulty)
			continue;
		check.report = (struct report){page->path, .silent = silent};
		page_visit_names(page, &visitor);
		keys_link(page_keys, page, &scope);
		for (const struct widget_config *widget = page->root; widget;
		     widget = widget->next) {
			link_widget(widget, scope);
			check_icon(&check, &widget->icon);
		}
		for (const struct player_config *player = page->players; player;
		     player = player->next)
			keys_link(player_keys, player, &scope);
		check_controls(&check, &page->controls, &scope);
		page->faulty = check.report.errors;
	}
}
