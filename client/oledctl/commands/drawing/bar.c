#include <stdio.h>

#include "oledctl/output/canvas.h"

#define MIN_CAPTIONED_HEIGHT 20
#define MAX_CAPTION_SIZE 24
#define MIN_CAPTION_SIZE 8
#define STRIP_CAPTION_SIZE 10 /* or less, where that is too high */
#define MIN_GAUGE_HEIGHT 12
#define WIDEST_NUMBER "100%"

enum {
	OWN_LABEL
};

static const struct key own_options[] = {
	[OWN_LABEL] = OPTION("label", "TEXT", "What the bar measures", &key_argument),
	{0},
};

/* Empty only at 0 and full only at 100. */
static int filled_length(double percent, int length)
{
	int filled = (int)(percent * length / 100 + 0.5);

	return percent <= 0 ? 0 : percent >= 100 ? length : MAX(MIN(filled, length - 1), 1);
}

static void draw_gauge(struct canvas *canvas, struct oled_rect box)
{
	uint32_t color = canvas->context->options.color;
	int side = MIN(box.width, box.height), inset = side >= 7 ? 2 : side >= 4 ? 1 : 0;
	int filled = filled_length(canvas->context->percent, box.width - 2 * inset);

	if (inset)
		oled_rectangle(canvas->layer, box.x, box.y, box.width, box.height, 0, 1, color);
	if (filled)
		oled_rectangle(canvas->layer, box.x + inset, box.y + inset, filled,
		               box.height - 2 * inset, 0, OLED_FILL, color);
}

/* The label and the number share a line above the gauge. Their size never depends on the number,
 * so that nothing jumps as it changes. */
static int draw_captioned(struct canvas *canvas, struct oled_rect box, const char *label)
{
	const struct options *options = &canvas->context->options;
	struct oled_text_style style = canvas_text_style(options, OLED_TEXT_ELLIPSIS);
	struct oled_text_metrics number, words;
	struct oled_rect line;
	int gap, gauge, r;
	char percent[16];

	if (!style.size)
		style.size = CLAMP(MIN(box.height * 3 / 8, box.width / 8), MIN_CAPTION_SIZE,
		                   MAX_CAPTION_SIZE);
	for (int smallest = MAX(style.size / 2, MIN_CAPTION_SIZE);; style.size--) {
		r = canvas_measure(canvas, 0, 0, WIDEST_NUMBER, &style, &number);
		if (r >= 0)
			r = canvas_measure(canvas, 0, 0, label, &style, &words);
		if (r < 0)
			return r;
		gap = number.height / 6;
		if (options->size || style.size <= smallest ||
		    words.width + 2 * gap + number.width <= box.width)
			break;
	}
	line = box;
	line.height = MIN(MAX(number.height, words.height), box.height * 3 / 4);
	gauge = MIN(box.height - line.height - gap, MAX(line.height * 2 / 3, MIN_GAUGE_HEIGHT));
	line.y += (box.height - line.height - gap - gauge) / 2;
	draw_gauge(canvas,
	           (struct oled_rect){box.x, line.y + line.height + gap, box.width, MAX(gauge, 1)});

	snprintf(percent, sizeof(percent), "%d%%",
	         canvas->context->percent < 100 ? MIN((int)(canvas->context->percent + 0.5), 99)
	                                        : 100);
	style.align = *label ? OLED_ALIGN_RIGHT : OLED_ALIGN_CENTER;
	r = oled_text(canvas->layer, &line, percent, &style, options->color);
	line.width -= number.width + 2 * gap;
	style.align = OLED_ALIGN_LEFT;
	return r < 0 || line.width <= 0
	               ? r
	               : oled_text(canvas->layer, &line, label, &style, options->color);
}

/* In a low strip the label goes beside the gauge. */
static int draw_strip(struct canvas *canvas, struct oled_rect box, const char *label)
{
	const struct options *options = &canvas->context->options;
	struct oled_text_style style = canvas_text_style(options, OLED_TEXT_ELLIPSIS);
	struct oled_text_metrics words;
	struct oled_rect left = box;
	int r;

	if (*label) {
		style.align = OLED_ALIGN_LEFT;
		if (!style.size) {
			style.size = MAX(box.height * 4 / 5, STRIP_CAPTION_SIZE);
			style.flags |= OLED_TEXT_FIT;
		}
		r = canvas_measure(canvas, 0, box.height, label, &style, &words);
		if (r < 0)
			return r;
		left.width = MIN(words.width, box.width / 2);
		oled_text(canvas->layer, &left, label, &style, options->color);
		box.x += left.width + words.size / 2;
		box.width -= left.width + words.size / 2;
	}
	if (box.width > 0)
		draw_gauge(canvas, box);
	return 0;
}

static int run_bar(struct context *context)
{
	struct plain_text label = {0};
	struct canvas canvas;
	struct oled_rect box;
	int r = canvas_open(&canvas, context);

	if (r < 0)
		return r;
	if (context->own[OWN_LABEL].given)
		plain_text_append(&label, context->own[OWN_LABEL].string);
	box = (struct oled_rect){0, 0, canvas.width, canvas.height};
	/* A bare gauge fills a --rect exactly, as one part of a larger layout. */
	if (box.height < MIN_CAPTIONED_HEIGHT || (given(context, OPT(RECT)) && !label.length))
		r = draw_strip(&canvas, box, label.bytes);
	else
		r = draw_captioned(&canvas, box, label.bytes);
	return r < 0 ? r : canvas_show(&canvas);
}

static int check_bar(struct context *context)
{
	return key_read_as(&key_percent, 0, 0, context->operands[0], &context->percent,
	                   &context->error);
}

const struct command command_bar = {
	.name = "bar",
	.operands = "PERCENT",
	.options = LAYER_OPTIONS | FONT_OPTIONS,
	.own_options = own_options,
	.summary = "Show a progress bar",
	.details =
		"PERCENT is from 0 to 100. With --rect and no label, the bare bar fills the layer.",
	.example = "oledctl bar 42 --label Volume --layer volume --background black --timeout 2s",
	.check = check_bar,
	.run = run_bar,
};
