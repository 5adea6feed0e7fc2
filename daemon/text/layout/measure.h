#pragma once

/* How much room each glyph takes at one size. */

#include "text/layout/text_layout.h"

/* In pixels, from the pen. */
struct glyph_extent {
	int advance;
	int dx, dy;
	struct oled_rect ink;
};

/* Sets the layout's fonts, sizes, digit cells and columns for the size in its rules. */
int measure_begin(struct text_layout *layout, struct error *error);

/* `pen` is the distance from the start of the line, for tabs. */
struct glyph_extent measure_glyph(struct text_layout *layout, const struct shaped_glyph *glyph,
                                  int pen);
