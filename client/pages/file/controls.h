#pragma once

/* What keys and menus do: the sections [on], [menu] and [item]. */

#include "pages/sources/player/players.h"
#include "pages/widgets/key_types.h"

#define PLAYER_VOLUME "player.volume"

enum power_action {
	POWER_NONE,
	POWER_ON,
	POWER_OFF,
	POWER_TOGGLE,
};

enum adjusted {
	ADJUST_NONE,
	ADJUST_CONTRAST,
	ADJUST_VOLUME,
};

/* An [on KEY] or an [item] section. All that it gives is done. */
struct action {
	struct action *next;
	int line;

	char *command, *page, *menu;
	enum power_action power;
	int contrast; /* or -1 */
	struct player_command player;
	enum adjusted adjust;

	/* Of [on]. */
	int key; /* enum oled_key */
	bool hold;

	/* Of [item]. */
	struct template label, each;
	struct condition when, checked;
	bool confirm;
};

struct menu_config {
	struct menu_config *next;
	int line;
	char *name;
	struct template title;
	uint64_t timeout;
	struct action *items;
};

/* Those of one page. A menu's name holds for all pages. Starts zeroed. */
struct controls {
	struct action *keys;
	struct menu_config *menus;
};

/* [item] has `item_keys` and `action_keys`. */
extern const struct key action_keys[], item_keys[], menu_keys[];

/* Each adds a section, whose heading goes on with `words`, and gives the struct for its keys. */
int controls_add_key(struct controls *controls, char *words, int line, void **target,
                     struct error *error);
int controls_add_menu(struct controls *controls, const char *words, int line, void **target,
                      struct error *error);
int controls_add_item(struct controls *controls, int line, void **target, struct error *error);

/* At the end of an [on] or an [item]. */
int action_check(const struct action *action, bool is_item, struct error *error);

/* In any letter case, or NULL. Each other name is offered as a suggestion. */
const struct menu_config *controls_find_menu(const struct controls *controls,
                                             struct suggestion *name);

void menu_config_visit_names(const struct menu_config *menu, const struct name_visitor *visitor);
void menu_config_link(const struct menu_config *menu, const struct scope *scope);

/* Visits the volume if any action is for the player, which must be known by then. */
void controls_want_volume(const struct controls *controls, const struct name_visitor *visitor);

void controls_finish(struct controls *controls);
