#include "pages/draw/icon.h"

#include <string.h>

#include "common/utf8.h"
#include "pages/draw/icon_names.h"
#include "pages/draw/pixel_icons.h"
#include "pages/draw/shape_icons.h"
#include "pages/expression/format.h"
#include "pages/layout/layout.h"

#define FONT_GRID 14         /* the size that the font was drawn for */
#define LEAST_SMOOTH_SIDE 11 /* at which it is still clear with antialiasing */
#define LARGEST_MEDIUM_SIDE 16

static int least_font_side(const struct pen *pen)
{
	if (pen_is_smooth(pen))
		return LEAST_SMOOTH_SIZE;
	return pen->surface->depth > 1 ? LEAST_SMOOTH_SIDE : FONT_GRID;
}

int icon_side(const struct pen *pen, int size)
{
	return size < least_font_side(pen) ? MAX(SMALL_ICON_SIDE, size - 3) : size;
}

int icon_advance(const struct pen *pen, int size)
{
	return icon_side(pen, size) + (size < 8 ? 1 : pen_is_smooth(pen) ? size * 2 / 5 : size / 4);
}

static bool draw_pixels(const struct pen *pen, const char *name, struct oled_rect box, int side)
{
	uint8_t pixels[MEDIUM_ICON_SIDE][MEDIUM_ICON_SIDE][4] = {0};
	const char *rows = pixel_icon_find(name, side);
	uint32_t color = pen->ink;

	if (!rows)
		return false;
	for (int y = 0; y < side; y++) {
		for (int x = 0; x < side; x++) {
			uint8_t alpha = rows[y * (side + 1) + x] == '#' ? 255 - (color >> 24) : 0;

			memcpy(pixels[y][x], (uint8_t[]){color >> 16, color >> 8, color, alpha}, 4);
		}
	}
	box = align_in(box, side, side, OLED_ALIGN_CENTER, OLED_VALIGN_MIDDLE);
	oled_blit(pen->surface->layer, &box, OLED_FORMAT_RGBA32, pixels, sizeof(pixels[0]));
	return true;
}

void icon_draw(struct pen *pen, const char *font, const char *name, struct oled_rect box, int side)
{
	char text[UTF8_MAX_BYTES + 1] = {0};
	struct oled_text_style style;
	struct error error;
	uint32_t character;

	if (!font && !pen_is_smooth(pen) && side >= MEDIUM_ICON_SIDE &&
	    side <= LARGEST_MEDIUM_SIDE && draw_pixels(pen, name, box, MEDIUM_ICON_SIDE))
		return;
	if (!font && side < least_font_side(pen) && draw_pixels(pen, name, box, SMALL_ICON_SIDE))
		return;
	if (shape_icon_draw(pen, name,
	                    align_in(box, side, side, OLED_ALIGN_CENTER, OLED_VALIGN_MIDDLE)))
		return;
	if (icon_find(name, &character, &error) < 0) {
		if (*name && strcmp(name, MISSING_TEXT) != 0)
			pen_report(pen, error.message);
		if (!draw_pixels(pen, name, box, SMALL_ICON_SIDE))
			pen_dash(pen, box);
		return;
	}
	utf8_put(text, character);
	style = pen_font_style(pen, font ? font : ICON_FONT, NULL, MIN(side, OLED_MAX_FONT_SIZE));
	style.align = OLED_ALIGN_CENTER;
	style.flags |= OLED_TEXT_FIT;
	oled_text(pen->surface->layer, &box, text, &style, pen->ink);
}
