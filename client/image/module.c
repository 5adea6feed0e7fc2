/* The module's entry: from a file's first bytes to its format, and on to the panel's levels. */

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "image/decoder.h"
#include "image/dither.h"
#include "image/effects.h"

#define TEXT (-1)        /* as an offset: after any byte-order mark and spaces, in any encoding */
#define EVEN_QR_MODULE 6 /* from this many pixels on, one more or less does no harm */

static const struct image_format {
	const char *name;
	int offset;
	const char *signature;
	int (*decode)(struct image_decoder *decoder); /* NULL for those that are only named */
} formats[] = {
	{"PNG", 0, "\x89PNG", decode_png},
	{"JPEG", 0, "\xff\xd8\xff", decode_jpeg},
	{"GIF", 0, "GIF8", decode_gif},
	{"WebP", 8, "WEBP", decode_webp},
	{"BMP", 0, "BM", decode_bmp},
	{"HEIF, AVIF or MP4", 4, "ftyp"},
	{"TIFF", 0, "II*"},
	{"PAM", 0, "P7\n"},
	{"XPM", TEXT, "/* XPM"},
	{"a web page", TEXT, "<!DOCTYPE html"},
	{"a web page", TEXT, "<!doctype html"},
	{"a web page", TEXT, "<html"},
	{"SVG", TEXT, "<", decode_svg},
	{"compressed SVG", 0, "\x1f\x8b", decode_svg},
	{"PBM", TEXT, "P1", decode_pnm},
	{"PGM", TEXT, "P2", decode_pnm},
	{"PPM", TEXT, "P3", decode_pnm},
	{"PBM", 0, "P4", decode_pnm},
	{"PGM", 0, "P5", decode_pnm},
	{"PPM", 0, "P6", decode_pnm},
	{"XBM", TEXT, "#define", decode_xbm},
	{"XBM", TEXT, "#i", decode_xbm},
	{"XBM", TEXT, "#pragma", decode_xbm},
	{"XBM", TEXT, "/*", decode_xbm},
	{"XBM", TEXT, "//", decode_xbm},
};

static const struct image_format *find_format(const struct image_decoder *decoder)
{
	char text[DECODER_SIGNATURE_SIZE + 1] = "", *end = text;

	for (const uint8_t *c = decoder->signature;
	     c < decoder->signature + decoder->signature_size; c++)
		if (decoder_is_text(*c) && (end > text || !isspace(*c)))
			*end++ = (char)*c;
	for (const struct image_format *format = formats; format < formats + ARRAY_SIZE(formats);
	     format++)
		if (memcmp(format->offset == TEXT ? (uint8_t *)text
		                                  : decoder->signature + format->offset,
		           format->signature, strlen(format->signature)) == 0)
			return format;
	return NULL;
}

static int decode_by_content(struct image_decoder *decoder)
{
	const struct image_format *format;

	decoder->signature_size =
		fread(decoder->signature, 1, sizeof(decoder->signature), decoder->file);
	if (ferror(decoder->file))
		return decoder_fail(decoder, "");
	if (decoder->signature_size == 0)
		return error_set(decoder->error, -EBADMSG, "the file is empty");
	format = find_format(decoder);
	if (!format)
		return error_set(decoder->error, -ENOTSUP, "not a " IMAGE_FORMATS " image");
	if (!format->decode)
		return error_set(decoder->error, -ENOTSUP,
		                 "this looks like %s, not a " IMAGE_FORMATS " image", format->name);
	decoder->format = format->name;
	return format->decode(decoder);
}

/* Returns 1 if the picture was a QR code with uneven modules, and is now drawn in whole pixels. */
static int redraw_qr_code(struct image_decoder *decoder)
{
	const struct image_request *request = decoder->request;
	struct qr_grid grid;
	int source = decoder->image->count == 1 ? qr_finder_read(&decoder->qr, &grid) : 0, r;
	int64_t scaled = source * decoder->scaled_width;
	int64_t one_pixel_each = source ? (int64_t)grid.side * decoder->qr.width : 0;

	if (!source || scaled >= EVEN_QR_MODULE * one_pixel_each ||
	    (decoder->scaled_width == decoder->qr.width && source % grid.side == 0))
		return 0;
	r = qr_grid_draw(&grid, request->width, request->height, decoder->image);
	return r == -ERANGE ? 0 : r < 0 ? r : 1;
}

static int reduce_to_depth(struct image_decoder *decoder)
{
	struct image *image = decoder->image;
	enum image_dither method = decoder->request->dither;
	int depth = decoder->request->depth, r = redraw_qr_code(decoder);
	struct line_art art;
	bool is_line_art =
		method == IMAGE_DITHER_AUTO && line_art_detect(&decoder->tones, image, &art);

	if (is_line_art)
		method = IMAGE_DITHER_NONE;
	if (method == IMAGE_DITHER_AUTO)
		method = image->count > 1 ? IMAGE_DITHER_ORDERED : IMAGE_DITHER_FLOYD_STEINBERG;
	for (size_t i = 0; r == 0 && i < image->count; i++) {
		uint8_t *rgba = image->frames[i].rgba;

		if (effect_apply(decoder->request->effect, rgba, image->rect.width,
		                 image->rect.height) < 0)
			return decoder_out_of_memory(decoder);
		r = is_line_art && depth == 1
		            ? line_art_threshold(&art, rgba, image->rect.width, image->rect.height)
		            : dither(rgba, image->rect.width, image->rect.height, depth, method);
	}
	return r < 0 ? decoder_out_of_memory(decoder) : 0;
}

static int decode(FILE *file, const struct image_request *request, struct image *image,
                  struct error *error)
{
	struct image_decoder decoder = {
		.request = request, .image = image, .error = error, .file = file, .orientation = 1};
	int r;

	*image = (struct image){0};
	r = decode_by_content(&decoder);
	if (r >= 0)
		r = reduce_to_depth(&decoder);
	decoder_finish(&decoder);
	if (r < 0)
		image_finish(image);
	return r;
}

__attribute__((visibility("default"))) const struct image_module oled_image_module = {
	.version = OLEDD_VERSION,
	.decode = decode,
	.encode_png = encode_png,
};
