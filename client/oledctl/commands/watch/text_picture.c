#include "oledctl/commands/watch/text_picture.h"

#include <stdbool.h>
#include <string.h>

#include "common/macros.h"
#include "common/utf8.h"

#define TERMINAL_FOREGROUND 38
#define TERMINAL_BACKGROUND 48
#define LIT_THRESHOLD 96
#define FIRST_PATTERN 0x2800
#define DOTS (BRAILLE_WIDTH * BRAILLE_HEIGHT)
#define FAINTEST_IN_COLOR 16

static const uint8_t black[3];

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

/* Unless `*current`, which starts as NULL and becomes `rgb`, is that colour already. */
static void terminal_set_color(FILE *out, int ground, const uint8_t **current, const uint8_t *rgb,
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

static int brightness(const uint8_t *rgb)
{
	return MAX(MAX(rgb[0], rgb[1]), rgb[2]);
}

static bool is_lit(const uint8_t *rgb)
{
	return brightness(rgb) >= LIT_THRESHOLD;
}

void half_blocks_print(FILE *out, const uint8_t *rgb, int width, int height,
                       enum terminal_colors colors)
{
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

struct dot_picture {
	const uint8_t *rgb;
	int width, height;
	int across, down; /* in dots */
};

/* The brightest of the pixels that fall to this dot, so that no thin line is lost. */
static const uint8_t *dot_color(const struct dot_picture *picture, int x, int y)
{
	const uint8_t *best = black;

	if (x >= picture->across || y >= picture->down)
		return black;
	for (int row = y * picture->height / picture->down;
	     row < (y + 1) * picture->height / picture->down; row++) {
		for (int column = x * picture->width / picture->across;
		     column < (x + 1) * picture->width / picture->across; column++) {
			const uint8_t *pixel =
				picture->rgb + ((size_t)row * picture->width + column) * 3;

			if (brightness(pixel) > brightness(best))
				best = pixel;
		}
	}
	return best;
}

/* Returns the pattern's bits, and the colour of its brightest dot. */
static unsigned read_cell(const struct dot_picture *picture, int x, int y, int faintest,
                          const uint8_t **color)
{
	/* Row by row. Unicode numbers the bottom two dots last. */
	static const uint8_t bits[DOTS] = {0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80};
	const uint8_t *dots[DOTS];
	unsigned pattern = 0;

	for (int i = 0; i < DOTS; i++) {
		dots[i] = dot_color(picture, x + i % BRAILLE_WIDTH, y + i / BRAILLE_WIDTH);
		if (i == 0 || brightness(dots[i]) > brightness(*color))
			*color = dots[i];
	}
	for (int i = 0; i < DOTS; i++)
		if (brightness(dots[i]) >= MAX(faintest, brightness(*color) * 3 / 5))
			pattern |= bits[i];
	return pattern;
}

void braille_print(FILE *out, const uint8_t *rgb, int width, int height, int columns, int rows,
                   enum terminal_colors colors)
{
	struct dot_picture picture = {rgb, width, height,
	                              columns ? MIN(width, MIN(columns, width) * BRAILLE_WIDTH)
	                                      : width,
	                              rows ? MIN(height, rows * BRAILLE_HEIGHT) : height};
	int faintest = colors == COLORS_NONE ? LIT_THRESHOLD : FAINTEST_IN_COLOR;

	for (int y = 0; y < picture.down; y += BRAILLE_HEIGHT) {
		const uint8_t *foreground = NULL, *background = NULL, *color = NULL;

		terminal_set_color(out, TERMINAL_BACKGROUND, &background, black, colors);
		for (int x = 0; x < picture.across; x += BRAILLE_WIDTH) {
			unsigned pattern = read_cell(&picture, x, y, faintest, &color);
			char bytes[UTF8_MAX_BYTES];

			if (pattern)
				terminal_set_color(out, TERMINAL_FOREGROUND, &foreground, color,
				                   colors);
			/* Some fonts draw the empty pattern as eight rings. */
			fwrite(bytes, 1, utf8_put(bytes, pattern ? FIRST_PATTERN + pattern : ' '),
			       out);
		}
		fputs(colors == COLORS_NONE ? "\n" : "\033[m\n", out);
	}
}
