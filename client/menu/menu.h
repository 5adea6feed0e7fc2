#pragma once

/* A list on a panel, of which the keys choose one item. The caller's event loop passes on the key
 * events, and calls menu_update() at menu_deadline(). */

#include "menu/roles.h"
#include "menu/view.h"

/* The functions that return one of these may also return the library's negative errno. */
enum menu_result {
	MENU_OPEN,
	MENU_CHOSEN, /* `selected` is the item */
	MENU_LEFT,
	MENU_TIMED_OUT,
};

struct menu {
	struct menu_view view;
	struct menu_roles roles;
	int selected;
	bool changed; /* since it was drawn */
	uint64_t timeout_at, repeat_at;
	uint32_t repeating_key;
};

/* The settings must outlast the menu. It needs menu_finish() even if this fails. */
int menu_init(struct menu *menu, const struct menu_settings *settings);
void menu_finish(struct menu *menu);

/* Makes the layer again, after a new connection or a change of the panel's size. */
int menu_reopen(struct menu *menu);

/* After a change to the settings' items. The second is for another menu altogether, which keeps the
 * layer, so that nothing flickers and no key is lost. */
int menu_refresh(struct menu *menu, int selected);
int menu_replace(struct menu *menu, int selected);

/* It does not draw, so that a fast knob does not leave the picture behind. */
int menu_take_key(struct menu *menu, uint32_t key, uint32_t action);

uint64_t menu_deadline(const struct menu *menu);
int menu_update(struct menu *menu);
