#include "menu/roles.h"

#include "common/macros.h"

#define BIT(key) (1u << (key))

/* The first wired key with that role, or -1. */
static int find(const struct menu_roles *roles, uint32_t wired, enum menu_role role)
{
	for (int key = 0; key < KEY_COUNT; key++)
		if ((wired & BIT(key)) && roles->tap[key] == role)
			return key;
	return -1;
}

/* With no up, down or knob, other buttons have to move. */
static void find_other_movers(struct menu_roles *roles, uint32_t wired)
{
	static const enum oled_key spare[] = {OLED_KEY_A,     OLED_KEY_B,    OLED_KEY_C,
	                                      OLED_KEY_RIGHT, OLED_KEY_LEFT, OLED_KEY_BACK,
	                                      OLED_KEY_SELECT};
	enum menu_role role = MENU_NEXT;

	if ((wired & BIT(OLED_KEY_LEFT)) && (wired & BIT(OLED_KEY_RIGHT))) {
		roles->tap[OLED_KEY_LEFT] = MENU_PREVIOUS;
		roles->tap[OLED_KEY_RIGHT] = MENU_NEXT;
		return;
	}
	for (const enum oled_key *key = spare; key < spare + ARRAY_SIZE(spare); key++) {
		if (!(wired & BIT(*key)))
			continue;
		if (role != MENU_NEXT && (*key == OLED_KEY_BACK || *key == OLED_KEY_SELECT))
			continue;
		if (role == MENU_CHOOSE && (wired & BIT(OLED_KEY_SELECT)))
			role = MENU_LEAVE;
		roles->tap[*key] = role;
		role = role == MENU_NEXT ? MENU_CHOOSE : MENU_LEAVE;
	}
}

/* Gives the role to a long press of a wired button, preferring the kinds in this order. */
static void give_to_hold(struct menu_roles *roles, uint32_t wired, enum menu_role role)
{
	static const enum menu_role kinds[] = {MENU_CHOOSE, MENU_NEXT, MENU_PREVIOUS, MENU_LEAVE,
	                                       MENU_NOTHING};

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		int key = find(roles, wired, kinds[i]);

		if (key >= 0 && key_is_button((uint32_t)key) && !roles->hold[key]) {
			roles->hold[key] = role;
			return;
		}
	}
}

void menu_roles_init(struct menu_roles *roles, uint32_t wired, bool for_bar)
{
	*roles = (struct menu_roles){{
		[OLED_KEY_UP] = MENU_PREVIOUS,
		[OLED_KEY_CCW] = MENU_PREVIOUS,
		[OLED_KEY_DOWN] = MENU_NEXT,
		[OLED_KEY_CW] = MENU_NEXT,
		[OLED_KEY_SELECT] = MENU_CHOOSE,
		[OLED_KEY_RIGHT] = MENU_CHOOSE,
		[OLED_KEY_A] = MENU_CHOOSE,
		[OLED_KEY_BACK] = MENU_LEAVE,
		[OLED_KEY_LEFT] = MENU_LEAVE,
		[OLED_KEY_B] = MENU_LEAVE,
	}};
	roles->wired = wired;
	if (for_bar) {
		roles->tap[OLED_KEY_UP] = MENU_NEXT;
		roles->tap[OLED_KEY_DOWN] = MENU_PREVIOUS;
	}
	if (for_bar && !(wired & BIT(OLED_KEY_LEFT)) == !(wired & BIT(OLED_KEY_RIGHT))) {
		roles->tap[OLED_KEY_LEFT] = MENU_PREVIOUS;
		roles->tap[OLED_KEY_RIGHT] = MENU_NEXT;
	}
	if (find(roles, wired, MENU_NEXT) < 0 && find(roles, wired, MENU_PREVIOUS) < 0)
		find_other_movers(roles, wired);
	/* A knob with one button: that has to choose, whatever its name. */
	for (int key = 0; key < BUTTON_COUNT && find(roles, wired, MENU_CHOOSE) < 0; key++)
		if ((wired & BIT(key)) && key != OLED_KEY_BACK &&
		    (roles->tap[key] == MENU_NOTHING || roles->tap[key] == MENU_LEAVE))
			roles->tap[key] = MENU_CHOOSE;
	if (find(roles, wired, MENU_CHOOSE) < 0)
		give_to_hold(roles, wired, MENU_CHOOSE);
	if (find(roles, wired, MENU_LEAVE) < 0)
		give_to_hold(roles, wired, MENU_LEAVE);
	roles->one_way =
		(find(roles, wired, MENU_NEXT) < 0) != (find(roles, wired, MENU_PREVIOUS) < 0);
}

enum menu_role menu_roles_take(struct menu_roles *roles, uint32_t key, uint32_t action)
{
	if (key >= KEY_COUNT)
		return MENU_NOTHING;
	/* The key that opened the menu is still down. */
	roles->pressed[key] |= action == OLED_ACTION_PRESS;
	if (!roles->pressed[key])
		return MENU_NOTHING;
	if (!roles->hold[key])
		return action == OLED_ACTION_PRESS ? roles->tap[key] : MENU_NOTHING;
	/* Only the release shows that a press was a short one. */
	if (action == OLED_ACTION_RELEASE)
		return roles->held[key] ? MENU_NOTHING : roles->tap[key];
	roles->held[key] = action == OLED_ACTION_HOLD;
	return roles->held[key] ? roles->hold[key] : MENU_NOTHING;
}
