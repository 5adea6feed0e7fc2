#pragma once

/* Pictures as text. Every row ends in a newline. */

#include <stdint.h>
#include <stdio.h>

enum terminal_colors {
	COLORS_NONE, /* no escapes at all */
	COLORS_256,
	COLORS_TRUE,
};

/* Each character is two pixels, one above the other. */
void half_blocks_print(FILE *out, const uint8_t *rgb, int width, int height,
                       enum terminal_colors colors);

/* The pixels of a braille character, which has one colour. */
#define BRAILLE_WIDTH 2
#define BRAILLE_HEIGHT 4

/* Shrinks the picture to fit `columns` and `rows`, where these are not 0. Each side shrinks only as
 * far as it must: text that is squeezed one way stays readable. */
void braille_print(FILE *out, const uint8_t *rgb, int width, int height, int columns, int rows,
                   enum terminal_colors colors);
