#include "pages/draw/pen.h"

#include "common/color.h"
#include "common/hash.h"
#include "image/dither.h"
#include "pages/layout/layout.h"

#define DIM_ALPHA 170
#define LEAST_LIT 0x60 /* the daemon lights a colour on one bit if a channel reaches this */

static bool is_lit(uint32_t color)
{
	return !(color & OLED_TRANSPARENT) &&
	       MAX(MAX(color >> 16, color >> 8 & 0xff), color & 0xff) >= LEAST_LIT;
}

bool pen_needs_dark(const struct surface *surface, uint32_t color, uint32_t background)
{
	return surface->depth == 1 && is_lit(background) && color != OLED_TRANSPARENT &&
	       background_luma(color & OLED_WHITE) > background_luma(background);
}

void pen_set_style(struct pen *pen, const struct style *style, uint32_t page_background)
{
	pen->style = *style;
	pen->behind = style->background == OLED_TRANSPARENT ? page_background : style->background;
	if (pen->surface->depth > 1 || style->color == OLED_TRANSPARENT)
		pen->ink = style->color;
	else if (background_luma(style->color & OLED_WHITE) > background_luma(pen->behind) &&
	         !is_lit(pen->behind))
		pen->ink = OLED_WHITE;
	else
		pen->ink = OLED_BLACK;
}

uint64_t pen_hash(const struct pen *pen, uint64_t hash)
{
	const struct style *style = &pen->style;
	uint32_t numbers[] = {style->size,       style->max_size, style->align, style->valign,
	                      style->background, pen->behind,     pen->ink,     style->antialias};

	hash = hash_bytes(hash, numbers, sizeof(numbers));
	return hash_text(hash_text(hash, style->font), style->lang);
}

void pen_report(struct pen *pen, const char *cause)
{
	log_once(&pen->fault, LOG_PACED, LOG_WARNING, "%s:%d: %s", pen->path, pen->line, cause);
}

struct oled_text_style pen_font_style(struct pen *pen, const char *font, const char *lang, int size)
{
	struct oled_text_style style = {font, lang, LARGEST_PIXEL_SIZE};

	if (font || lang) {
		struct measurement trial = surface_measure(pen->surface, &style, "0", 0);

		if (trial.refused && trial.fresh)
			pen_report(pen, oled_error(pen->surface->oled));
		if (trial.refused)
			style.font = style.lang = NULL;
	}
	style.size = size;
	style.valign = OLED_VALIGN_MIDDLE;
	/* Small letters are sharper in the pixel fonts, on a grey or colour panel too. */
	if (!pen->style.antialias ||
	    (size <= (pen_is_smooth(pen) ? LEAST_SMOOTH_SIZE - 1 : LARGEST_PIXEL_SIZE) &&
	     (!style.font || *style.font == ':')))
		style.flags = OLED_TEXT_NO_ANTIALIAS;
	return style;
}

struct oled_text_style pen_text_style(struct pen *pen, int size)
{
	return pen_font_style(pen, pen->style.font, pen->style.lang, size);
}

struct measurement pen_measure(struct pen *pen, int size, const char *text)
{
	struct oled_text_style style = pen_text_style(pen, size);

	return surface_measure(pen->surface, &style, text, 0);
}

int pen_text_width(struct pen *pen, int size, const char *text)
{
	return *text ? pen_measure(pen, size, text).width : 0;
}

int pen_line_height(struct pen *pen, int size)
{
	return pen_measure(pen, size, "0").height;
}

int pen_size_for(struct pen *pen, int height)
{
	int size = CLAMP(height, SMALLEST_SIZE, OLED_MAX_FONT_SIZE);

	if (pen->style.size)
		return pen->style.size;
	if (pen->style.max_size)
		size = MIN(size, pen->style.max_size);
	while (size > SMALLEST_SIZE) {
		int line = pen_line_height(pen, size);

		if (line <= height)
			break;
		size = MAX(size - MAX((line - height) / 2, 1), SMALLEST_SIZE);
	}
	return size;
}

struct oled_rect pen_align(const struct pen *pen, struct oled_rect box, int width, int height)
{
	return align_in(box, width, height, pen->style.align, pen->style.valign);
}

uint32_t pen_faded(const struct pen *pen, uint32_t alpha)
{
	return (255 - (255 - (pen->ink >> 24)) * alpha / 255) << 24 | (pen->ink & OLED_WHITE);
}

uint32_t pen_dimmed(const struct pen *pen)
{
	return pen->surface->depth > 1 ? pen_faded(pen, DIM_ALPHA) : pen->ink;
}

uint32_t pen_lightened(const struct pen *pen)
{
	return pen_is_smooth(pen) && !is_lit(pen->behind)
	               ? color_mix(pen->ink, pen->ink | OLED_WHITE, 3, 4)
	               : pen->ink;
}

void pen_fill(const struct pen *pen, int x, int y, int width, int height, uint32_t color)
{
	if (width > 0 && height > 0)
		oled_rectangle(pen->surface->layer, x, y, width, height, 0, OLED_FILL, color);
}

void pen_fill_round(const struct pen *pen, struct oled_rect box, int radius, uint32_t color)
{
	if (box.width > 0 && box.height > 0)
		oled_rectangle(pen->surface->layer, box.x, box.y, box.width, box.height,
		               pen_is_smooth(pen) ? radius : 0, OLED_FILL, color);
}

void pen_blit(const struct pen *pen, struct oled_rect box, int width, int height, const void *rgba)
{
	box = pen_align(pen, box, width, height);
	oled_blit(pen->surface->layer, &box, OLED_FORMAT_RGBA32, rgba, 0);
}

void pen_guide(const struct pen *pen, int x, int y, int width)
{
	uint8_t dots[OLED_MAX_LAYER_SIDE][4];

	if (pen->surface->depth > 1) {
		pen_fill(pen, x, y, width, 1, pen_faded(pen, TRACK_ALPHA));
		return;
	}
	width = MIN(width, OLED_MAX_LAYER_SIDE);
	for (int i = 0; i < width; i++) {
		dots[i][0] = dots[i][1] = dots[i][2] = (uint8_t)pen->ink;
		dots[i][3] = i % 2 ? 0 : 255;
	}
	pen_blit(pen, (struct oled_rect){x, y, width, 1}, width, 1, dots);
}

void pen_dash(const struct pen *pen, struct oled_rect box)
{
	box = pen_align(pen, box, 5, 1);
	pen_fill(pen, box.x, box.y, box.width, box.height, pen->ink);
}
