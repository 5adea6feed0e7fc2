/* The loops over a line are written for the vectoriser: no branches, and products that fit in 16
 * bits. */

#include "panel/pack.h"

#include <endian.h>
#include <string.h>

/* Most of an OLED's picture is black, so black blocks of this many pixels are passed over. */
#define BLOCK 16

/* BT.601 weights. They add up to 256, so a grey is its own luma. */
static inline uint8_t luma(uint32_t pixel)
{
	uint8_t r = pixel >> 16, g = pixel >> 8, b = pixel;

	return (uint16_t)(77 * r + 150 * g + 29 * b + 128) >> 8;
}

/* round(value / 17) */
static inline uint8_t to_4_bits(uint8_t value)
{
	return (uint16_t)(value * 15 + 135) >> 8;
}

/* round(value * 31 / 255) */
static inline uint16_t to_5_bits(uint16_t value)
{
	return (uint16_t)(value * 249 + 1014) >> 11;
}

/* round(value * 63 / 255) */
static inline uint16_t to_6_bits(uint16_t value)
{
	return (uint16_t)(value * 253 + 505) >> 10;
}

static void pack_mono(const uint32_t *restrict pixels, int count, int bit, uint8_t *restrict out)
{
	uint8_t mask = 1 << bit;

	for (int i = 0; i < count; i++)
		out[i] |= -(luma(pixels[i]) >> 7) & mask;
}

static void pack_gray(const uint32_t *restrict pixels, int count, uint8_t *restrict levels,
                      uint8_t *restrict out)
{
	for (int i = 0; i < count; i++)
		levels[i] = to_4_bits(luma(pixels[i]));
	for (int i = 0; i < count / 2; i++)
		out[i] = levels[2 * i] << 4 | levels[2 * i + 1];
}

static void pack_gray_reversed(const uint32_t *restrict pixels, int count, uint8_t *restrict levels,
                               uint8_t *restrict out)
{
	for (int i = 0; i < count; i++)
		levels[i] = to_4_bits(luma(pixels[i]));
	for (int i = 0; i < count / 2; i++)
		out[i ^ 1] = levels[2 * i + 1] << 4 | levels[2 * i];
}

static void pack_gray_wide(const uint32_t *restrict pixels, int count, uint8_t *restrict out)
{
	for (int i = 0; i < count; i++)
		out[i] = to_4_bits(luma(pixels[i])) * 0x11;
}

static void pack_rgb565(const uint32_t *restrict pixels, int count, bool bgr, uint8_t *restrict out)
{
	uint16_t red_place = bgr ? 1 : 1 << 11, blue_place = bgr ? 1 << 11 : 1;

	for (int i = 0; i < count; i++) {
		uint16_t high = pixels[i] >> 16, low = pixels[i];
		uint16_t cell = to_5_bits(high & 0xff) * red_place + (to_6_bits(low >> 8) << 5) +
		                to_5_bits(low & 0xff) * blue_place;

		cell = htobe16(cell);
		memcpy(out + 2 * i, &cell, sizeof(cell));
	}
}

static void pack_rgb888(const uint32_t *restrict pixels, int count, uint8_t *restrict out)
{
	for (int i = 0; i < count; i++) {
		out[3 * i] = pixels[i] >> 16;
		out[3 * i + 1] = pixels[i] >> 8;
		out[3 * i + 2] = pixels[i];
	}
}

/* Pixels that are `step` apart, side by side. */
static const uint32_t *gather(const uint32_t *restrict first, int step, int count,
                              uint32_t *restrict line)
{
	if (step == 1)
		return first;
	if (step == -1)
		for (int i = 0; i < count; i++)
			line[i] = first[-i];
	else
#pragma GCC unroll 4
		for (int i = 0; i < count; i++)
			line[i] = first[(ptrdiff_t)i * step];
	return line;
}

/* `bit` is the pixels' row within their cells, and `out` starts as zeroes. */
static void pack_run(const struct frame_layout *layout, const uint32_t *pixels, int count, int bit,
                     uint8_t *levels, uint8_t *out)
{
	switch (layout->format) {
	case PIXEL_MONO_PAGES:
		pack_mono(pixels, count, bit, out);
		break;
	case PIXEL_GRAY4:
		pack_gray(pixels, count, levels, out);
		break;
	case PIXEL_GRAY4_REVERSED:
		pack_gray_reversed(pixels, count, levels, out);
		break;
	case PIXEL_GRAY4_WIDE:
		pack_gray_wide(pixels, count, out);
		break;
	case PIXEL_RGB565:
		pack_rgb565(pixels, count, layout->bgr, out);
		break;
	case PIXEL_RGB888:
		pack_rgb888(pixels, count, out);
		break;
	case PIXEL_MONO_WIDE:
		for (int i = 0; i < count; i++)
			out[i] = -(luma(pixels[i]) >> 7);
		break;
	}
}

/* Whether a whole block of black starts at pixel `at`. */
static inline bool is_black_block(const uint32_t *pixels, int at, int count)
{
	uint32_t any = 0;

	if (at + BLOCK > count || pixels[at] & 0xffffff)
		return false;
#pragma GCC unroll 4
	for (int i = 0; i < BLOCK; i++)
		any |= pixels[at + i];
	return !(any & 0xffffff);
}

void pack_area(const struct frame_layout *layout, const uint32_t *picture, struct oled_rect cells,
               uint8_t *out, size_t stride)
{
	struct walk walk = frame_layout_walk(layout);
	int x = cells.x * layout->cell_width, count = cells.width * layout->cell_width;
	int block_bytes = BLOCK / layout->cell_width * layout->cell_bytes;
	uint32_t line[PACK_MAX_WIDTH];
	uint8_t levels[PACK_MAX_WIDTH];

	for (int row = cells.y; row < cells.y + cells.height; row++, out += stride) {
		memset(out, 0, (size_t)cells.width * layout->cell_bytes);
		for (int i = 0; i < layout->cell_height; i++) {
			int y = row * layout->cell_height + i;
			const uint32_t *pixels =
				gather(&picture[walk.start + x * walk.step_x + y * walk.step_y],
			               walk.step_x, count, line);

			for (int start = 0, end; start < count; start = end + BLOCK) {
				for (end = start;
				     end < count && !is_black_block(pixels, end, count);)
					end += BLOCK;
				if (end > start)
					pack_run(layout, pixels + start, MIN(end, count) - start, i,
					         levels, out + start / BLOCK * block_bytes);
			}
		}
	}
}

static void unpack_pixel(const struct frame_layout *layout, const uint8_t *row, int x, int y,
                         uint8_t *rgb)
{
	unsigned pixel, first, green, last;

	switch (layout->format) {
	case PIXEL_MONO_PAGES:
		memset(rgb, row[x] >> y % 8 & 1 ? 0xff : 0, 3);
		break;
	case PIXEL_GRAY4:
		memset(rgb, (x % 2 ? row[x / 2] & 0xf : row[x / 2] >> 4) * 0x11, 3);
		break;
	case PIXEL_GRAY4_REVERSED:
		memset(rgb, (row[x / 2 ^ 1] >> x % 2 * 4 & 0xf) * 0x11, 3);
		break;
	case PIXEL_GRAY4_WIDE:
	case PIXEL_MONO_WIDE:
		memset(rgb, row[x], 3);
		break;
	case PIXEL_RGB888:
		memcpy(rgb, &row[3 * x], 3);
		break;
	case PIXEL_RGB565:
		pixel = row[2 * x] << 8 | row[2 * x + 1];
		first = pixel >> 11;
		green = pixel >> 5 & 0x3f;
		last = pixel & 0x1f;
		rgb[layout->bgr ? 2 : 0] = first << 3 | first >> 2;
		rgb[1] = green << 2 | green >> 4;
		rgb[layout->bgr ? 0 : 2] = last << 3 | last >> 2;
		break;
	}
}

void unpack_frame(const struct frame_layout *layout, const uint8_t *frame, uint8_t *rgb)
{
	struct walk walk = frame_layout_walk(layout);

	for (int y = 0; y < layout->glass_height; y++) {
		const uint8_t *row =
			frame + frame_layout_offset(layout, 0, y / layout->cell_height);

		for (int x = 0; x < layout->glass_width; x++)
			unpack_pixel(layout, row, x, y,
			             &rgb[3 * (walk.start + x * walk.step_x + y * walk.step_y)]);
	}
}
