#include <stdio.h>
#include <string.h>

#include "common/hash.h"
#include "common/utf8.h"
#include "pages/draw/icon.h"
#include "pages/widgets/widget.h"
#include "protocol/rect.h"

#define WRAPPED (OLED_TEXT_WRAP | OLED_TEXT_FIT | OLED_TEXT_ELLIPSIS)
#define DIGITS "0123456789"
#define LEAST_READOUT_SIZE 16
#define LEAST_ALERT_HEIGHT 24
#define READOUT_EMS 5 /* about the width of -00.000, in heights of its digits */
#define READOUT_SIZE 64
#define SCROLL_EMS 6            /* with fewer letters in view, a moving line cannot be read */
#define MAX_SCROLL_AREA 1000000 /* half the daemon's limit, as ink may pass the line */

enum overflow {
	OVERFLOW_SCROLL,
	OVERFLOW_BOUNCE,
	OVERFLOW_SHRINK,
	OVERFLOW_WRAP,
	OVERFLOW_ELLIPSIS,
};

struct text_config {
	struct widget_config base;
	enum overflow overflow;
	int speed, pause_ms;
};

struct text {
	struct widget base;
	int size;
	bool too_wide, too_high;
	int places,
		decimals; /* the most that a readout has had, before its point and from there on */
	char sign;        /* that it has had, or 0 */
	char widest[READOUT_SIZE]; /* the readout with all of those; empty if the text is none */
	int lead;                  /* the length of its sign and places, in the text as it is */
	bool may_scroll;           /* it is among the first OLED_MAX_SCROLLERS that are too wide */
};

static const struct choice overflows[] = {
	{"scroll", OVERFLOW_SCROLL}, {"bounce", OVERFLOW_BOUNCE},     {"shrink", OVERFLOW_SHRINK},
	{"wrap", OVERFLOW_WRAP},     {"ellipsis", OVERFLOW_ELLIPSIS}, {0},
};

static int read_pause(const struct key_input *input, void *field, struct error *error)
{
	int *pause = field, r = key_milliseconds.read(input, pause, error);

	if (*pause == 0)
		*pause = OLED_SCROLL_NO_PAUSE;
	return r;
}

static const struct key_type key_pause = {read_pause, INI_PLAIN};

static const struct key keys[] = {
	{"overflow", &key_choice, offsetof(struct text_config, overflow), .choices = overflows},
	{"speed", &key_int, offsetof(struct text_config, speed), 1, OLED_MAX_SCROLL_SPEED},
	{"pause", &key_pause, offsetof(struct text_config, pause_ms)},
	{0},
};

static const struct text_config *config_of(const struct widget *widget)
{
	return (const struct text_config *)widget->config;
}

static bool wraps(const struct widget *widget)
{
	return config_of(widget)->overflow == OVERFLOW_WRAP || strchr(widget->text, '\n');
}

static bool scrolls(const struct widget *widget)
{
	return config_of(widget)->overflow <= OVERFLOW_BOUNCE && !wraps(widget);
}

static bool is_figure(const char *text)
{
	return *text && !text[strspn(text, "0123456789:.%+- °CF")];
}

/* A readout is a changing number, with or without a unit. It keeps the room of the widest that it
 * has been, so that its size and the places of its digits stay. */
static void measure_readout(struct text *text, bool width_sets_size)
{
	const char *start = text->base.text, *sign = start + strspn(start, " ");
	const char *digits = sign + (*sign == '-' || *sign == '+');
	const char *point = digits + strspn(digits, DIGITS), *unit = point;
	const struct template *value = &text->base.config->value;
	const char *format = value->count ? value->parts->format : NULL;
	bool padded = format && strspn(format + (*format == '+'), DIGITS), reserves;
	char *out = text->widest;

	if (*point && strchr(".,", *point) && strspn(point + 1, DIGITS))
		unit += 1 + strspn(point + 1, DIGITS);
	*out = '\0';
	if (point == digits || strpbrk(unit, DIGITS "\n") || strlen(unit) > 8 ||
	    unit - start > 20 || template_literal(value))
		return;
	/* A format's width, as in {v:7.3f}, has made room for a minus. Without one, a large reading
	 * with three decimals, as of an instrument, gets room for -00 from the start. */
	reserves = width_sets_size && !padded && unit - point > 3;
	if (*sign == '+' || (!padded && !text->sign && (*sign == '-' || reserves)))
		text->sign = *sign == '+' ? '+' : '-';
	if (padded)
		text->places = MAX(text->places, point - start - !!text->sign);
	text->places = MAX(text->places, MAX(point - digits, reserves ? 2 : 0));
	text->decimals = MAX(text->decimals, unit - point);
	text->lead = (int)(point - start);
	if (text->sign)
		*out++ = text->sign;
	out += sprintf(out, "%0*d", text->places, 0);
	if (text->decimals)
		out += sprintf(out, ".%0*d", text->decimals - 1, 0);
	memcpy(out, unit, strlen(unit) + 1);
}

static bool update(struct widget *widget, const struct lookup *lookup)
{
	if (!widget_update_text(widget, lookup))
		return false;
	measure_readout((struct text *)widget, false);
	return true;
}

/* Small numbers and those of a table go by their alignment alone. */
static bool is_readout(const struct widget *widget)
{
	return *((const struct text *)widget)->widest &&
	       (widget->node.fixed_size ? widget->node.font_size : widget->node.box.height - 1) >=
	               LEAST_READOUT_SIZE &&
	       !wraps(widget) && !widget->node.above && !widget->node.below;
}

static int width_at(struct layout_node *node, int size)
{
	struct widget *widget = CONTAINER_OF(node, struct widget, node);

	return (widget->icon ? icon_advance(&widget->pen, size) : 0) +
	       pen_text_width(&widget->pen, size,
	                      is_readout(widget) ? ((struct text *)widget)->widest : widget->text);
}

static int largest_size(struct layout_node *node)
{
	struct widget *widget = CONTAINER_OF(node, struct widget, node);
	struct pen *pen = &widget->pen;
	struct oled_text_style style;

	measure_readout((struct text *)widget, node->box.height * READOUT_EMS > node->box.width);
	/* In a narrow, high table, one large cell would leave the others no room. */
	if (pen_is_smooth(pen) && (node->above || node->below))
		return pen_size_for(pen, MIN(node->box.height, pen->surface->width / 6));
	if (widget->icon || node->box.height <= 16 || !is_figure(widget->text))
		return pen_size_for(pen, node->box.height);
	/* Digits reach neither end of a line's height, so a clock can be larger than words. */
	style = pen_text_style(pen, pen->style.max_size ? pen->style.max_size : OLED_MAX_FONT_SIZE);
	style.flags |= OLED_TEXT_FIT;
	return surface_measure(pen->surface, &style, widget->text, node->box.height).size;
}

static int smallest_size(struct layout_node *node, int largest)
{
	const struct widget *widget = CONTAINER_OF(node, struct widget, node);

	if (node->fixed_size || wraps(widget))
		return largest;
	if (config_of(widget)->overflow == OVERFLOW_SHRINK)
		return MIN(largest, SMALLEST_SIZE);
	if (pen_is_smooth(&widget->pen) && !is_figure(widget->text))
		return MIN(largest, pen_least_size(&widget->pen));
	if (largest <= LARGEST_PIXEL_SIZE)
		return scrolls(widget) ? largest : MIN(largest, READABLE_SIZE);
	/* Part of a time or a number is of no use. */
	if (scrolls(widget) && is_figure(widget->text))
		return LARGEST_PIXEL_SIZE;
	return scrolls(widget) ? CLAMP(largest * 3 / 4, LARGEST_PIXEL_SIZE, 14) : READABLE_SIZE;
}

static void measure(struct widget *widget, struct layout_node *node)
{
	static const struct layout_text functions = {largest_size, smallest_size, width_at};
	const char *text = *widget->text ? widget->text : "0";
	int size = widget->pen.style.size;
	int least = widget->context->given_zoom > 0 ? LEAST_SMOOTH_SIZE : SMALLEST_SIZE;

	node->text = &functions;
	node->font_size = size;
	node->fixed_size = size;
	node->keeps_width = config_of(widget)->overflow == OVERFLOW_SHRINK;
	node->cut_size = node->keeps_width || is_figure(text) ? 0 : pen_least_size(&widget->pen);
	node->least_height = pen_measure(&widget->pen, size ? size : least, text).height;
	if (config_of(widget)->overflow == OVERFLOW_WRAP)
		return;
	node->kind = LAYOUT_TEXT;
	node->own_height = size ? node->least_height : 0;
}

/* Wrapped words with an icon, and room to be large. */
static bool is_alert(const struct widget *widget)
{
	return widget->icon && config_of(widget)->overflow == OVERFLOW_WRAP &&
	       !widget->pen.style.size && !widget->pen.style.max_size &&
	       widget->node.box.height >= LEAST_ALERT_HEIGHT;
}

static void arrange(struct widget *widget)
{
	struct text *text = (struct text *)widget;
	struct oled_rect box = widget->node.box;
	struct pen *pen = &widget->pen;
	int size = widget->node.font_size;

	if (rect_empty(box))
		return;
	text->too_wide = width_at(&widget->node, size) > box.width;
	text->may_scroll = text->too_wide && pen->surface->scrollers++ < OLED_MAX_SCROLLERS;
	/* If it has to move anyway, nothing is won by small letters. */
	if (text->too_wide && scrolls(widget) && !widget->node.above && !widget->node.below)
		size = MAX(size, pen_size_for(pen, MIN(box.height, box.width / SCROLL_EMS)));
	if (wraps(widget) && widget->icon && !is_alert(widget))
		size = MIN(size, MAX(box.width / 8, LARGEST_PIXEL_SIZE));
	text->too_high =
		!pen->style.size && pen_measure(pen, size, widget->text).height > box.height;
	text->size = size;
}

static uint64_t hash(struct widget *widget, uint64_t hash)
{
	const struct text *text = (struct text *)widget;
	int plan[] = {text->size,
	              text->too_wide,
	              text->too_high,
	              text->may_scroll,
	              config_of(widget)->overflow,
	              config_of(widget)->speed,
	              config_of(widget)->pause_ms};

	return hash_bytes(hash_text(hash, text->widest), plan, sizeof(plan));
}

static void draw_scrolling(struct widget *widget, struct oled_rect box,
                           const struct oled_text_style *style)
{
	const struct text_config *config = config_of(widget);
	struct measurement whole = surface_measure(widget->pen.surface, style, widget->text, 0);
	int64_t area = (int64_t)whole.width * whole.height;
	struct oled_scroll scroll = {
		.mode = config->overflow == OVERFLOW_BOUNCE ? OLED_SCROLL_BOUNCE : OLED_SCROLL_LOOP,
		.speed = config->speed,
		.pause_ms = config->pause_ms,
	};
	size_t length = strlen(widget->text);
	char text[TEMPLATE_TEXT_SIZE];

	if (area > MAX_SCROLL_AREA)
		length = utf8_complete_length(widget->text,
		                              (int64_t)length * MAX_SCROLL_AREA / area);
	memcpy(text, widget->text, length);
	text[length] = '\0';
	oled_scroll_text(widget->pen.surface->layer, &box, text, style, widget->pen.ink, &scroll);
}

/* Each of the next three returns the part of the box that is left for the words. */
static struct oled_rect draw_alert_icon(struct widget *widget, struct oled_rect box,
                                        struct oled_text_style *style)
{
	bool above = box.width * 2 < box.height * 3;
	int side =
		above ? MIN(box.height * 2 / 5, box.width) : MIN(box.height * 3 / 4, box.width / 4);
	int advance = side + side / 6;

	icon_draw(&widget->pen, NULL, widget->icon,
	          align_in(box, side, side, above ? OLED_ALIGN_CENTER : OLED_ALIGN_LEFT,
	                   above ? OLED_VALIGN_TOP : style->valign),
	          side);
	if (!above)
		return (struct oled_rect){box.x + advance, box.y, box.width - advance, box.height};
	if (widget->pen.style.align == ALIGN_UNSET)
		style->align = OLED_ALIGN_CENTER;
	return (struct oled_rect){box.x, box.y + advance, box.width, box.height - advance};
}

static struct oled_rect draw_icon(struct widget *widget, struct oled_rect box,
                                  const struct oled_text_style *style)
{
	struct pen *pen = &widget->pen;
	int side = icon_side(pen, style->size), advance = icon_advance(pen, style->size);
	int line = MAX(pen_line_height(pen, style->size), side);

	if (box.width <= advance)
		return box;
	if (!wraps(widget))
		box = align_in(box, width_at(&widget->node, style->size), box.height, style->align,
		               OLED_VALIGN_TOP);
	icon_draw(pen, NULL, widget->icon,
	          align_in(box, side, line, OLED_ALIGN_LEFT, style->valign), side);
	return (struct oled_rect){box.x + advance, box.y, box.width - advance, box.height};
}

/* Puts the point where the widest has it. */
static struct oled_rect place_readout(struct text *text, struct oled_rect box,
                                      struct oled_text_style *style)
{
	struct pen *pen = &text->base.pen;
	char own[READOUT_SIZE], widest[READOUT_SIZE];
	int start =
		align_in(box, pen_text_width(pen, text->size, text->widest), 0, style->align, 0).x;

	snprintf(own, sizeof(own), "%.*s", text->lead, text->base.text);
	snprintf(widest, sizeof(widest), "%.*s", text->places + !!text->sign, text->widest);
	start += MAX(pen_text_width(pen, text->size, widest) - pen_text_width(pen, text->size, own),
	             0);
	style->align = OLED_ALIGN_LEFT;
	return (struct oled_rect){start, box.y, box.x + box.width - start, box.height};
}

static void draw(struct widget *widget, struct oled_rect box)
{
	struct text *text = (struct text *)widget;
	struct pen *pen = &widget->pen;
	struct oled_text_style style = pen_text_style(pen, text->size);
	struct oled_text_metrics metrics;

	style.align = pen->style.align == ALIGN_UNSET ? OLED_ALIGN_START : pen->style.align;
	style.valign = pen->style.valign;
	if (widget->icon)
		box = is_alert(widget) ? draw_alert_icon(widget, box, &style)
		                       : draw_icon(widget, box, &style);
	if (is_readout(widget) && !text->too_wide)
		box = place_readout(text, box, &style);
	widget->clipped = false;
	/* Too high for its box, text is left to the daemon to fit. */
	if (text->too_high)
		style.flags |= OLED_TEXT_FIT;
	if (wraps(widget))
		style.flags |= pen->style.size ? WRAPPED & ~OLED_TEXT_FIT : WRAPPED;
	if (text->may_scroll && scrolls(widget)) {
		draw_scrolling(widget, box, &style);
		return;
	}
	if (text->too_wide)
		style.flags |= OLED_TEXT_ELLIPSIS;
	widget->clipped = text->too_wide && !wraps(widget);
	if (wraps(widget) && oled_measure_text(pen->surface->oled, pen->surface->panel, box.width,
	                                       box.height, widget->text, &style, &metrics) == 0)
		widget->clipped = metrics.truncated;
	oled_text(pen->surface->layer, &box, widget->text, &style, pen->ink);
}

const struct widget_type text_widget = {
	.name = "text",
	.keys = {value_keys, caption_keys, WIDGET_KEYS, font_keys, keys},
	.config_size = sizeof(struct text_config),
	.size = sizeof(struct text),
	.update = update,
	.measure = measure,
	.arrange = arrange,
	.hash = hash,
	.draw = draw,
};
