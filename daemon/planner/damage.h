#pragma once

/* The cells in which two frames differ. */

#include <stdint.h>

#include "model/frame_layout.h"
#include "planner/cell_set.h"

/* A bit for each cell: cell x of line y is in words[x / 64][y]. Work on an area touches only its
 * own words, so a small panel pays nothing for the size of the largest. */
struct cell_grid {
	uint64_t words[CELL_SET_WORDS][CELL_SET_SIZE];
};

/* Compiled again for each constant argument. */
#define SPECIALISED static inline __attribute__((always_inline))

#define for_each_word(i, area)                                                                     \
	for (int(i) = (area).x >> 6; 64 * (i) < (area).x + (area).width; (i)++)

/* The bits of word `i` that lie within `area`, which must reach that word. */
static inline uint64_t word_mask(struct oled_rect area, int i)
{
	return UINT64_MAX << MAX(area.x - 64 * i, 0) &
	       UINT64_MAX >> MAX(64 * (i + 1) - area.x - area.width, 0);
}

static inline struct oled_rect rect_transposed(struct oled_rect r)
{
	return (struct oled_rect){r.y, r.x, r.height, r.width};
}

struct damage {
	struct oled_rect bounds; /* empty if there is none */
	struct cell_grid rows;   /* only the words within the bounds are set */
};

/* Compares the cells of `area` only. */
void damage_find(struct damage *damage, const struct frame_layout *layout, const uint8_t *a,
                 const uint8_t *b, struct oled_rect area);

void damage_fill(struct damage *damage, struct oled_rect area);

/* Adds whole rows, or whole columns. */
void damage_add_lines(struct damage *damage, const struct frame_layout *layout,
                      struct cell_set lines, bool columns);

int damage_count(const struct damage *damage);

/* The same cells, column by column. Only the words within the bounds are set. */
void damage_columns(const struct damage *damage, struct cell_grid *columns);

/* The smallest rectangle around the cells of `lines` that lie in `area`. */
struct oled_rect damage_bounds(const struct cell_grid *lines, struct oled_rect area);
