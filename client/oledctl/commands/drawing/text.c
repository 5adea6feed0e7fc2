#include <unistd.h>

#include "oledctl/output/canvas.h"

#define FITTED (OLED_TEXT_WRAP | OLED_TEXT_ELLIPSIS | OLED_TEXT_FIT)
#define NOTIFY_LAYER "notify"
#define NOTIFY_TIMEOUT_MS 5000
#define MIN_FRAMED_SIDE 20

static int gather_text(struct context *context, struct plain_text *text)
{
	if (operands_are_standard_input(context))
		return plain_text_read(text, STDIN_FILENO, &context->error);
	for (int i = 0; i < context->operand_count; i++) {
		plain_text_strip_escapes(context->operands[i]);
		plain_text_append(text, i ? " " : "");
		plain_text_append(text, context->operands[i]);
	}
	return 0;
}

/* Draws the card's outline, where there is room for one, and returns the space inside. */
static struct oled_rect draw_frame(struct canvas *canvas)
{
	int side = MIN(canvas->width, canvas->height);
	int inset_y = side < 48 ? 2 : 4, inset_x = side < 48 ? 4 : 6;

	if (side < MIN_FRAMED_SIDE)
		return (struct oled_rect){0, 0, canvas->width, canvas->height};
	oled_rectangle(canvas->layer, 0, 0, canvas->width, canvas->height, inset_x, 1,
	               canvas->context->options.color);
	return (struct oled_rect){inset_x, inset_y, canvas->width - 2 * inset_x,
	                          canvas->height - 2 * inset_y};
}

static int show_text(struct context *context, bool framed)
{
	struct plain_text text = {0};
	struct canvas canvas;
	struct oled_rect box;
	int r = gather_text(context, &text);

	if (r >= 0)
		r = canvas_open(&canvas, context);
	if (r < 0)
		return r;
	box = framed ? draw_frame(&canvas) : (struct oled_rect){0, 0, canvas.width, canvas.height};
	r = canvas_text(&canvas, &box, &text, &context->options, FITTED);
	return r < 0 ? r : canvas_show(&canvas);
}

static int run_text(struct context *context)
{
	return show_text(context, false);
}

static int run_notify(struct context *context)
{
	struct options *options = &context->options;

	if (!given(context, OPT(LAYER)))
		options->layer = NOTIFY_LAYER;
	if (!given(context, OPT(Z)))
		options->z = INT_MAX;
	if (!given(context, OPT(TIMEOUT)))
		options->timeout_ms = NOTIFY_TIMEOUT_MS;
	if (!given(context, OPT(BACKGROUND)))
		options->background = OLED_BLACK;
	return show_text(context, true);
}

const struct command command_text = {
	.name = "text",
	.operands = "TEXT...",
	.options = LAYER_OPTIONS | TEXT_OPTIONS,
	.summary = "Show text, centred, wrapped and sized to fit",
	.details =
		"A single - reads standard input. Put -- before text that may start with a dash.\n"
		"Text that is too long ends in an ellipsis.",
	.example = "oledctl text --scroll --size 20 \"Miles Davis - So What\"",
	.run = run_text,
};

const struct command command_notify = {
	.name = "notify",
	.operands = "TEXT...",
	.options = LAYER_OPTIONS | TEXT_OPTIONS,
	.summary = "Show text on top of everything for five seconds",
	.details = "It is an opaque card in the layer 'notify'. The command returns at once, and\n"
		   "what the card covered comes back by itself. A single - reads standard input.",
	.example = "oledctl notify --timeout 2s \"Volume 40\"",
	.run = run_notify,
};
