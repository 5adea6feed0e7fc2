#pragma once

/* The menu that is open on a panel, with the bar or the question that one of its items has opened.
 * A failure to draw it closes it. */

#include "menu/menu.h"
#include "pages/draw/surface.h"
#include "pages/file/page.h"

#define MENUS_Z 2000000 /* above a page that is on top */

struct menu_row {
	const struct action *action; /* NULL for the row of an empty menu */
	const char *item;            /* of `each`, as text; or NULL */
};

/* Starts zeroed, but for the first three. */
struct menus {
	const struct surface *surface;
	const struct lookup *lookup;
	struct sources *sources;

	struct visited_menu *visited,
		*current; /* `current` is NULL under a bar that a key opened */
	struct arena visits;

	enum {
		SHOWING_NOTHING,
		SHOWING_LIST,
		SHOWING_QUESTION,
		SHOWING_BAR,
	} showing;
	struct menu menu;
	struct menu_settings settings;

	/* Of the list. They stay as they are while a question is shown. */
	struct menu_row *rows;
	struct menu_settings list;
	struct arena arena;
	uint64_t hash;

	enum adjusted adjusted;
	int applied; /* the bar's step that is in force */
	char title[TEMPLATE_TEXT_SIZE];
};

static inline bool menus_has_layer(const struct menus *menus, const struct oled_layer *layer)
{
	return menus->showing && menus->menu.view.layer == layer;
}

/* A menu that is open already is returned to. */
void menus_open(struct menus *menus, const struct page *page, const struct menu_config *config);
void menus_open_bar(struct menus *menus, enum adjusted what);
void menus_close(struct menus *menus);

/* Also forgets each menu's last item. Call it before the pages are freed. */
void menus_finish(struct menus *menus);

/* Returns the row that has been chosen and confirmed, with the page of its menu; or NULL. Both last
 * until the next call of any function here. */
const struct menu_row *menus_take_key(struct menus *menus, uint32_t key, uint32_t action,
                                      const struct page **page);

void menus_visit_names(const struct menus *menus, const struct name_visitor *visitor);

/* Follows the values, draws, and lowers *next to when it needs calling again. */
void menus_update(struct menus *menus, uint64_t *next);
