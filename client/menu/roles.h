#pragma once

/* What each key does in a menu. With few buttons, a long press stands in for those that are
 * missing. */

#include <oled.h>

#include "protocol/keys.h"

enum menu_role {
	MENU_NOTHING,
	MENU_PREVIOUS,
	MENU_NEXT,
	MENU_CHOOSE,
	MENU_LEAVE,
};

struct menu_roles {
	enum menu_role tap[KEY_COUNT], hold[KEY_COUNT];
	bool held[KEY_COUNT];    /* since its last press */
	bool pressed[KEY_COUNT]; /* in this menu */
	bool one_way;            /* the wired keys move in only one direction */
	uint32_t wired;
};

/* `wired` has a bit for each key. On a bar, MENU_NEXT is more: up, right or clockwise. */
void menu_roles_init(struct menu_roles *roles, uint32_t wired, bool for_bar);

enum menu_role menu_roles_take(struct menu_roles *roles, uint32_t key, uint32_t action);
