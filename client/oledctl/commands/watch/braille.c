#include "oledctl/commands/watch/braille.h"

#include "common/macros.h"
#include "common/utf8.h"

#define FIRST_PATTERN 0x2800
#define DOTS (BRAILLE_WIDTH * BRAILLE_HEIGHT)
#define FAINTEST_IN_COLOR 16
#define FAINTEST_PLAIN 96

struct dot_picture {
	const uint8_t *rgb;
	int width, height;
	int across, down; /* in dots */
};

static const uint8_t black[3];

static int brightness(const uint8_t *rgb)
{
	return MAX(MAX(rgb[0], rgb[1]), rgb[2]);
}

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
	int faintest = colors == COLORS_NONE ? FAINTEST_PLAIN : FAINTEST_IN_COLOR;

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
