#include <errno.h>
#include <png.h>
#include <string.h>

#include "image/decoder.h"

static void on_read_error(png_structp png, png_const_charp message)
{
	decoder_fail(png_get_error_ptr(png), message);
	png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp message)
{
}

static void read_bytes(png_structp png, png_bytep data, size_t size)
{
	if (decoder_read(png_get_io_ptr(png), data, size) < size)
		png_error(png, "short read");
}

static int read_header(struct image_decoder *decoder, png_structp png, png_infop info)
{
	png_uint_32 exif_size;
	png_bytep exif;

	png_set_read_fn(png, decoder, read_bytes);
	/* The size is checked by decoder_plan(), which can say what the limit is. */
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Text and colour profiles can unpack to any size, and are of no use here. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "eXIf", 1);
	png_read_info(png, info);
	if (png_get_eXIf_1(png, info, &exif_size, &exif))
		decoder->orientation = exif_orientation(exif, exif_size);
	return decoder_plan_and_start(decoder, png_get_image_width(png, info),
	                              png_get_image_height(png, info), IMAGE_MAX_MEGAPIXELS);
}

static int read_rows(struct image_decoder *decoder, png_structp png, png_infop info)
{
	int width = (int)png_get_image_width(png, info);
	int height = (int)png_get_image_height(png, info);
	int passes;

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, 255, PNG_FILLER_AFTER);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);
	for (int pass = 0; pass < passes; pass++) {
		for (int y = 0; y < height; y++) {
			bool in_pass = passes == 1 || PNG_ROW_IN_INTERLACE_PASS(y, pass);

			/* A pass fills in only its own pixels; the rest must be transparent. */
			if (in_pass && passes > 1)
				memset(decoder->row, 0, (size_t)width * 4);
			png_read_row(png, decoder->row, NULL);
			if (in_pass && pass == passes - 1) {
				decoder_add_row(decoder, y, decoder->row);
			} else if (in_pass) {
				/* Only the last pass has whole rows, whose tones can be counted. */
				scaler_add_row(&decoder->scaler, y, decoder->row);
				qr_finder_add_row(&decoder->qr, y, decoder->row);
			}
		}
	}
	return decoder_end_frame(decoder, 0);
}

static int read_guarded(struct image_decoder *decoder, png_structp png, png_infop info)
{
	int r;

	if (setjmp(png_jmpbuf(png)))
		return -EBADMSG;
	r = read_header(decoder, png, info);
	return r < 0 ? r : read_rows(decoder, png, info);
}

int decode_png(struct image_decoder *decoder)
{
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, decoder, on_read_error,
	                                         ignore_warning);
	png_infop info = png_create_info_struct(png);
	int r = info ? read_guarded(decoder, png, info) : decoder_out_of_memory(decoder);

	png_destroy_read_struct(&png, &info, NULL);
	return r;
}

static void on_write_error(png_structp png, png_const_charp message)
{
	png_longjmp(png, 1);
}

static void write_rows(png_structp png, const uint8_t *rgb, int width, int height, int scale,
                       uint8_t *row)
{
	for (int y = 0; y < height; y++, rgb += 3 * width) {
		for (int x = 0; x < width * scale; x++)
			memcpy(row + 3 * x, rgb + x / scale * 3, 3);
		for (int i = 0; i < scale; i++)
			png_write_row(png, row);
	}
}

/* With no colour space, as the values are the panel's levels. */
static bool write_guarded(png_structp png, png_infop info, const uint8_t *rgb, int width,
                          int height, int scale, uint8_t *row)
{
	if (setjmp(png_jmpbuf(png)))
		return false;
	png_set_IHDR(png, info, width * scale, height * scale, 8, PNG_COLOR_TYPE_RGB,
	             PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	png_write_info(png, info);
	write_rows(png, rgb, width, height, scale, row);
	png_write_end(png, info);
	return true;
}

char *encode_png(const uint8_t *rgb, int width, int height, int scale, size_t *size)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_write_error,
	                                          ignore_warning);
	png_infop info = png_create_info_struct(png);
	uint8_t *row = calloc((size_t)width * scale, 3);
	char *data = NULL;
	FILE *out = open_memstream(&data, size);
	bool written = info && row && out;

	if (written) {
		png_init_io(png, out);
		written = write_guarded(png, info, rgb, width, height, scale, row);
	}
	if (out && fclose(out) != 0)
		written = false;
	png_destroy_write_struct(&png, &info);
	free(row);
	if (written)
		return data;
	free(data);
	return NULL;
}
