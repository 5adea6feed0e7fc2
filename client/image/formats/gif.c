#include <gif_lib.h>
#include <string.h>

#include "image/decoder.h"
#include "protocol/rect.h"

struct gif {
	struct image_decoder *decoder;
	GifFileType *file;
	GraphicsControlBlock control; /* for the next frame */
	int width, height;
	uint8_t *screen; /* RGBA */
	uint8_t *saved;  /* for DISPOSE_PREVIOUS */
	GifPixelType line[UINT16_MAX];
};

static const GraphicsControlBlock no_control = {.TransparentColor = NO_TRANSPARENT_COLOR};

static int read_bytes(GifFileType *file, GifByteType *data, int size)
{
	return (int)decoder_read(file->UserData, data, size);
}

static int fail(struct image_decoder *decoder, int code)
{
	const char *detail = GifErrorString(code);

	return decoder_fail(decoder, detail ? detail : "a block is malformed");
}

/* Some programs leave the screen too small, or empty, so the first frame may enlarge it. */
static int start_screen(struct gif *gif, struct oled_rect first)
{
	int r;

	gif->width = MAX(gif->file->SWidth, first.x + first.width);
	gif->height = MAX(gif->file->SHeight, first.y + first.height);
	r = decoder_plan_and_start(gif->decoder, gif->width, gif->height, IMAGE_MAX_GIF_MEGAPIXELS);
	if (r < 0)
		return r;
	gif->screen = calloc((size_t)gif->width * gif->height, 4);
	return gif->screen ? 0 : decoder_out_of_memory(gif->decoder);
}

static uint8_t *pixel_at(const struct gif *gif, int x, int y)
{
	return gif->screen + ((size_t)y * gif->width + x) * 4;
}

static void paint_line(struct gif *gif, const ColorMapObject *colors, struct oled_rect frame, int y)
{
	for (int x = 0; y < gif->height && x < MIN(frame.width, gif->width - frame.x); x++) {
		int index = gif->line[x];
		GifColorType color = {0};

		if (index == gif->control.TransparentColor)
			continue;
		if (index < colors->ColorCount)
			color = colors->Colors[index];
		memcpy(pixel_at(gif, frame.x + x, y),
		       (uint8_t[]){color.Red, color.Green, color.Blue, 255}, 4);
	}
}

static int paint_frame(struct gif *gif, struct oled_rect frame)
{
	static const struct pass {
		int first, step;
	} plain[] = {{0, 1}, {0}}, interlaced[] = {{0, 8}, {4, 8}, {2, 4}, {1, 2}, {0}};
	const GifImageDesc *description = &gif->file->Image;
	const ColorMapObject *colors =
		description->ColorMap ? description->ColorMap : gif->file->SColorMap;

	if (!colors)
		return decoder_fail(gif->decoder, "it has no colour table");
	for (const struct pass *pass = description->Interlace ? interlaced : plain; pass->step;
	     pass++) {
		for (int y = pass->first; y < frame.height; y += pass->step) {
			if (DGifGetLine(gif->file, gif->line, frame.width) != GIF_OK)
				return fail(gif->decoder, gif->file->Error);
			paint_line(gif, colors, frame, frame.y + y);
		}
	}
	return 0;
}

static int save_screen(struct gif *gif)
{
	size_t size = (size_t)gif->width * gif->height * 4;

	if (!gif->saved)
		gif->saved = malloc(size);
	if (!gif->saved)
		return decoder_out_of_memory(gif->decoder);
	memcpy(gif->saved, gif->screen, size);
	return 0;
}

static void dispose(struct gif *gif, struct oled_rect frame)
{
	uint8_t *shown = gif->screen;

	if (gif->control.DisposalMode == DISPOSE_PREVIOUS) {
		gif->screen = gif->saved;
		gif->saved = shown;
	} else if (gif->control.DisposalMode == DISPOSE_BACKGROUND) {
		frame = rect_intersect(frame, (struct oled_rect){0, 0, gif->width, gif->height});
		for (int y = frame.y; y < frame.y + frame.height; y++)
			memset(pixel_at(gif, frame.x, y), 0, (size_t)frame.width * 4);
	}
	gif->control = no_control;
}

static int read_frame(struct gif *gif)
{
	const GifImageDesc *description = &gif->file->Image;
	int delay_ms = gif->control.DelayTime * 10, r = 0;
	struct oled_rect frame;

	if (DGifGetImageDesc(gif->file) != GIF_OK)
		return fail(gif->decoder, gif->file->Error);
	frame = (struct oled_rect){description->Left, description->Top, description->Width,
	                           description->Height};
	if (!gif->screen)
		r = start_screen(gif, frame);
	if (r < 0)
		return r;
	if (rect_empty(frame) ||
	    (int64_t)frame.width * frame.height > IMAGE_MAX_GIF_MEGAPIXELS * 1000000)
		return decoder_fail(gif->decoder, "a frame has an impossible size");
	if (gif->control.DisposalMode == DISPOSE_PREVIOUS)
		r = save_screen(gif);
	if (r >= 0)
		r = paint_frame(gif, frame);
	if (r < 0)
		return r;
	for (int y = 0; y < gif->height; y++)
		decoder_add_row(gif->decoder, y, pixel_at(gif, 0, y));
	dispose(gif, frame);
	return decoder_end_frame(gif->decoder, delay_ms);
}

static int read_extension(struct gif *gif)
{
	GifByteType *block;
	int code;

	if (DGifGetExtension(gif->file, &code, &block) != GIF_OK)
		return fail(gif->decoder, gif->file->Error);
	if (code == GRAPHICS_EXT_FUNC_CODE && block)
		DGifExtensionToGCB(block[0], block + 1, &gif->control);
	while (block)
		if (DGifGetExtensionNext(gif->file, &block) != GIF_OK)
			return fail(gif->decoder, gif->file->Error);
	return 0;
}

static int read_records(struct gif *gif)
{
	struct image_decoder *decoder = gif->decoder;
	const struct image *image = decoder->image;
	GifRecordType type;
	int r = 0;

	while (r >= 0 && !(image->count && decoder->request->still)) {
		/* Whole frames with no trailer after them are common, and harmless. */
		if (DGifGetRecordType(gif->file, &type) != GIF_OK)
			return decoder->ended && image->count ? 0 : fail(decoder, gif->file->Error);
		if (type == TERMINATE_RECORD_TYPE)
			return image->count ? 0 : decoder_fail(decoder, "it has no picture");
		r = type == IMAGE_DESC_RECORD_TYPE ? read_frame(gif) : read_extension(gif);
	}
	return r;
}

int decode_gif(struct image_decoder *decoder)
{
	struct gif *gif = calloc(1, sizeof(*gif));
	int code = 0, r;

	if (!gif)
		return decoder_out_of_memory(decoder);
	gif->decoder = decoder;
	gif->control = no_control;
	gif->file = DGifOpen(decoder, read_bytes, &code);
	r = gif->file ? read_records(gif) : fail(decoder, code);
	if (gif->file)
		DGifCloseFile(gif->file, &code);
	free(gif->screen);
	free(gif->saved);
	free(gif);
	return r;
}
