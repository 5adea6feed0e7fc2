#include "pages/actions.h"

#include <stdio.h>
#include <string.h>

#include "common/clock.h"

static const struct action *find_in_page(const struct page *page, int key, bool hold)
{
	for (size_t i = 0; i < page->action_count; i++)
		if (page->actions[i].key == key && page->actions[i].hold == hold)
			return &page->actions[i];
	return NULL;
}

/* A pop-up leaves the keys that it does not name to the page that it interrupts, so a knob that
 * sets the volume keeps working under the volume's pop-up. */
static const struct action *find_action(const struct display *display, int key, bool hold,
                                        const struct page **page)
{
	const struct page_set *set = display->context->set;
	const struct schedule *schedule = &display->schedule;
	int own[] = {display->chosen, schedule->current};
	const struct action *action = NULL;

	for (size_t i = 0; !action && i < ARRAY_SIZE(own); i++) {
		if (own[i] != NO_PAGE && (schedule->entries[own[i]].due || schedule->by_name)) {
			*page = &set->pages[own[i]];
			action = find_in_page(*page, key, hold);
		}
	}
	for (size_t i = 0; !action && i < set->count; i++) {
		*page = &set->pages[i];
		if (page_is_only_keys(*page) && display->views[i].on_panel &&
		    condition_holds(&(*page)->when, &display->lookup))
			action = find_in_page(*page, key, hold);
	}
	return action;
}

/* Returns false if the display has no such page. The next key may come before the next update, so
 * this sets `chosen` too. */
static bool turn_to(struct display *display, const char *name)
{
	int index = display_find_page(display, name);

	if (strcmp(name, "next") == 0 || strcmp(name, "previous") == 0) {
		schedule_turn(&display->schedule, *name == 'n' ? 1 : -1, clock_now());
		display->chosen = display->schedule.current;
		return display_has_pages(display);
	}
	if (index == NO_PAGE)
		return false;
	schedule_show(&display->schedule, index, clock_now());
	display->chosen = index;
	return true;
}

bool actions_show_page(struct display *const *all, const char *name)
{
	while (*all && !turn_to(*all, name))
		all++;
	if (*all)
		(*all)->must_wake = (*all)->needs_redraw = true;
	return *all;
}

/* On the key's own panel, or else on the first that has the page, which the key has not woken. */
static void go_to(struct display *const *all, struct display *own, const char *name)
{
	if (!turn_to(own, name))
		actions_show_page(all, name);
}

static void act(struct display *const *all, struct display *own, enum oled_key key, bool hold)
{
	const struct page *page = NULL;
	const struct action *action = find_action(own, key, hold, &page);
	struct error label;

	if (action && action->command) {
		error_format(&label, "%s:%d", page->path, action->line);
		sources_run(own->context->sources, label.message, action->command, page->folder);
	}
	if (action && action->page)
		go_to(all, own, action->page);
	if (action || hold)
		return;
	if (key == OLED_KEY_RIGHT || key == OLED_KEY_DOWN || key == OLED_KEY_CW)
		go_to(all, own, "next");
	else if (key == OLED_KEY_LEFT || key == OLED_KEY_UP || key == OLED_KEY_CCW)
		go_to(all, own, "previous");
}

void actions_handle_key(struct display *const *all, struct display *own, enum oled_key key,
                        enum oled_action action)
{
	uint32_t bit = key < 32 ? 1u << key : 0;
	bool deferred = own->deferred & bit;
	const struct page *page;

	own->deferred &= ~bit;
	/* Where holding a key means something, only its release shows that it was a short press. */
	if (action == OLED_ACTION_PRESS && find_action(own, key, true, &page))
		own->deferred |= bit;
	else if (action == OLED_ACTION_PRESS || deferred)
		act(all, own, key, action == OLED_ACTION_HOLD);
}
