#include "menu/menu.h"

#include "common/clock.h"
#include "common/macros.h"

#define REPEAT_TIME (150 * USEC_PER_MSEC)

/* Asked again at each press, since a reload or a fault changes which keys work. */
static int find_roles(struct menu *menu)
{
	struct oled_key_info *keys;
	int count = oled_list_keys(menu->view.settings->oled, menu->view.settings->panel, &keys);
	uint32_t wired = 0;

	for (int i = 0; i < count; i++)
		if (keys[i].key < KEY_COUNT && keys[i].state != OLED_INPUT_FAULTY)
			wired |= 1u << keys[i].key;
	oled_free(keys);
	if (count >= 0 && wired != menu->roles.wired)
		menu_roles_init(&menu->roles, wired, menu->view.settings->is_bar);
	return MIN(count, 0);
}

static void restart_timeout(struct menu *menu)
{
	uint64_t timeout = menu->view.settings->timeout;

	menu->timeout_at = timeout ? clock_now() + timeout : CLOCK_NEVER;
}

/* The ends are joined, so that one button reaches every item. A bar's are not, unless there is
 * no other way back. */
static void move(struct menu *menu, enum menu_role role)
{
	int count = menu->view.settings->count;
	int next = menu->selected + (role == MENU_NEXT ? 1 : -1);

	if (menu->view.settings->is_bar && !menu->roles.one_way)
		menu->selected = CLAMP(next, 0, count - 1);
	else
		menu->selected = (next + count) % count;
	menu->changed = true;
}

/* A button that is held goes on moving, as far as the end. */
static void repeat(struct menu *menu)
{
	enum menu_role role = menu->roles.tap[menu->repeating_key];

	menu->repeat_at = CLOCK_NEVER;
	if (menu->selected == (role == MENU_NEXT ? menu->view.settings->count - 1 : 0))
		return;
	move(menu, role);
	restart_timeout(menu);
	menu->repeat_at = clock_now() + REPEAT_TIME;
}

static bool moves(enum menu_role role)
{
	return role == MENU_NEXT || role == MENU_PREVIOUS;
}

int menu_take_key(struct menu *menu, uint32_t key, uint32_t action)
{
	int r = action == OLED_ACTION_PRESS && key_is_button(key) ? find_roles(menu) : 0;
	enum menu_role role;

	if (r < 0)
		return r;
	role = menu_roles_take(&menu->roles, key, action);
	restart_timeout(menu);
	menu->repeat_at = CLOCK_NEVER;
	if (moves(role))
		move(menu, role);
	if (action == OLED_ACTION_HOLD && !role && key < KEY_COUNT && menu->roles.pressed[key] &&
	    moves(menu->roles.tap[key])) {
		menu->repeating_key = key;
		menu->repeat_at = clock_now() + REPEAT_TIME;
	}
	return role == MENU_LEAVE ? MENU_LEFT : role == MENU_CHOOSE ? MENU_CHOSEN : MENU_OPEN;
}

int menu_reopen(struct menu *menu)
{
	menu->changed = true;
	menu->repeat_at = CLOCK_NEVER;
	return menu_view_open(&menu->view);
}

int menu_init(struct menu *menu, const struct menu_settings *settings)
{
	int r;

	*menu = (struct menu){.view.settings = settings};
	menu_roles_init(&menu->roles, 0, settings->is_bar);
	r = menu_reopen(menu);
	restart_timeout(menu);
	return r;
}

int menu_refresh(struct menu *menu, int selected)
{
	menu->selected = CLAMP(selected, 0, menu->view.settings->count - 1);
	menu->changed = true;
	return menu_view_lay_out(&menu->view);
}

int menu_replace(struct menu *menu, int selected)
{
	menu_roles_init(&menu->roles, menu->roles.wired, menu->view.settings->is_bar);
	restart_timeout(menu);
	menu->repeat_at = CLOCK_NEVER;
	menu->view.slide_to = 0;
	return menu_refresh(menu, selected);
}

void menu_finish(struct menu *menu)
{
	oled_layer_destroy(menu->view.layer);
}

uint64_t menu_deadline(const struct menu *menu)
{
	return menu->changed ? 0
	                     : MIN(MIN(menu->timeout_at, menu->repeat_at), menu->view.next_step);
}

int menu_update(struct menu *menu)
{
	if (menu->changed) {
		menu->changed = false;
		return menu_view_show(&menu->view, menu->selected);
	}
	if (menu->view.next_step < MIN(menu->timeout_at, menu->repeat_at))
		return menu_view_step(&menu->view, menu->selected);
	if (menu->timeout_at < menu->repeat_at)
		return MENU_TIMED_OUT;
	repeat(menu);
	return MENU_OPEN;
}
