#include "oledctl/commands/watch/half_blocks.h"

#include <stdbool.h>
#include <string.h>

#include "common/macros.h"

#define LIT_THRESHOLD 96

static const char *const blocks[] = {" ", "\u2580", "\u2584", "\u2588"};

/* xterm's palette has a cube from 16 with levels 0, 95, 135 to 255, and greys 8 to 238 from 232. */
static int palette_index(const uint8_t *rgb)
{
	int index = 0;

	if (rgb[0] == rgb[1] && rgb[1] == rgb[2] && rgb[0] > 3 && rgb[0] < 243)
		return 232 + (rgb[0] - 3) / 10;
	for (int c = 0; c < 3; c++)
		index = index * 6 + (rgb[c] < 48 ? 0 : rgb[c] < 115 ? 1 : (rgb[c] - 35) / 40);
	return 16 + index;
}

void terminal_set_color(FILE *out, int ground, const uint8_t **current, const uint8_t *rgb,
                        enum terminal_colors colors)
{
	if (colors == COLORS_NONE || (*current && memcmp(*current, rgb, 3) == 0))
		return;
	*current = rgb;
	if (colors == COLORS_TRUE)
		fprintf(out, "\033[%d;2;%d;%d;%dm", ground, rgb[0], rgb[1], rgb[2]);
	else
		fprintf(out, "\033[%d;5;%dm", ground, palette_index(rgb));
}

static bool is_lit(const uint8_t *rgb)
{
	return MAX(MAX(rgb[0], rgb[1]), rgb[2]) >= LIT_THRESHOLD;
}

void half_blocks_print(FILE *out, const uint8_t *rgb, int width, int height,
                       enum terminal_colors colors)
{
	static const uint8_t black[3];

	for (int y = 0; y < height; y += 2) {
		const uint8_t *foreground = NULL, *background = NULL;

		for (int x = 0; x < width; x++) {
			const uint8_t *upper = rgb + ((size_t)y * width + x) * 3;
			const uint8_t *lower = y + 1 < height ? upper + (size_t)width * 3 : black;

			terminal_set_color(out, TERMINAL_FOREGROUND, &foreground, upper, colors);
			terminal_set_color(out, TERMINAL_BACKGROUND, &background, lower, colors);
			fputs(blocks[colors == COLORS_NONE ? is_lit(upper) | is_lit(lower) << 1
			                                   : 1],
			      out);
		}
		fputs(colors == COLORS_NONE ? "\n" : "\033[m\n", out);
	}
}
