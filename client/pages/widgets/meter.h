#pragma once

/* What bars and graphs share: one number in a range, and a caption of icon, label and reading. The
 * part that shows the number as a length is called the plot. */

#include "pages/widgets/range.h"

#define WIDEST_PERCENTAGE "100%"

struct meter_config {
	struct range_config base;
	struct template label, reading;
};

/* All are ints, since the struct is hashed. */
struct caption_plan {
	int size;    /* of the letters; 0 until it is planned */
	int stacked; /* the caption is above the plot, not around it */
	int icon_width, label_width, reading_width;
};

/* The widget's text is the reading. */
struct meter {
	struct widget base;
	bool tall_plot; /* set by its kind: the plot takes all the height that it can */
	bool always_reads, never_reads; /* likewise: the value as text, if no `reading` is given */
	double number;                  /* NAN if it is missing */
	struct range range;
	bool percent;
	char *label;
	struct caption_plan plan;
	struct meter *next_alike; /* that is planned with it */
};

extern const struct key meter_keys[];
#define METER_KEYS value_keys, meter_keys, caption_keys, WIDGET_KEYS, font_keys

/* For a struct widget_type. */
void meter_destroy(struct widget *widget);
bool meter_update(struct widget *widget, const struct lookup *lookup);
void meter_measure(struct widget *widget, struct layout_node *node);
void meter_arrange(struct widget *widget);

bool meter_has_caption(const struct meter *meter);

/* Whether the plot must show that the number is missing, since no reading does. */
bool meter_needs_dash(const struct meter *meter);

uint64_t meter_hash(const struct meter *meter, uint64_t hash);

/* Returns the plot's part of the box, and gives the caption's. */
struct oled_rect meter_split(struct meter *meter, struct oled_rect *caption);

/* Draws the caption. Returns whether there is room for the plot, and gives its box. */
bool meter_draw_caption(struct meter *meter, struct oled_rect *plot);
