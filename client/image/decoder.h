#pragma once

/* What the formats share: the file, and the way from rows to finished frames. */

#include "image/line_art.h"
#include "image/qr_finder.h"
#include "image/scaler.h"

#define DECODER_SIGNATURE_SIZE 128

struct image_decoder {
	const struct image_request *request;
	struct image *image;
	struct error *error;
	const char *format;

	FILE *file;
	uint8_t signature[DECODER_SIGNATURE_SIZE]; /* read ahead, since a pipe cannot rewind */
	size_t signature_size, signature_used;
	bool ended;    /* a read came up short */
	uint8_t *data; /* the whole file, after decoder_read_all() */
	size_t data_size;

	int orientation; /* as in EXIF, 1 to 8 */
	int64_t scaled_width, scaled_height;
	struct scaler scaler;
	uint8_t *row; /* room for one source row of RGBA */

	struct line_art_counts tones;
	struct qr_finder qr;
};

void decoder_finish(struct image_decoder *decoder);

size_t decoder_read(struct image_decoder *decoder, void *data, size_t size);
int decoder_read_all(struct image_decoder *decoder);

/* EOF at the end. */
static inline int decoder_read_byte(struct image_decoder *decoder)
{
	int byte = decoder->signature_used < decoder->signature_size
	                   ? decoder->signature[decoder->signature_used++]
	                   : getc_unlocked(decoder->file);

	decoder->ended = byte == EOF;
	return byte;
}

/* For formats that are ASCII text. Without the other bytes, a byte-order mark is gone and UTF-16
 * reads the same. */
static inline bool decoder_is_text(int byte)
{
	return byte > 0 && byte < 0x80;
}

/* The next such byte, or EOF. */
int decoder_read_text(struct image_decoder *decoder);

/* Sets the error for a file that is cut short, or else damaged in the way `detail` says. */
int decoder_fail(struct image_decoder *decoder, const char *detail);
int decoder_out_of_memory(struct image_decoder *decoder);

/* Takes the size from the file's header, checks it, and works out the scaled size. */
int decoder_plan(struct image_decoder *decoder, uint32_t width, uint32_t height,
                 int max_megapixels);

/* Prepares `scaler` and `row` for rows of this size, which a JPEG may have reduced. */
int decoder_start(struct image_decoder *decoder, int width, int height);

/* Both of those. */
int decoder_plan_and_start(struct image_decoder *decoder, uint32_t width, uint32_t height,
                           int max_megapixels);

/* Scales the row and examines it. Rows may come in any order. */
void decoder_add_row(struct image_decoder *decoder, int y, const uint8_t *rgba);

/* The part of those calls that looks for line art and QR codes, for use on other rows than the
 * ones that are scaled. */
void decoder_start_examining(struct image_decoder *decoder, int width, int height);
void decoder_examine_row(struct image_decoder *decoder, int y, const uint8_t *rgba);

/* Makes a frame of the rows that the scaler was given. */
int decoder_end_frame(struct image_decoder *decoder, int delay_ms);

int decode_png(struct image_decoder *decoder);
int decode_jpeg(struct image_decoder *decoder);
int decode_gif(struct image_decoder *decoder);
int decode_webp(struct image_decoder *decoder);
int decode_svg(struct image_decoder *decoder);
int decode_bmp(struct image_decoder *decoder);
int decode_xbm(struct image_decoder *decoder);
int decode_pnm(struct image_decoder *decoder);

char *encode_png(const uint8_t *rgb, int width, int height, int scale, size_t *size);

/* The orientation in EXIF data, from its TIFF header on; 1 if there is none. */
int exif_orientation(const uint8_t *data, size_t size);
