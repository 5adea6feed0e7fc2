#include <unistd.h>

#include "oledctl/input/files.h"
#include "oledctl/output/canvas.h"
#include "oledctl/output/pace.h"

enum {
	OWN_LOOP
};

static const struct key own_options[] = {
	[OWN_LOOP] = FLAG("loop", "Repeat an animation until interrupted, or for --timeout"),
	{0},
};

static int show_frame(struct canvas *canvas, const struct image *image, size_t index)
{
	canvas_blank(canvas);
	oled_blit(canvas->layer, &image->rect, OLED_FORMAT_RGBA32, image->frames[index].rgba, 0);
	return image->count > 1 ? canvas_show_frame(canvas) : canvas_show(canvas);
}

/* The timeout counts from the first frame, and also ends the playing. */
static int play(struct canvas *canvas, const struct image *image)
{
	const struct context *context = canvas->context;
	uint64_t timeout = context->options.timeout_ms * USEC_PER_MSEC;
	uint64_t due = clock_now(), end = timeout ? due + timeout : CLOCK_NEVER;

	for (size_t i = 0;; i = (i + 1) % image->count) {
		int r = show_frame(canvas, image, i);

		if (r < 0 || (i + 1 == image->count && !context->own[OWN_LOOP].given))
			return r;
		due = next_frame_time(due, image->frames[i].delay_ms * USEC_PER_MSEC);
		sleep_until(MIN(due, end));
		if (due >= end)
			return 0;
		if (timeout)
			oled_layer_set_timeout(canvas->layer, (end - due) / USEC_PER_MSEC + 1);
	}
}

static int run_image(struct context *context)
{
	const struct options *options = &context->options;
	struct image_request request;
	struct canvas canvas;
	struct image image;
	int r = canvas_open(&canvas, context);

	if (r < 0)
		return r;
	request = (struct image_request){
		.width = canvas.width,
		.height = canvas.height,
		.fit = options->fit,
		.dither = options->dither,
		.depth = canvas.depth,
		.background = options->background,
	};
	r = image_file_read(context->operands[0], &request, &image, &context->error);
	if (r < 0)
		return r;
	r = image.count > 1 ? play(&canvas, &image) : show_frame(&canvas, &image, 0);
	image_finish(&image);
	return r < 0 ? r : canvas_end(&canvas);
}

static int check_image(struct context *context)
{
	if (file_is_standard(context->operands[0]) && isatty(STDIN_FILENO))
		return error_set(&context->error, -EINVAL,
		                 "standard input is a terminal: name a file, or pipe one in");
	return 0;
}

#define STRINGIFY(number) #number
#define NUMBER_TEXT(macro) STRINGIFY(macro)

const struct command command_image = {
	.name = "image",
	.operands = "FILE",
	.options = LAYER_OPTIONS | OPT(FIT) | OPT(DITHER),
	.own_options = own_options,
	.summary = "Show a picture",
	.details =
		"FILE is a " IMAGE_FORMATS ", or - for\n"
		"standard input. It is centred, and scaled to be fully visible. Photographs are\n"
		"dithered, and line art is not. An animation plays once, and its last frame\n"
		"stays. The limit is " NUMBER_TEXT(IMAGE_MAX_MEGAPIXELS) " megapixels, or " NUMBER_TEXT(
			IMAGE_MAX_GIF_MEGAPIXELS) " for a GIF or an animation.",
	.example = "oledctl image --rect 0,0,64x64 --fit cover album.jpg",
	.check = check_image,
	.run = run_image,
};
