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

/* Where the filling goes: to the pen's surface, or with `gray` into a picture of `area`. */
struct level_target {
	const struct pen *pen;
	uint8_t *gray, ink;
	struct oled_rect area;
};

/* Fills `box` from the left, or from the bottom if `upright`. A picture takes no segments. */
void level_draw(const struct level *level, const struct level_config *config,
                const struct level_target *target, struct oled_rect box, bool upright);
