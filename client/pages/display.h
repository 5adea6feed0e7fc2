#pragma once

/* The pages of one panel: which is on show, and its layer. It lasts while the daemon is away, so
 * graphs and turns carry on. */

#include "pages/menus.h"
#include "pages/schedule.h"
#include "pages/slide.h"
#include "pages/view.h"

#define LAYER_NAME "pages"

/* What every display works with. */
struct display_context {
	sd_event *event;
	struct sources *sources;
	struct page_set *set;
	void (*changed)(void *data);
	void *data;
	const char *only_page; /* the name of the page to show, due or not; or NULL */
	bool every_panel;      /* each panel counts as the first */
	bool kept;             /* the layers stay after the program ends */
	bool stopping;         /* only stop pages are due */
};

struct display {
	const struct display_context *context;
	struct surface surface; /* its layer is NULL while the panel is out of reach */
	struct lookup lookup;
	struct lookup chosen_lookup; /* also has the values that a pop-up holds */
	int z;                       /* 0 until it is first attached */
	bool served;             /* its panel was among the daemon's, when they were last listed */
	struct page_view *views; /* one for each page of the set */
	struct schedule schedule;
	int chosen, shown; /* pages */
	bool needs_redraw;
	uint64_t wait_until; /* for the values of a chosen page; 0 if it is not waiting */
	bool lacks_values;
	bool has_committed;
	bool must_wake; /* with the next commit */
	struct slide slide;
	struct menus menus;
	uint32_t deferred; /* a bit for each key that is down and may yet be held */
};

struct display *display_create(const struct display_context *context, const char *panel);
void display_destroy(struct display *display);

/* Takes the context's set, which is new. The old one must still exist. */
int display_load(struct display *display);

int display_attach(struct display *display, struct oled *oled, const struct oled_panel_info *panel);
void display_detach(struct display *display);

/* The index of the page of that name on its panel, or NO_PAGE. */
int display_find_page(const struct display *display, const char *name);

/* Whether any page with widgets is meant for its panel. */
bool display_has_pages(const struct display *display);

/* For a key press: hides the page on show if it has `dismiss`, and returns whether so. */
bool display_dismiss(struct display *display);

/* Makes the start or stop pages due. */
void display_begin(struct display *display, enum machine_event event);

/* Chooses the page, and visits every name that is then in use. */
void display_choose(struct display *display, uint64_t now, uint64_t *next,
                    const struct name_visitor *visitor);

/* Draws and commits what changed. A new page waits for its values and images for up to
 * `max_wait`; the result is 0 while it does, and otherwise 1 or the daemon's error. */
int display_draw(struct display *display, uint64_t now, uint64_t max_wait, uint64_t *next);
