#pragma once

/* Pictures as braille: each character is two pixels by four, in one colour. */

#include "oledctl/commands/watch/half_blocks.h"

#define BRAILLE_WIDTH 2
#define BRAILLE_HEIGHT 4

/* Shrinks the picture to fit `columns` and `rows`, where these are not 0. Each side shrinks only as
 * far as it must: text that is squeezed one way stays readable. */
void braille_print(FILE *out, const uint8_t *rgb, int width, int height, int columns, int rows,
                   enum terminal_colors colors);
