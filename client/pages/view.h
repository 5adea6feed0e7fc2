#pragma once

/* One page on one panel: its widgets, which it selects, lays out and draws. */

#include "pages/popup.h"

struct page_view {
	const struct page *page;
	struct widget_context context;
	struct widget *widgets; /* in the file's order, each group before what it holds */
	bool on_panel;          /* the page is meant for this panel */
	struct popup popup;
	struct log_once no_room;
};

/* The context is copied, and completed from the page. The view may not move after this. */
int view_init(struct page_view *view, const struct page *page,
              const struct widget_context *context);
void view_finish(struct page_view *view);

/* After a reload, lets widgets carry on from those of an old page. */
void view_resume(struct page_view *view, const struct page_view *old);

/* Decides which widgets are visible, and visits the names that are then in use. For a page that
 * is not on show, those are the ones that it records. */
void view_select(struct page_view *view, const struct lookup *lookup, bool on_show,
                 const struct name_visitor *visitor);

/* Takes the samples that are due. Returns when to call again at the latest. */
uint64_t view_sample(struct page_view *view, const struct lookup *lookup, uint64_t now);

/* Reads the values and lays the page out, with a warning if it does not fit. Returns false while a
 * widget is busy. */
bool view_prepare(struct page_view *view, const struct lookup *lookup);

/* Draws a prepared page: all of it, or only the widgets that changed and those that they overlap.
 * Returns whether it drew anything. */
bool view_draw(struct page_view *view, bool all);

/* "panel.width" and the like; any other name is missing. `surface` is a struct surface. */
struct value view_panel_value(void *surface, const char *name);
