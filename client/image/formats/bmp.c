/* Windows bitmaps: 1 to 32 bits a pixel, with a palette, bit masks or run-length coding. */

#include <errno.h>
#include <string.h>

#include "image/decoder.h"

#define FILE_HEADER_SIZE 14
#define CORE_HEADER_SIZE 12 /* the oldest kind, with 16-bit sizes and 3-byte colours */
#define INFO_HEADER_SIZE 40
#define MAX_HEADER_SIZE 124
#define OS2_HEADER_SIZE 64

enum bmp_compression {
	BMP_PLAIN,
	BMP_RLE8,
	BMP_RLE4,
	BMP_MASKS,
	BMP_ALPHA_MASKS = 6,
};

enum bmp_escape {
	BMP_END_OF_ROW,
	BMP_END_OF_PICTURE,
	BMP_MOVE,
};

struct bmp {
	struct image_decoder *decoder;
	uint32_t position; /* in the file, until the pixels start */
	uint32_t pixels_at, header_size, compression, colors;
	int64_t width, height;
	bool top_down;
	int bits;
	uint32_t masks[4]; /* R, G, B and alpha */
	uint8_t palette[256][4];
};

/* Little-endian. Bytes past the end of the file are 0, and leave `ended` set. */
static uint32_t read_number(struct bmp *bmp, int bytes)
{
	uint32_t number = 0;

	for (int i = 0; i < bytes; i++) {
		int byte = decoder_read_byte(bmp->decoder);

		number |= (uint32_t)MAX(byte, 0) << 8 * i;
	}
	bmp->position += bytes;
	return number;
}

static void skip_to(struct bmp *bmp, uint32_t position)
{
	while (bmp->position < position && !bmp->decoder->ended)
		read_number(bmp, 1);
}

static void read_masks(struct bmp *bmp)
{
	static const uint32_t rgb555[4] = {0x7c00, 0x3e0, 0x1f},
			      rgb888[4] = {0xff0000, 0xff00, 0xff};
	bool alpha = bmp->compression == BMP_ALPHA_MASKS ||
	             bmp->header_size >= INFO_HEADER_SIZE + sizeof(bmp->masks);

	if (bmp->compression < BMP_MASKS) {
		memcpy(bmp->masks, bmp->bits == 16 ? rgb555 : rgb888, sizeof(bmp->masks));
		return;
	}
	skip_to(bmp, FILE_HEADER_SIZE + INFO_HEADER_SIZE);
	for (int c = 0; c < (alpha ? 4 : 3); c++)
		bmp->masks[c] = read_number(bmp, 4);
}

static void read_palette(struct bmp *bmp)
{
	int entry_size = bmp->header_size == CORE_HEADER_SIZE ? 3 : 4;
	uint32_t count = bmp->colors ? bmp->colors : 1u << bmp->bits;

	for (uint32_t i = 0; i < ARRAY_SIZE(bmp->palette); i++) {
		bool stored = i < count && bmp->position + entry_size <= bmp->pixels_at;
		uint32_t rgb = stored ? read_number(bmp, entry_size) : 0;

		memcpy(bmp->palette[i], (uint8_t[]){rgb >> 16, rgb >> 8, rgb, 255}, 4);
	}
}

static bool is_supported(const struct bmp *bmp)
{
	int bits = bmp->bits;

	switch (bmp->compression) {
	case BMP_PLAIN:
		return bits == 24 || (bits > 0 && 32 % bits == 0);
	case BMP_RLE8:
		return bits == 8;
	case BMP_RLE4:
		return bits == 4;
	case BMP_MASKS:
	case BMP_ALPHA_MASKS:
		return (bits == 16 || bits == 24 || bits == 32) &&
		       bmp->header_size != OS2_HEADER_SIZE;
	default:
		return false;
	}
}

static int read_header(struct bmp *bmp)
{
	int size_bytes;

	skip_to(bmp, FILE_HEADER_SIZE - 4);
	bmp->pixels_at = read_number(bmp, 4);
	bmp->header_size = read_number(bmp, 4);
	size_bytes = bmp->header_size == CORE_HEADER_SIZE ? 2 : 4;
	bmp->width = read_number(bmp, size_bytes);
	bmp->height = (int32_t)read_number(bmp, size_bytes);
	bmp->top_down = bmp->height < 0;
	bmp->height = llabs(bmp->height);
	read_number(bmp, 2); /* planes */
	bmp->bits = (int)read_number(bmp, 2);
	if (bmp->header_size >= INFO_HEADER_SIZE) {
		bmp->compression = read_number(bmp, 4);
		skip_to(bmp, bmp->position + 12); /* size and resolution */
		bmp->colors = read_number(bmp, 4);
	}
	if (bmp->decoder->ended || bmp->header_size < CORE_HEADER_SIZE ||
	    bmp->header_size > MAX_HEADER_SIZE ||
	    bmp->pixels_at < FILE_HEADER_SIZE + bmp->header_size)
		return decoder_fail(bmp->decoder, "its header is malformed");
	if (!is_supported(bmp))
		return error_set(
			bmp->decoder->error, -ENOTSUP,
			"a BMP of %d bits with compression %u is not supported: convert it "
			"to PNG",
			bmp->bits, bmp->compression);
	read_masks(bmp);
	skip_to(bmp, FILE_HEADER_SIZE + bmp->header_size);
	if (bmp->bits <= 8)
		read_palette(bmp);
	skip_to(bmp, bmp->pixels_at);
	return 0;
}

static uint8_t masked(uint32_t pixel, uint32_t mask)
{
	int shift = __builtin_ctz(mask);
	uint64_t value = (pixel & mask) >> shift, top = mask >> shift;

	return top == 255 ? value : (value * 255 + top / 2) / top;
}

/* The colour of pixel `index` of a run that is packed in bytes such as this one. */
static const uint8_t *packed_color(const struct bmp *bmp, uint32_t byte, int index)
{
	return bmp->palette[(byte << index * bmp->bits % 8 & 255) >> (8 - bmp->bits)];
}

static void add_row(struct bmp *bmp, int stored)
{
	decoder_add_row(bmp->decoder, bmp->top_down ? stored : (int)bmp->height - 1 - stored,
	                bmp->decoder->row);
	memset(bmp->decoder->row, 0, bmp->width * 4);
}

static void read_plain(struct bmp *bmp)
{
	int padding = -(int)((bmp->width * bmp->bits + 7) / 8) & 3;

	for (int y = 0; y < bmp->height && !bmp->decoder->ended; y++) {
		uint8_t *rgba = bmp->decoder->row;
		uint32_t value = 0;

		/* Some programs leave the last row unpadded. */
		read_number(bmp, y ? padding : 0);
		for (int x = 0; x < bmp->width; x++, rgba += 4) {
			if (x * bmp->bits % 8 == 0)
				value = read_number(bmp, MAX(bmp->bits / 8, 1));
			if (bmp->bits <= 8) {
				memcpy(rgba, packed_color(bmp, value, x), 4);
				continue;
			}
			for (int c = 0; c < 4; c++)
				rgba[c] = bmp->masks[c] ? masked(value, bmp->masks[c])
				          : c == 3      ? 255
				                        : 0;
		}
		add_row(bmp, y);
	}
}

/* Repeats `byte`, or if `literal` reads the pixels, which are padded to an even size. */
static int read_run(struct bmp *bmp, int x, int count, uint32_t byte, bool literal)
{
	for (int i = 0; i < count; i++) {
		if (literal && i * bmp->bits % 8 == 0)
			byte = read_number(bmp, 1);
		if (x < bmp->width)
			memcpy(bmp->decoder->row + 4 * x++, packed_color(bmp, byte, i), 4);
	}
	read_number(bmp, literal ? (count * bmp->bits + 7) / 8 % 2 : 0);
	return x;
}

/* Pixels that are skipped stay transparent. */
static void read_run_lengths(struct bmp *bmp)
{
	for (int x = 0, y = 0; y < bmp->height && !bmp->decoder->ended;) {
		int count = (int)read_number(bmp, 1), code = (int)read_number(bmp, 1), down = 0;

		if (count || code > BMP_MOVE) {
			x = read_run(bmp, x, count ? count : code, code, !count);
		} else if (code == BMP_MOVE) {
			x += (int)read_number(bmp, 1);
			x = MIN(x, (int)bmp->width);
			down = (int)read_number(bmp, 1);
		} else {
			x = 0;
			down = code == BMP_END_OF_ROW ? 1 : (int)bmp->height;
		}
		if (down)
			add_row(bmp, y);
		y += down;
	}
}

int decode_bmp(struct image_decoder *decoder)
{
	struct bmp bmp = {decoder};
	int r = read_header(&bmp);

	if (r >= 0)
		r = decoder_plan_and_start(decoder, bmp.width, bmp.height, IMAGE_MAX_MEGAPIXELS);
	if (r < 0)
		return r;
	if (bmp.compression == BMP_RLE8 || bmp.compression == BMP_RLE4)
		read_run_lengths(&bmp);
	else
		read_plain(&bmp);
	return decoder->ended ? decoder_fail(decoder, "") : decoder_end_frame(decoder, 0);
}
