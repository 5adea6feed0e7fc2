#pragma once

/* Bold lower-case letters for lines of 8 and 9 pixels. The plain ones there are four rows high,
 * which leaves no eye in an e or an a once its strokes are doubled. These have five rows, and are
 * no wider. */

#include "text/fonts/font.h"

#define SMALL_BOLD_MAX_SIZE 9

/* Returns 0 if it has no such letter, and otherwise 1 or a negative errno. */
int small_bold_draw(uint32_t code, bool monospaced, struct glyph *glyph, struct error *error);
