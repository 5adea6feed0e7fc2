#include "pages/actions.h"

#include <string.h>

#include "common/clock.h"
#include "common/log.h"

static const struct action *find_in_page(const struct page *page, int key, bool hold)
{
	const struct action *action = page->controls.keys;

	while (action && (action->key != key || action->hold != hold))
		action = action->next;
	return action;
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

static bool is_off(const struct surface *surface)
{
	struct oled_panel_info panel;

	return oled_get_panel(surface->oled, surface->panel, &panel) == 0 &&
	       panel.power == OLED_POWER_OFF;
}

/* A faulty panel keeps the setting, and the connection reports its own loss. */
static void set_power(const struct surface *surface, bool on)
{
	oled_set_power(surface->oled, surface->panel, on ? OLED_POWER_ON : OLED_POWER_OFF);
}

static void open_menu(struct display *own, const char *name, const char *label)
{
	const struct page *page = NULL;
	const struct menu_config *menu =
		page_set_find_menu(own->context->set, &(struct suggestion){.typed = name}, &page);

	if (menu)
		menus_open(&own->menus, page, menu);
	else
		log_warning("%s: the file with the menu '%s' has been left out", label, name);
}

/* `item` is for $ITEM, or NULL. Opening anything frees it, so that comes last. */
static void run(struct display *const *all, struct display *own, const struct page *page,
                const struct action *action, const char *item)
{
	const struct surface *surface = &own->surface;
	struct error label;

	error_format(&label, "%s:%d", page->path, action->line);
	if (action->command)
		sources_run(own->context->sources, label.message, action->command, page->folder,
		            item);
	if (action->player.verb)
		players_control(sources_players(own->context->sources), &action->player);
	if (action->page)
		go_to(all, own, action->page);
	if (action->contrast >= 0)
		oled_set_contrast(surface->oled, surface->panel, action->contrast);
	if (action->power)
		set_power(surface, action->power == POWER_TOGGLE ? is_off(surface)
		                                                 : action->power == POWER_ON);
	else if ((action->menu || action->adjust) && is_off(surface))
		set_power(surface, true);
	if (action->menu)
		open_menu(own, action->menu, label.message);
	else if (action->adjust)
		menus_open_bar(&own->menus, action->adjust);
}

static void act(struct display *const *all, struct display *own, enum oled_key key, bool hold)
{
	const struct page *page = NULL;
	const struct action *action = find_action(own, key, hold, &page);

	if (action)
		run(all, own, page, action, NULL);
	if (action || hold)
		return;
	if (key == OLED_KEY_RIGHT || key == OLED_KEY_DOWN || key == OLED_KEY_CW)
		go_to(all, own, "next");
	else if (key == OLED_KEY_LEFT || key == OLED_KEY_UP || key == OLED_KEY_CCW)
		go_to(all, own, "previous");
}

/* The menu stays for an item with a check box, so that the change shows. */
static void pass_to_menu(struct display *const *all, struct display *own, enum oled_key key,
                         enum oled_action event)
{
	const struct page *page = NULL;
	const struct menu_row *row = menus_take_key(&own->menus, key, event, &page);
	const struct action *action = row ? row->action : NULL;

	if (!action)
		return;
	run(all, own, page, action, row->item);
	if (!action->menu && !action->adjust && (!action->checked.line || action->power))
		menus_close(&own->menus);
}

static bool has_power_action(const struct action *action, enum power_action power)
{
	while (action && action->power != power && action->power != POWER_TOGGLE)
		action = action->next;
	return action;
}

/* Whether the files can switch the screen off, but have no key that switches it on. */
static bool needs_any_key_to_switch_on(const struct page_set *set)
{
	bool off = false;

	for (const struct page *page = set->pages; page < set->pages + set->count; page++) {
		if (has_power_action(page->controls.keys, POWER_ON))
			return false;
		off = off || has_power_action(page->controls.keys, POWER_OFF);
		for (const struct menu_config *menu = page->controls.menus; menu; menu = menu->next)
			off = off || has_power_action(menu->items, POWER_OFF);
	}
	return off;
}

void actions_handle_key(struct display *const *all, struct display *own, enum oled_key key,
                        enum oled_action action)
{
	uint32_t bit = key < 32 ? 1u << key : 0;
	bool deferred = own->deferred & bit;
	const struct page *page;

	own->deferred &= ~bit;
	if (own->menus.showing) {
		pass_to_menu(all, own, key, action);
		return;
	}
	if (action == OLED_ACTION_PRESS && needs_any_key_to_switch_on(own->context->set) &&
	    is_off(&own->surface)) {
		set_power(&own->surface, true);
		return;
	}
	if (action == OLED_ACTION_PRESS && display_dismiss(own))
		return;
	/* Where holding a key means something, only its release shows that it was a short press. */
	if (action == OLED_ACTION_PRESS && find_action(own, key, true, &page))
		own->deferred |= bit;
	else if (action == OLED_ACTION_PRESS || deferred)
		act(all, own, key, action == OLED_ACTION_HOLD);
}
