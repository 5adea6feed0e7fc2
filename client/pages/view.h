#pragma once

/* One page on one panel: its widgets, which it selects, lays out and draws. */

#include "pages/popup.h"

struct page_view {
	const struct page *page;
	struct widget_context context;
	struct widget *widgets; /* those last selected: the page itself, and the rest by `next` */
	bool on_panel;          /* the page is meant for this panel */
	int part, parts;      /* of its `per-page` lists: the one to show, and how many there are */
	uint64_t blinks_from; /* when it came on show; 0 keeps all lit */
	struct popup popup;
	struct log_once no_room;
	uint64_t layout_hash;
	struct drawing *drawn; /* what is on the layer */
	size_t drawn_count;
	uint64_t wallpaper_hash; /* of the one on the layer, or 0 */
};

/* The context is copied, and completed from the page. The view may not move after this. */
int view_init(struct page_view *view, const struct page *page,
              const struct widget_context *context);
void view_finish(struct page_view *view);

/* After a reload, lets the selected widgets carry on from those of an old page. */
void view_resume(struct page_view *view, const struct page_view *old);

/* Decides which widgets are visible, and tells `visitor` (or NULL) the names that are then in use.
 * For a page that is not on show, those are the ones that it records. */
void view_select(struct page_view *view, const struct lookup *lookup, bool on_show,
                 const struct name_visitor *visitor);

/* Takes the samples that are due. Returns when to call again at the latest. */
uint64_t view_sample(struct page_view *view, const struct lookup *lookup, uint64_t now);

/* Reads the values that have changed and lays the page out, with a warning if it does not fit.
 * Lowers *next to when it changes by itself. Returns false while a widget is busy. */
bool view_prepare(struct page_view *view, const struct lookup *lookup, uint64_t now,
                  uint64_t *next);

/* Draws a prepared page: all of it, or only the widgets that changed and those that they overlap.
 * Returns whether it drew anything. */
bool view_draw(struct page_view *view, bool all);

/* "panel.width" and the like; any other name is missing. `surface` is a struct surface. */
struct value view_panel_value(void *surface, const char *name);
