#pragma once

/* Loops over one row of premultiplied 0xAARRGGBB pixels, written for the vectoriser. */

#include <stdbool.h>
#include <stdint.h>

static inline bool pixel_is_opaque(uint32_t pixel)
{
	return pixel >> 24 == 0xff;
}

/* A colour of oled.h as a pixel, changed so that it stays visible at the panel's depth. */
uint32_t pixel_from_color(uint32_t color, int depth);

void pixels_fill(uint32_t *to, uint32_t pixel, int count);

/* `opacity` is 0 to 255. */
void pixels_blend(uint32_t *restrict to, const uint32_t *restrict from, int opacity, int count);
void pixels_paint(uint32_t *restrict to, const uint8_t *restrict coverage, uint32_t pixel,
                  int count);

/* Marks `covered` where a pixel is opaque. */
void pixels_cover(uint8_t *restrict covered, const uint32_t *restrict from, int count);

void pixels_from_gray(uint32_t *restrict to, const uint8_t *restrict gray, int count);
void pixels_from_rgb(uint32_t *restrict to, const uint8_t *restrict rgb, int count);
void pixels_blend_rgba(uint32_t *restrict to, const uint8_t *restrict rgba, int count);

/* All four channels times `factor` / 255, rounded. */
static inline uint32_t pixel_scale(uint32_t pixel, uint32_t factor)
{
	uint32_t even = (pixel & 0x00ff00ff) * factor + 0x00800080;
	uint32_t odd = (pixel >> 8 & 0x00ff00ff) * factor + 0x00800080;

	even = (even + (even >> 8 & 0x00ff00ff)) >> 8 & 0x00ff00ff;
	return ((odd + (odd >> 8 & 0x00ff00ff)) & 0xff00ff00) | even;
}
