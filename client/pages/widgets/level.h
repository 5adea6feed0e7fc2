#pragma once

/* The `segments` and `peak` of a bar, and of each of [bars]. */

#include "pages/widgets/range.h"

#define SEGMENTS_MAX 256

struct level_config {
	int segments;  /* or 0 */
	uint64_t peak; /* how long the mark is held; 0 for none */
};

#define LEVEL_KEYS(type)                                                                           \
	{"segments", &key_int, offsetof(type, level.segments), 2, SEGMENTS_MAX},                   \
	{                                                                                          \
		"peak", &key_time, offsetof(type, level.peak)                                      \
	}

/* Parts of the range, from 0 to 1. Starts zeroed. */
struct level {
	double part, mark;
	double held;       /* where the mark stood */
	uint64_t falls_at; /* from there */
};

/* Takes a new reading, and asks for the widget's next update while the mark is above it. */
void level_update(struct level *level, const struct level_config *config, double part,
                  struct widget *widget, uint64_t now);

/* Of how it looks at this length. */
uint64_t level_hash(const struct level *level, const struct level_config *config, int length,
                    uint64_t hash);

/* Fills `box` from the left, or from the bottom if `upright`. */
void level_draw(const struct level *level, const struct level_config *config, const struct pen *pen,
                struct oled_rect box, bool upright);

/* In pixels; zeros for an empty box. */
struct drawn_level {
	uint16_t lit, mark;
};

/* For an upright level with no segments, in opaque ink, with only the pen's `behind` under it:
 * draws what differs from `drawn`. Returns whether anything did. */
bool level_redraw(const struct level *level, const struct pen *pen, struct oled_rect box,
                  struct drawn_level *drawn);
