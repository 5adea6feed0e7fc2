#include <unistd.h>

#include "image/qr.h"
#include "oledctl/output/canvas.h"

static int run_qr(struct context *context)
{
	struct plain_text text = {0};
	struct canvas canvas;
	struct image image;
	int r = 0;

	if (operands_are_standard_input(context))
		r = plain_text_read(&text, STDIN_FILENO, &context->error);
	else
		plain_text_append(&text, context->operands[0]);
	if (r >= 0)
		r = canvas_open(&canvas, context);
	if (r >= 0)
		r = qr_render(text.bytes, canvas.width, canvas.height, &image, &context->error);
	if (r < 0)
		return r;
	oled_blit(canvas.layer, &image.rect, OLED_FORMAT_RGBA32, image.frames[0].rgba, 0);
	image_finish(&image);
	return canvas_show(&canvas);
}

const struct command command_qr = {
	.name = "qr",
	.operands = "TEXT",
	.options = LAYER_OPTIONS,
	.summary = "Show a QR code",
	.details = "It is centred, and as large as whole pixels allow. A single - reads standard\n"
		   "input. A height of 32 pixels holds 53 bytes, and one of 64 holds 321, but a\n"
		   "short text scans more easily.",
	.example = "oledctl qr http://192.168.1.104:8080",
	.run = run_qr,
};
