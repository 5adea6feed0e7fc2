#pragma once

/* A menu's layer: rows of one height, with the chosen one inverted. */

#include <oled.h>
#include <stdbool.h>

#define MENU_Z 100 /* over the pages, ordinary layers and oledctl keys; under notify */

/* At the end of a row. */
enum menu_sign {
	MENU_SIGN_NONE,
	MENU_SIGN_UNCHECKED,
	MENU_SIGN_CHECKED,
	MENU_SIGN_MORE, /* it opens something */
};

/* What a menu shows, and where. Its texts are UTF-8 without terminal escapes. */
struct menu_settings {
	struct oled *oled;
	const char *panel;            /* NULL for the first */
	const struct oled_rect *rect; /* NULL for the whole panel */
	int z;
	struct oled_text_style style; /* a size of 0 is chosen to suit the layer */
	uint32_t color;
	const char *title; /* or NULL */
	const char *const *labels;
	const enum menu_sign *signs; /* or NULL */
	bool is_bar;                 /* with no labels: the items are the steps from 0% to 100% */
	int count;                   /* at least 1 */
	uint64_t timeout;            /* with no key; 0 is never */
};

/* Starts zeroed, but for the settings. */
struct menu_view {
	const struct menu_settings *settings;
	struct oled_layer *layer;
	struct oled_text_style style;
	int width, height;
	double zoom; /* from panel_zoom() */
	int row_height, rows;
	bool has_rule; /* under the title */
	int top;       /* of the rows, below the title */
	int scroll;    /* the pixels of the list that are above `top` */

	int slide_from, slide_to; /* values of `scroll` */
	uint64_t slide_start;
	uint64_t next_step; /* of a slide, or CLOCK_NEVER */
};

/* Makes the layer to suit the panel, in place of any earlier one. */
int menu_view_open(struct menu_view *view);

/* After a change to the settings. The first row in sight stays. */
int menu_view_lay_out(struct menu_view *view);

/* Marks the item, and scrolls to it: by a slide where the bus is fast enough for one. */
int menu_view_show(struct menu_view *view, int selected);

/* Call at `next_step`. */
int menu_view_step(struct menu_view *view, int selected);
