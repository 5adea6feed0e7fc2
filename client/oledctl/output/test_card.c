#include "oledctl/output/test_card.h"

#include <stdio.h>

#define MARGIN 2 /* the border and a dark line inside it */
#define RAMP_STEPS 16
#define SMALL_TEXT 10
#define LARGE_SIDE 135 /* from which the labels grow, and keep clear of round corners */

static const struct color_bar {
	const char *letter;
	uint32_t color;
} color_bars[] = {
	{"R", 0xff0000}, {"G", 0x00ff00}, {"B", 0x0000ff},
	{"C", 0x00ffff}, {"M", 0xff00ff}, {"Y", 0xffff00},
};

/* Part `index` of `count`, from the left. */
static struct oled_rect slice(struct oled_rect band, int index, int count)
{
	int left = band.width * index / count, right = band.width * (index + 1) / count;

	return (struct oled_rect){band.x + left, band.y, right - left, band.height};
}

static void label(struct canvas *canvas, struct oled_rect box, const char *text, int size,
                  enum oled_align align, uint32_t color)
{
	struct oled_text_style style = {
		.size = size,
		.align = align,
		.valign = OLED_VALIGN_MIDDLE,
		.flags = size > SMALL_TEXT ? 0 : OLED_TEXT_NO_ANTIALIAS,
	};

	oled_text(canvas->layer, &box, text, &style, color);
}

/* On one bit, the steps are patterns. */
static void draw_ramp(struct canvas *canvas, struct oled_rect band)
{
	static const uint8_t order[4][4] = {
		{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};

	for (int step = 0; step < RAMP_STEPS; step++) {
		struct oled_rect part = slice(band, step, RAMP_STEPS);

		if (canvas->depth > 1) {
			oled_clear(canvas->layer, &part, step * 0x111111);
			continue;
		}
		for (int y = part.y; y < part.y + part.height; y++)
			for (int x = part.x; x < part.x + part.width; x++)
				if (order[y % 4][x % 4] < step * 16 / (RAMP_STEPS - 1))
					oled_pixel(canvas->layer, x, y, OLED_WHITE);
	}
}

static void draw_color_bars(struct canvas *canvas, struct oled_rect band, int size)
{
	for (int i = 0; i < (int)ARRAY_SIZE(color_bars); i++) {
		struct oled_rect part = slice(band, i, ARRAY_SIZE(color_bars));
		uint32_t color = color_bars[i].color;

		oled_clear(canvas->layer, &part, color);
		label(canvas, part, color_bars[i].letter, size, OLED_ALIGN_CENTER,
		      color & 0x00ff00 ? OLED_BLACK : OLED_WHITE);
	}
}

/* Without colour the place goes to diagonals, which break up if columns or rows are swapped. */
static void draw_diagonals(struct canvas *canvas, struct oled_rect band)
{
	for (int y = 0; y < band.height; y++)
		for (int x = y % 8; x < band.width; x += 8)
			oled_pixel(canvas->layer, band.x + x, band.y + y, OLED_WHITE);
}

static void draw_corners(struct canvas *canvas, struct oled_rect row, int size, const char *left,
                         const char *right)
{
	int inset = size > SMALL_TEXT ? size : 0;

	row.x += inset;
	row.width -= 2 * inset;
	label(canvas, row, left, size, OLED_ALIGN_LEFT, OLED_WHITE);
	label(canvas, row, right, size, OLED_ALIGN_RIGHT, OLED_WHITE);
}

void test_card_draw(struct canvas *canvas)
{
	int width = canvas->width, height = canvas->height, side = MIN(width, height);
	bool large = side >= LARGE_SIDE;
	int size = large ? side / 11 : side < 48 ? 9 : SMALL_TEXT;
	int row_height = large ? size * 3 / 2 : side < 48 ? 9 : 11;
	int margin = large ? size / 4 : MARGIN; /* wide enough to see the border by itself */
	struct oled_rect row = {margin, 1, width - 2 * margin, row_height};
	struct oled_rect band = {margin, 1 + row_height, row.width, height - 2 * (1 + row_height)};
	struct oled_rect lower = band;
	char dimensions[32];

	oled_rectangle(canvas->layer, 0, 0, width, height, 0, 1, OLED_WHITE);
	if (row.width < RAMP_STEPS || height < row_height + 2)
		return;
	draw_corners(canvas, row, size, "TL", "TR");
	snprintf(dimensions, sizeof(dimensions), "%dx%d", width, height);
	if (width >= 9 * size)
		label(canvas, row, dimensions, size, OLED_ALIGN_CENTER, OLED_WHITE);
	if (band.height < 4) {
		/* A strip has room for one row of labels, with the steps below it. */
		band.height = height - MARGIN - band.y;
		draw_ramp(canvas, band);
		return;
	}
	row.y = height - 1 - row_height;
	draw_corners(canvas, row, size, "BL", "BR");

	band.height /= 2;
	lower.y += band.height + 1;
	lower.height -= band.height + 1;
	draw_ramp(canvas, band);
	if (canvas->depth > 8)
		draw_color_bars(canvas, lower, size);
	else
		draw_diagonals(canvas, lower);
}
