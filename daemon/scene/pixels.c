#include "scene/pixels.h"

#include <endian.h>
#include <string.h>

#include "common/macros.h"

#define OPAQUE 0xff000000u
#define ONE_BIT_THRESHOLD 0x60
#define BLOCK 16 /* pixels */

static inline uint32_t over(uint32_t above, uint32_t below)
{
	return above + pixel_scale(below, 255 - (above >> 24));
}

uint32_t pixel_from_color(uint32_t color, int depth)
{
	uint32_t red = color >> 16 & 0xff, green = color >> 8 & 0xff, blue = color & 0xff;
	uint32_t peak = MAX(red, MAX(green, blue));
	uint32_t luma = (77 * red + 150 * green + 29 * blue + 128) >> 8;
	uint32_t rgb = color;

	/* By luma alone pure blue would be nearly black, so the strongest channel counts too. */
	if (depth == 1)
		rgb = peak >= ONE_BIT_THRESHOLD ? 0xffffff : 0;
	else if (depth <= 8)
		rgb = (luma + peak) / 2 * 0x010101;
	return pixel_scale(OPAQUE | rgb, 255 - (color >> 24));
}

void pixels_fill(uint32_t *to, uint32_t pixel, int count)
{
	for (int i = 0; i < count; i++)
		to[i] = pixel;
}

void pixels_blend(uint32_t *restrict to, const uint32_t *restrict from, int opacity, int count)
{
	if (opacity == 255)
		for (int i = 0; i < count; i++)
			to[i] = over(from[i], to[i]);
	else
		for (int i = 0; i < count; i++)
			to[i] = over(pixel_scale(from[i], (uint32_t)opacity), to[i]);
}

void pixels_paint(uint32_t *restrict to, const uint8_t *restrict coverage, uint32_t pixel,
                  int count)
{
	for (int i = 0; i < count; i++)
		to[i] = over(pixel_scale(pixel, coverage[i]), to[i]);
}

void pixels_cover(uint8_t *restrict covered, const uint32_t *restrict from, int count)
{
	for (int i = 0; i < count; i++)
		covered[i] |= pixel_is_opaque(from[i]);
}

static inline uint32_t opaque_pixel(const uint8_t *rgb)
{
	return OPAQUE | (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
}

static inline bool is_zero(const uint8_t *bytes, size_t size)
{
	uint64_t any = 0, word;

#pragma GCC unroll 6
	for (size_t at = 0; at < size; at += sizeof(word)) {
		memcpy(&word, bytes + at, sizeof(word));
		any |= word;
	}
	return !any;
}

static inline void convert(uint32_t *restrict to, const uint8_t *restrict from, int channels,
                           int count)
{
	for (int i = 0; i < count; i++, from += channels)
		to[i] = channels == 1 ? OPAQUE | *from * 0x010101u : opaque_pixel(from);
}

/* NEON loads the three channels apart. Without it, a word for each pixel is quicker than any
 * vector: the byte before the pixel is where its alpha goes. */
static inline void convert_block(uint32_t *restrict to, const uint8_t *restrict from, int channels)
{
#ifndef __ARM_NEON
	if (channels == 3) {
		to[0] = opaque_pixel(from);
#pragma GCC unroll 15
		for (int i = 1; i < BLOCK; i++) {
			uint32_t word;

			memcpy(&word, from + 3 * i - 1, sizeof(word));
			to[i] = OPAQUE | be32toh(word);
		}
		return;
	}
#endif
	convert(to, from, channels, BLOCK);
}

/* Most of an OLED's picture is black, and a black block needs no converting. */
static inline __attribute__((always_inline)) void
convert_blocks(uint32_t *restrict to, const uint8_t *restrict from, int channels, int count)
{
	static const uint32_t black[BLOCK] = {[0 ... BLOCK - 1] = OPAQUE};

	for (; count >= BLOCK; count -= BLOCK, to += BLOCK, from += BLOCK * channels) {
		if (is_zero(from, (size_t)BLOCK * channels))
			memcpy(to, black, sizeof(black));
		else
			convert_block(to, from, channels);
	}
	convert(to, from, channels, count);
}

void pixels_from_gray(uint32_t *restrict to, const uint8_t *restrict gray, int count)
{
	convert_blocks(to, gray, 1, count);
}

void pixels_from_rgb(uint32_t *restrict to, const uint8_t *restrict rgb, int count)
{
	convert_blocks(to, rgb, 3, count);
}

void pixels_blend_rgba(uint32_t *restrict to, const uint8_t *restrict rgba, int count)
{
	for (int i = 0; i < count; i++, rgba += 4)
		to[i] = over(pixel_scale(opaque_pixel(rgba), rgba[3]), to[i]);
}
