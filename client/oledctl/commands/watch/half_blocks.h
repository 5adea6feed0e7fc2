#pragma once

/* Pictures as text: each character is two pixels, one above the other. */

#include <stdint.h>
#include <stdio.h>

enum terminal_colors {
	COLORS_NONE, /* no escapes at all */
	COLORS_256,
	COLORS_TRUE,
};

#define TERMINAL_FOREGROUND 38
#define TERMINAL_BACKGROUND 48

/* Unless `*current`, which starts as NULL and becomes `rgb`, is that colour already. */
void terminal_set_color(FILE *out, int ground, const uint8_t **current, const uint8_t *rgb,
                        enum terminal_colors colors);

/* Every row ends in a newline. */
void half_blocks_print(FILE *out, const uint8_t *rgb, int width, int height,
                       enum terminal_colors colors);
