#include "image/decoder.h"

#include <errno.h>
#include <string.h>

/* Files that ask for 0 or 10 ms were made for browsers, which take that as 100 ms. */
#define MIN_DELAY_MS 20
#define DEFAULT_DELAY_MS 100
#define COUNTED_ROWS 512 /* of a larger picture, enough to tell its tones */

void decoder_finish(struct image_decoder *decoder)
{
	scaler_finish(&decoder->scaler);
	qr_finder_finish(&decoder->qr);
	free(decoder->row);
	free(decoder->data);
}

size_t decoder_read(struct image_decoder *decoder, void *data, size_t size)
{
	size_t count = MIN(size, decoder->signature_size - decoder->signature_used);

	memcpy(data, decoder->signature + decoder->signature_used, count);
	decoder->signature_used += count;
	count += fread((uint8_t *)data + count, 1, size - count, decoder->file);
	decoder->ended = count < size;
	return count;
}

int decoder_read_all(struct image_decoder *decoder)
{
	const size_t limit = IMAGE_MAX_FILE_MB * (size_t)1000000;

	while (!decoder->ended) {
		size_t room = MIN(2 * decoder->data_size + BUFSIZ, limit + 1);
		uint8_t *data = realloc(decoder->data, room);

		if (!data)
			return decoder_out_of_memory(decoder);
		decoder->data = data;
		decoder->data_size +=
			decoder_read(decoder, data + decoder->data_size, room - decoder->data_size);
		if (decoder->data_size > limit)
			return error_set(decoder->error, -EFBIG,
			                 "the %s is too large: the limit is %d MB", decoder->format,
			                 IMAGE_MAX_FILE_MB);
	}
	return ferror(decoder->file) ? decoder_fail(decoder, "") : 0;
}

int decoder_read_text(struct image_decoder *decoder)
{
	int byte;

	while ((byte = decoder_read_byte(decoder)) != EOF && !decoder_is_text(byte))
		continue;
	return byte;
}

int decoder_fail(struct image_decoder *decoder, const char *detail)
{
	if (ferror(decoder->file))
		return error_set(decoder->error, -EIO, "cannot read it: %m");
	if (decoder->ended)
		return error_set(decoder->error, -EBADMSG, "the %s is truncated", decoder->format);
	return error_set(decoder->error, -EBADMSG, "cannot decode the %s, which may be corrupt: %s",
	                 decoder->format, detail);
}

int decoder_out_of_memory(struct image_decoder *decoder)
{
	return error_set(decoder->error, -ENOMEM, "out of memory");
}

/* Scaling comes before turning, so it works in a box that is turned the other way. */
static struct oled_point stored_axes(const struct image_decoder *decoder, int x, int y)
{
	return decoder->orientation >= 5 ? (struct oled_point){y, x} : (struct oled_point){x, y};
}

int decoder_plan(struct image_decoder *decoder, uint32_t width, uint32_t height, int max_megapixels)
{
	const struct image_request *request = decoder->request;
	struct oled_point box = stored_axes(decoder, request->width, request->height);

	if (!width || !height)
		return decoder_fail(decoder, "it has no pixels");
	if (MAX(width, height) > IMAGE_MAX_SIDE ||
	    (uint64_t)width * height > max_megapixels * UINT64_C(1000000))
		return error_set(decoder->error, -EFBIG,
		                 "%ux%u is too large: the limit for a %s is %d megapixels, and %d "
		                 "pixels a side",
		                 width, height, decoder->format, max_megapixels, IMAGE_MAX_SIDE);
	decoder->scaled_width = width;
	decoder->scaled_height = height;
	scaler_fit(request->fit, box.x, box.y, &decoder->scaled_width, &decoder->scaled_height);
	return 0;
}

int decoder_start(struct image_decoder *decoder, int width, int height)
{
	const struct image_request *request = decoder->request;
	struct oled_point box = stored_axes(decoder, request->width, request->height);
	struct scaler_axis x = scaler_axis(width, decoder->scaled_width, box.x);
	struct scaler_axis y = scaler_axis(height, decoder->scaled_height, box.y);
	struct oled_point size = stored_axes(decoder, x.size, y.size);

	decoder->image->rect = (struct oled_rect){(request->width - size.x) / 2,
	                                          (request->height - size.y) / 2, size.x, size.y};
	decoder->row = calloc(width, 4);
	if (!decoder->row || scaler_init(&decoder->scaler, x, y) < 0)
		return decoder_out_of_memory(decoder);
	decoder_start_examining(decoder, width, height);
	return 0;
}

int decoder_plan_and_start(struct image_decoder *decoder, uint32_t width, uint32_t height,
                           int max_megapixels)
{
	int r = decoder_plan(decoder, width, height, max_megapixels);

	return r < 0 ? r : decoder_start(decoder, (int)width, (int)height);
}

void decoder_start_examining(struct image_decoder *decoder, int width, int height)
{
	const struct image_request *request = decoder->request;

	qr_finder_finish(&decoder->qr);
	decoder->qr = (struct qr_finder){width, height};
	/* A QR code is redrawn only where the choice of size and dithering is left open. */
	if (request->dither == IMAGE_DITHER_AUTO &&
	    (request->fit == IMAGE_FIT_CONTAIN ||
	     (request->fit == IMAGE_FIT_SHRINK &&
	      (width > request->width || height > request->height))))
		qr_finder_init(&decoder->qr, width, height);
}

void decoder_examine_row(struct image_decoder *decoder, int y, const uint8_t *rgba)
{
	if (decoder->image->count == 0)
		qr_finder_add_row(&decoder->qr, y, rgba);
	/* An odd step, since an interlaced PNG has every second row counted. */
	if (y % (decoder->qr.height / COUNTED_ROWS | 1) == 0)
		line_art_count_row(&decoder->tones, rgba, decoder->qr.width,
		                   decoder->request->background);
}

void decoder_add_row(struct image_decoder *decoder, int y, const uint8_t *rgba)
{
	scaler_add_row(&decoder->scaler, y, rgba);
	decoder_examine_row(decoder, y, rgba);
}

static void turn_upright(const struct image_decoder *decoder, const uint8_t *stored,
                         uint8_t *upright)
{
	int width = decoder->scaler.x.size, height = decoder->scaler.y.size;
	int o = decoder->orientation;
	bool flip_x = o == 2 || o == 3 || o == 7 || o == 8;
	bool flip_y = o == 3 || o == 4 || o == 6 || o == 7;

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++, stored += 4) {
			struct oled_point to = stored_axes(decoder, flip_x ? width - 1 - x : x,
			                                   flip_y ? height - 1 - y : y);

			memcpy(upright + (to.y * decoder->image->rect.width + to.x) * 4, stored, 4);
		}
	}
}

static void blend_over(uint8_t *rgba, size_t size, uint32_t background)
{
	for (uint8_t *pixel = rgba; pixel < rgba + size; pixel += 4) {
		for (int c = 0; c < 3; c++) {
			uint32_t behind = background >> (16 - 8 * c) & 255;

			pixel[c] = (pixel[c] * pixel[3] + behind * (255 - pixel[3]) + 127) / 255;
		}
		pixel[3] = 255;
	}
}

int decoder_end_frame(struct image_decoder *decoder, int delay_ms)
{
	struct image *image = decoder->image;
	size_t size = (size_t)image->rect.width * image->rect.height * 4;
	size_t max_frames = IMAGE_MAX_ANIMATION_MB * 1000000 / (size + sizeof(*image->frames));
	struct image_frame *frames;
	uint8_t *stored, *upright;

	if (image->count == max_frames)
		return error_set(decoder->error, -EFBIG,
		                 "at this size an animation may have %zu frames: play a longer one "
		                 "with ffmpeg and 'oledctl stream'",
		                 max_frames);
	frames = reallocarray(image->frames, image->count + 1, sizeof(*frames));
	if (!frames)
		return decoder_out_of_memory(decoder);
	image->frames = frames;
	stored = malloc(size);
	upright = calloc(size, 1);
	if (!stored || !upright) {
		free(stored);
		free(upright);
		return decoder_out_of_memory(decoder);
	}
	scaler_take(&decoder->scaler, stored);
	turn_upright(decoder, stored, upright);
	free(stored);
	if (!(decoder->request->background & OLED_TRANSPARENT))
		blend_over(upright, size, decoder->request->background);
	frames[image->count++] = (struct image_frame){
		upright, delay_ms < MIN_DELAY_MS ? DEFAULT_DELAY_MS : delay_ms};
	return 0;
}
