#include "oledctl/output/canvas.h"

#include <errno.h>
#include <string.h>

#include "oledctl/cli/sockets.h"
#include "oledctl/output/advice.h"

#define SCROLL_EMS 6
#define MIN_SCROLL_CAP 16
#define MAX_SCROLL_AREA (1 << 20) /* half the daemon's limit, as ink may pass the line */

/* The command succeeds, though the panel that the user is looking at does not change. */
static void warn_of_destination(const struct context *context, const struct oled_panel_info *panel)
{
	if (socket_hides_system(context->oled, context->options.socket))
		print_diagnostic("warning: this goes to your own oledd at %s, which hides the "
		                 "system's; stop yours, or add --socket %s",
		                 oled_socket_path(context->oled), SYSTEM_SOCKET);
	else if (panel->flags & OLED_PANEL_DEFAULT)
		print_diagnostic("warning: no panel is configured, so this goes to a virtual "
		                 "stand-in; for a real one, run 'sudo oledctl setup'");
}

int canvas_open(struct canvas *canvas, struct context *context)
{
	const struct options *options = &context->options;
	uint32_t flags = OLED_LAYER_KEPT | (given(context, OPT(NO_WAKE)) ? OLED_LAYER_NO_WAKE : 0);
	struct oled_panel_info panel = {0};
	struct oled_rect rect;
	int r;

	*canvas = (struct canvas){.context = context};
	r = oled_get_panel(context->oled, options->panel, &panel);
	if (r < 0)
		return r;
	rect = given(context, OPT(RECT)) ? options->rect
	                                 : (struct oled_rect){0, 0, panel.width, panel.height};
	r = oled_layer_create(context->oled, options->panel,
	                      options->layer ? options->layer : DEFAULT_LAYER, &rect, flags,
	                      &canvas->layer);
	if (r < 0)
		return r;
	warn_of_destination(context, &panel);
	if (rect.x >= panel.width || rect.y >= panel.height || rect.x + rect.width <= 0 ||
	    rect.y + rect.height <= 0)
		print_diagnostic("warning: --rect lies outside the panel, which is %dx%d",
		                 panel.width, panel.height);
	canvas->width = rect.width;
	canvas->height = rect.height;
	canvas->depth = panel.depth;

	oled_layer_set_z(canvas->layer, options->z);
	oled_layer_set_opacity(canvas->layer, options->opacity);
	oled_layer_set_timeout(canvas->layer, options->timeout_ms);
	if (given(context, OPT(NO_ANTIALIAS)))
		oled_layer_set_antialias(canvas->layer, false);
	canvas_blank(canvas);
	return 0;
}

void canvas_blank(struct canvas *canvas)
{
	oled_clear(canvas->layer, NULL, canvas->context->options.background);
}

/* Text drawn with sudo and then without would overlap, for no reason that shows. */
static void warn_of_duplicate_layer(struct context *context)
{
	struct oled_layer_info *layers;
	struct error command;
	int count = oled_list_layers(context->oled, context->options.panel, &layers), found = 0;

	for (int i = 0; i < count; i++)
		found += (layers[i].flags & OLED_LAYER_KEPT) &&
		         strcmp(layers[i].name, DEFAULT_LAYER) == 0;
	advice_start_oledctl(&command, context, context->options.panel, true);
	if (found > 1)
		print_diagnostic("warning: another user has a layer '" DEFAULT_LAYER
		                 "' too, and both show; to remove them: %s clear --all",
		                 command.message);
	oled_free(layers);
}

int canvas_show(struct canvas *canvas)
{
	const struct options *options = &canvas->context->options;
	int r = oled_commit(canvas->layer, OLED_COMMIT_SHOWN);

	if (r == 0 && !canvas->shown && !options->layer && !(options->given & OPT(RECT)))
		warn_of_duplicate_layer(canvas->context);
	canvas->shown = true;
	return r;
}

int canvas_show_frame(struct canvas *canvas)
{
	int r = canvas_show(canvas);

	if (r == -EIO && !canvas->faulty)
		print_diagnostic("warning: %s", oled_error(canvas->context->oled));
	canvas->faulty = r == -EIO;
	return canvas->faulty ? 0 : r;
}

int canvas_end(struct canvas *canvas)
{
	return canvas->faulty
	               ? oled_wait_shown(canvas->context->oled, canvas->context->options.panel)
	               : 0;
}

struct oled_text_style canvas_text_style(const struct options *options, uint32_t flags)
{
	if (options->given & OPT(NO_ANTIALIAS))
		flags |= OLED_TEXT_NO_ANTIALIAS;
	if (options->given & OPT(NO_WRAP))
		flags &= ~OLED_TEXT_WRAP;
	if (options->size)
		flags &= ~OLED_TEXT_FIT;
	return (struct oled_text_style){
		.font = options->font,
		.lang = options->lang,
		.size = options->size,
		.align = options->align,
		.valign = options->valign,
		.flags = flags,
	};
}

int canvas_measure(const struct canvas *canvas, int width, int height, const char *text,
                   const struct oled_text_style *style, struct oled_text_metrics *metrics)
{
	return oled_measure_text(canvas->context->oled, canvas->context->options.panel, width,
	                         height, text, style, metrics);
}

/* The daemon holds a scrolling line whole, and refuses one that is too long. */
static int shorten_for_scrolling(const struct canvas *canvas, int height, struct plain_text *text,
                                 const struct oled_text_style *style)
{
	for (char *end = text->bytes; (end = strpbrk(end, "\r\n"));)
		*end = ' ';
	for (;;) {
		struct oled_text_metrics metrics;
		int r = canvas_measure(canvas, 0, height, text->bytes, style, &metrics);
		int64_t area = r < 0 ? 0 : (int64_t)metrics.width * metrics.height;

		if (area <= MAX_SCROLL_AREA)
			return r;
		plain_text_shorten(text, (int64_t)text->length * MAX_SCROLL_AREA / area);
	}
}

int canvas_text(struct canvas *canvas, const struct oled_rect *box, struct plain_text *text,
                const struct options *options, uint32_t flags)
{
	struct oled_text_style style = canvas_text_style(options, flags);
	struct oled_scroll scroll = {
		.mode = options->given & OPT(BOUNCE) ? OLED_SCROLL_BOUNCE : OLED_SCROLL_LOOP,
		.speed = options->speed,
		.pause_ms = options->pause_ms,
	};
	int r;

	if (!(options->given & SCROLL_OPTIONS))
		return oled_text(canvas->layer, box, text->bytes, &style, options->color);
	if (options->given & OPT(PAUSE) && options->pause_ms == 0)
		scroll.pause_ms = OLED_SCROLL_NO_PAUSE;
	style.flags &= ~(OLED_TEXT_WRAP | OLED_TEXT_ELLIPSIS);
	/* Fitted to the height alone, too few letters would show at a time to be read. */
	if (style.flags & OLED_TEXT_FIT)
		style.size = CLAMP(box->width / SCROLL_EMS, MIN_SCROLL_CAP, OLED_MAX_FONT_SIZE);
	r = shorten_for_scrolling(canvas, box->height, text, &style);
	return r < 0 ? r
	             : oled_scroll_text(canvas->layer, box, text->bytes, &style, options->color,
	                                &scroll);
}
