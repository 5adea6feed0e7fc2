/* Netpbm's PBM, PGM and PPM, each as text (P1 to P3) or binary (P4 to P6). */

#include <ctype.h>
#include <string.h>

#include "image/decoder.h"

#define MAX_NUMBER 999999999

struct pnm {
	struct image_decoder *decoder;
	bool binary, bitmap;
	int channels, width, max_value;
};

/* A comment counts as the line end that closes it. */
static int next_character(struct image_decoder *decoder)
{
	int c = decoder_read_text(decoder);

	if (c == '#')
		while (c != EOF && c != '\n' && c != '\r')
			c = decoder_read_text(decoder);
	return c;
}

static int next_visible(struct image_decoder *decoder)
{
	int c;

	while (isspace(c = next_character(decoder)))
		continue;
	return c;
}

/* Also takes the one space that ends it. -1 if there is none. */
static int read_number(struct image_decoder *decoder)
{
	int c = next_visible(decoder);
	int64_t number = 0;

	if (!isdigit(c))
		return -1;
	for (; isdigit(c); c = next_character(decoder))
		number = MIN(number * 10 + c - '0', MAX_NUMBER);
	return c == EOF || isspace(c) ? (int)number : -1;
}

/* In a PBM, 1 is black. `byte` carries the bits of a binary one from pixel to pixel. */
static int read_sample(const struct pnm *pnm, int x, int *byte)
{
	struct image_decoder *decoder = pnm->decoder;
	int high, low;

	if (!pnm->binary)
		return pnm->bitmap ? '1' - next_visible(decoder) : read_number(decoder);
	if (pnm->bitmap) {
		if (x % 8 == 0)
			*byte = decoder_read_byte(decoder);
		return *byte == EOF ? -1 : !(*byte << x % 8 & 0x80);
	}
	high = pnm->max_value > 255 ? decoder_read_byte(decoder) : 0;
	low = decoder_read_byte(decoder);
	return high == EOF || low == EOF ? -1 : high << 8 | low;
}

static bool read_row(const struct pnm *pnm, uint8_t *rgba)
{
	for (int x = 0, byte = 0; x < pnm->width; x++, rgba += 4) {
		for (int c = 0; c < pnm->channels; c++) {
			int value = read_sample(pnm, x, &byte);

			if (value < 0 || value > pnm->max_value)
				return false;
			rgba[c] = (value * 255 + pnm->max_value / 2) / pnm->max_value;
		}
		if (pnm->channels == 1)
			rgba[1] = rgba[2] = rgba[0];
		rgba[3] = 255;
	}
	return true;
}

int decode_pnm(struct image_decoder *decoder)
{
	int kind = next_visible(decoder) == 'P' ? next_character(decoder) - '1' : 0;
	struct pnm pnm = {decoder, kind >= 3, kind % 3 == 0, kind % 3 == 2 ? 3 : 1};
	int height, r;

	pnm.width = read_number(decoder);
	height = read_number(decoder);
	pnm.max_value = pnm.bitmap ? 1 : read_number(decoder);
	if (pnm.width < 0 || height < 0 || pnm.max_value < 1 || pnm.max_value > UINT16_MAX)
		return decoder_fail(decoder, "its header is malformed");
	r = decoder_plan_and_start(decoder, pnm.width, height, IMAGE_MAX_MEGAPIXELS);
	if (r < 0)
		return r;
	for (int y = 0; y < height; y++) {
		if (!read_row(&pnm, decoder->row))
			return decoder_fail(decoder, "a pixel's value is not a number in range");
		decoder_add_row(decoder, y, decoder->row);
	}
	return decoder_end_frame(decoder, 0);
}
