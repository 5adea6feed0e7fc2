#include <unistd.h>

#include "oledctl/input/scrollback.h"
#include "oledctl/output/canvas.h"

#define DEFAULT_FONT "monospace"

struct tail_view {
	struct canvas canvas;
	struct oled_text_style style;
	int line_height;
	int rows;
};

static int measure(struct tail_view *view, const char *text, struct oled_text_metrics *metrics)
{
	return canvas_measure(&view->canvas, view->canvas.width, 0, *text ? text : " ",
	                      &view->style, metrics);
}

/* Fills from the top and then scrolls. `lines` has the newest first. */
static int draw_lines(struct tail_view *view, char (*lines)[TERMINAL_LINE_SIZE], int count)
{
	struct canvas *canvas = &view->canvas;
	int heights[TERMINAL_LINES], room = view->rows * view->line_height;
	int shown = 0, total = 0, y;

	for (; shown < count && total < room; shown++) {
		struct oled_text_metrics metrics;
		int r = measure(view, lines[shown], &metrics);

		if (r < 0)
			return r;
		/* A fallback font may make a line taller. */
		heights[shown] = MAX(metrics.height, view->line_height);
		total += heights[shown];
	}
	canvas_blank(canvas);
	for (y = total <= canvas->height ? 0 : room - total; shown--; y += heights[shown]) {
		struct oled_text_style style = view->style;
		struct oled_rect box = {0, y, canvas->width, heights[shown]};

		/* A line taller than coordinates go is placed by its end. */
		if (box.height > OLED_MAX_COORDINATE) {
			box = (struct oled_rect){0, 0, canvas->width, y + box.height};
			style.valign = OLED_VALIGN_BOTTOM;
		}
		oled_text(canvas->layer, &box, lines[shown], &style,
		          canvas->context->options.color);
	}
	return canvas_show_frame(canvas);
}

static int view_open(struct tail_view *view, struct context *context)
{
	struct oled_text_metrics metrics;
	int r = canvas_open(&view->canvas, context);

	if (r < 0)
		return r;
	view->style = canvas_text_style(&context->options, OLED_TEXT_WRAP | OLED_TEXT_ELLIPSIS);
	view->style.align = OLED_ALIGN_START;
	view->style.valign = OLED_VALIGN_TOP;
	if (view->style.flags & OLED_TEXT_WRAP)
		view->style.flags &= ~OLED_TEXT_ELLIPSIS;
	if (!view->style.font) {
		view->style.font = DEFAULT_FONT;
		if (!view->style.size)
			view->style.size =
				view->canvas.width >= 192 && view->canvas.height >= 64 ? 10 : 8;
	}
	r = measure(view, "M", &metrics);
	if (r < 0)
		return r;
	view->line_height = MAX(metrics.line_height, 1);
	view->rows = CLAMP(view->canvas.height / view->line_height, 1, TERMINAL_LINES);
	return 0;
}

static int run_tail(struct context *context)
{
	static struct scrollback scrollback;
	static char lines[TERMINAL_LINES][TERMINAL_LINE_SIZE];
	struct tail_view view;
	bool drawn = false;
	int r = view_open(&view, context);

	if (r >= 0)
		r = scrollback_start(&scrollback, STDIN_FILENO, &context->error);
	while (r >= 0) {
		int count = view.rows;

		r = scrollback_wait(&scrollback, lines, &count, &context->error);
		if (r <= 0)
			break;
		r = draw_lines(&view, lines, count);
		drawn = true;
	}
	if (r < 0)
		return r;
	return drawn ? canvas_end(&view.canvas) : canvas_show(&view.canvas);
}

const struct command command_tail = {
	.name = "tail",
	.options = LAYER_OPTIONS | FONT_OPTIONS | OPT(NO_WRAP),
	.summary = "Show lines from standard input, scrolling as in a terminal",
	.details = "A progress line is redrawn in place. Most programs print theirs on standard\n"
		   "error, so add 2>&1. When lines come faster than the panel can show them, it\n"
		   "skips to the newest.",
	.example = "journalctl -f -o cat | oledctl tail",
	.run = run_tail,
};
