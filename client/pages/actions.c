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
	int own[] = {display->chosen, display->schedule.current};
	const struct action *action = NULL;

	for (size_t i = 0; !action && i < ARRAY_SIZE(own); i++) {
		if (own[i] != NO_PAGE) {
			*page = &set->pages[own[i]];
			action = find_in_page(*page, key, hold);
		}
	}
	for (size_t i = 0; !action && i < set->count; i++) {
		*page = &set->pages[i];
		if (!(*page)->widgets && display->views[i].on_panel)
			action = find_in_page(*page, key, hold);
	}
	return action;
}

/* The next key may come before the next update, so this sets `chosen` too. */
static void go_to(struct display *display, const char *name)
{
	const struct page_set *set = display->context->set;

	if (strcmp(name, "next") == 0 || strcmp(name, "previous") == 0) {
		schedule_turn(&display->schedule, *name == 'n' ? 1 : -1, clock_now());
		display->chosen = display->schedule.current;
		return;
	}
	for (size_t i = 0; i < set->count; i++) {
		const struct page *page = &set->pages[i];

		if (display->views[i].on_panel && page->widgets && page->name &&
		    strcmp(page->name, name) == 0) {
			schedule_show(&display->schedule, (int)i, clock_now());
			display->chosen = (int)i;
			return;
		}
	}
}

static void act(struct display *display, enum oled_key key, bool hold)
{
	const struct page *page = NULL;
	const struct action *action = find_action(display, key, hold, &page);
	struct error label;

	if (action && action->command) {
		error_format(&label, "%s:%d", page->path, action->line);
		sources_run(display->context->sources, label.message, action->command,
		            page->folder);
	}
	if (action && action->page)
		go_to(display, action->page);
	if (action || hold)
		return;
	if (key == OLED_KEY_RIGHT || key == OLED_KEY_DOWN || key == OLED_KEY_CW)
		go_to(display, "next");
	else if (key == OLED_KEY_LEFT || key == OLED_KEY_UP || key == OLED_KEY_CCW)
		go_to(display, "previous");
}

void actions_handle_key(struct display *display, enum oled_key key, enum oled_action action)
{
	uint32_t bit = key < 32 ? 1u << key : 0;
	bool deferred = display->deferred & bit;
	const struct page *page;

	display->deferred &= ~bit;
	/* Where holding a key means something, only its release shows that it was a short press. */
	if (action == OLED_ACTION_PRESS && find_action(display, key, true, &page))
		display->deferred |= bit;
	else if (action == OLED_ACTION_PRESS || deferred)
		act(display, key, action == OLED_ACTION_HOLD);
}
