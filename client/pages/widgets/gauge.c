/* One number on a dial: a ring, a needle, or the face of a VU meter. */

#include <math.h>
#include <stdio.h>

#include "common/color.h"
#include "common/hash.h"
#include "image/dither.h"
#include "pages/draw/raster.h"
#include "pages/widgets/meter.h"
#include "protocol/rect.h"

#define LEAST_HEIGHT 12
#define LEAST_FRAMED_HEIGHT 44
#define ARC_SWEEP 120 /* degrees either side of upright */
#define NEEDLE_SWEEP 90
#define VU_TOP 3 /* dB at the end of the scale */
#define VU_REFERENCE (-18)
#define VU_RED 0xff3820
#define VU_LIT_RED 0xd02010
#define VU_LIT_INK 0x201408
#define LEAST_LIT_LUMA 150 /* of a face on which those can be read */

enum gauge_style {
	GAUGE_ARC,
	GAUGE_NEEDLE,
	GAUGE_VU,
};

struct gauge_config {
	struct meter_config base;
	enum gauge_style style;
	struct template reference;
};

struct vu_face {
	struct spot pivot;
	double radius, sweep, tick;
};

struct vu_words {
	struct oled_rect box;
	char figure[4];
	char *const *text; /* if it is no figure */
	int size;
	uint32_t color;
};

/* A VU meter as it was last drawn. */
struct vu {
	struct vu_face face;
	struct oled_rect box, needle;
	uint32_t ink, behind; /* a lit face has its own */
	int position;
	struct vu_words words[12];
	int count;
	uint8_t *scale; /* its arcs and ticks, as a raster's pixels */
};

struct gauge {
	struct meter meter;
	double part; /* of the scale, from 0 to 1; NAN if the value is missing */
	struct vu vu;
};

static const struct choice styles[] = {
	{"arc", GAUGE_ARC}, {"needle", GAUGE_NEEDLE}, {"vu", GAUGE_VU}, {0}};

static const struct key keys[] = {
	{"style", &key_choice, offsetof(struct gauge_config, style), .choices = styles},
	{"reference", &key_number, offsetof(struct gauge_config, reference)},
	{0},
};

/* The needle of a VU meter follows the voltage, which crowds the low figures together. */
static double vu_part(double decibels)
{
	return pow(10, (decibels - VU_TOP) / 20);
}

static bool update(struct widget *widget, const struct lookup *lookup)
{
	const struct gauge_config *config = (const struct gauge_config *)widget->config;
	struct gauge *gauge = (struct gauge *)widget;
	struct meter *meter = &gauge->meter;

	meter->always_reads = config->style != GAUGE_VU;
	meter->never_reads = config->style == GAUGE_VU;
	if (!meter_update(widget, lookup))
		return false;
	gauge->part = range_part(&meter->range, meter->number);
	if (config->style == GAUGE_VU)
		gauge->part = vu_part(meter->number -
		                      (config->reference.line
		                               ? template_number(&config->reference,
		                                                 &widget->config->value, lookup)
		                               : VU_REFERENCE));
	gauge->part = isnan(meter->number) || isnan(gauge->part) ? NAN : MIN(gauge->part, 1);
	return true;
}

static void destroy(struct widget *widget)
{
	free(((struct gauge *)widget)->vu.scale);
	meter_destroy(widget);
}

static void measure(struct widget *widget, struct layout_node *node)
{
	node->least_height = LEAST_HEIGHT;
}

/* In quarters of a pixel. */
static int position_of(const struct gauge *gauge)
{
	return isnan(gauge->part) ? -1
	                          : part_level(gauge->part, 4 * gauge->meter.base.node.box.width);
}

static uint64_t hash(struct widget *widget, uint64_t hash)
{
	const struct gauge *gauge = (struct gauge *)widget;
	enum gauge_style style = ((const struct gauge_config *)widget->config)->style;
	int look[] = {style, style == GAUGE_VU && widget->alone ? -2 : position_of(gauge)};

	return hash_text(hash_bytes(hash, look, sizeof(look)), gauge->meter.label);
}

/* The largest size at which `text` fits. A percentage gets the room of the widest. */
static int fitting_size(struct meter *meter, const char *text, int width, int height)
{
	struct pen *pen = &meter->base.pen;
	int size = pen_size_for(pen, height);

	if (meter->percent && text == meter->base.text)
		text = WIDEST_PERCENTAGE;
	while (!pen->style.size && size > SMALLEST_SIZE && pen_text_width(pen, size, text) > width)
		size--;
	return size;
}

static void draw_words(struct pen *pen, const char *text, int size, struct oled_rect box,
                       enum oled_align align, uint32_t color)
{
	struct oled_text_style style = pen_text_style(pen, size);

	style.align = align;
	style.flags |= OLED_TEXT_ELLIPSIS;
	if (*text && box.width > 0 && box.height > 0)
		oled_text(pen->surface->layer, &box, text, &style, color);
}

static void draw_fitted(struct meter *meter, const char *text, struct oled_rect box,
                        enum oled_align align, uint32_t color)
{
	struct pen *pen = &meter->base.pen;
	int size = fitting_size(meter, text, box.width, box.height);

	if (text == meter->base.text)
		meter->base.clipped = pen_text_width(pen, size, text) > box.width;
	draw_words(pen, text, size, box, align, color);
}

static void draw_tick(struct raster *raster, struct spot centre, double from, double to,
                      double angle, uint32_t color)
{
	double width = MAX(raster->pen->zoom, 1);

	raster_line(raster, spot_at_angle(centre, from, angle), spot_at_angle(centre, to, angle),
	            width, width, color);
}

static void draw_round_arc(struct raster *raster, struct spot centre, double radius, double width,
                           double end, uint32_t color)
{
	struct spot first = spot_at_angle(centre, radius, -ARC_SWEEP),
		    last = spot_at_angle(centre, radius, end);

	raster_arc(raster, centre, radius, width, -ARC_SWEEP, end, color);
	raster_line(raster, first, first, width, width, color);
	raster_line(raster, last, last, width, width, color);
}

static void draw_ring(const struct gauge *gauge, struct raster *raster, struct spot centre,
                      double radius)
{
	const struct pen *pen = raster->pen;
	double width = MAX(round(radius / 5), 2), middle = radius - width / 2;
	double end = (2 * gauge->part - 1) * ARC_SWEEP;

	if (pen_is_smooth(pen)) {
		/* Opaque, since the round ends overlap the arcs. */
		draw_round_arc(raster, centre, middle, width * 0.8, ARC_SWEEP,
		               color_mix(pen->behind & OLED_WHITE, pen->ink, TRACK_ALPHA, 255));
		if (gauge->part > 0)
			draw_round_arc(raster, centre, middle, width * 0.8, end, pen->ink);
		return;
	}
	if (raster->sharp)
		raster_arc(raster, centre, radius - 0.5, 1, -ARC_SWEEP, ARC_SWEEP, pen->ink);
	else
		raster_arc(raster, centre, middle, width, -ARC_SWEEP, ARC_SWEEP,
		           pen_faded(pen, TRACK_ALPHA));
	if (gauge->part > 0)
		raster_arc(raster, centre, middle, width + raster->sharp * 0.5, -ARC_SWEEP, end,
		           pen->ink);
}

static void draw_needle(const struct gauge *gauge, struct raster *raster, struct spot centre,
                        double radius)
{
	const struct pen *pen = raster->pen;
	int ticks = radius >= 24 ? 10 : 4;
	double hub = MAX(radius / 5, 3), angle = (2 * gauge->part - 1) * NEEDLE_SWEEP;

	raster_arc(raster, centre, radius - 0.5, 1, -NEEDLE_SWEEP - 1, NEEDLE_SWEEP + 1,
	           pen_dimmed(pen));
	/* On one bit, a tick at the very end would look like a foot. */
	for (int i = raster->sharp; i <= ticks - raster->sharp; i++)
		draw_tick(raster, centre, radius - 1,
		          radius - 1 - MAX(radius / (2 * i % ticks ? 12 : 6), 1.5),
		          (2.0 * i / ticks - 1) * NEEDLE_SWEEP, pen_dimmed(pen));
	if (!isnan(angle))
		raster_line(raster, centre, spot_at_angle(centre, radius * 0.88 - 1, angle),
		            raster->sharp && radius < 24 ? 1 : hub / 2, 1, pen->ink);
	raster_line(raster, centre, centre, hub, hub, pen->ink);
}

/* The words stand in the dial or below it, or on its right in a wide box. */
static void draw_dial(struct gauge *gauge, struct oled_rect box, bool ring)
{
	struct meter *meter = &gauge->meter;
	struct pen *pen = &meter->base.pen;
	const char *label = meter->label, *reading = meter->base.text;
	bool has_words = *label || *reading;
	bool beside = has_words && box.width >= box.height * ((ring ? 2 : 3) + (box.height >= 40));
	bool has_line = !beside && (ring ? *label : has_words);
	int line = has_line ? CLAMP(MIN(box.height, box.width) / (ring ? 6 : 4), 8,
	                            zoomed(pen->zoom, 20))
	                    : 0;
	double depth = ring ? 1.52 + 0.02 * pen_is_smooth(pen) : 1.1; /* of the dial, in radii */
	int radius = (int)MIN((box.height - line - 1) / depth,
	                      (beside ? box.width / 2 : box.width) / 2.0 - 0.5);
	int height = (int)(radius * depth) + 1 + !ring, gap = 2 + radius / 6;
	struct oled_rect dial, words;
	struct raster raster;

	box = pen_align(pen, box, beside ? MIN(box.width, 5 * radius) : box.width,
	                beside ? box.height : height + line);
	dial = align_in(box, 2 * radius + 1, height, beside ? OLED_ALIGN_LEFT : OLED_ALIGN_CENTER,
	                beside ? OLED_VALIGN_MIDDLE : OLED_VALIGN_TOP);
	if (radius >= 4 && raster_begin(&raster, pen, dial)) {
		(ring ? draw_ring : draw_needle)(
			gauge, &raster, (struct spot){radius + 0.5, radius + 0.5}, radius + 0.5);
		raster_end(&raster);
	}
	if (beside) {
		int top = *label && *reading ? box.height * 2 / 5 : *label ? box.height : 0;

		words = (struct oled_rect){box.x + dial.width + gap, box.y,
		                           box.width - dial.width - gap, top};
		draw_fitted(meter, label, words, OLED_ALIGN_LEFT, pen_dimmed(pen));
		words.y += top;
		words.height = box.height - top;
		draw_fitted(meter, reading, words, OLED_ALIGN_LEFT, pen_lightened(pen));
		return;
	}
	words = (struct oled_rect){box.x, box.y + box.height - line, box.width, line};
	if (ring) {
		draw_fitted(meter, label, words, OLED_ALIGN_CENTER, pen_dimmed(pen));
		words = align_in(dial, radius * 4 / 3, MAX(radius * 2 / 3, 7), OLED_ALIGN_CENTER,
		                 0);
		words.y = dial.y + radius * 11 / 10 - words.height / 2;
		draw_fitted(meter, reading, words, OLED_ALIGN_CENTER, pen_lightened(pen));
	} else {
		char both[2 * TEMPLATE_TEXT_SIZE];
		int size;

		snprintf(both, sizeof(both), "%s %s", label,
		         meter->percent ? WIDEST_PERCENTAGE : reading);
		size = fitting_size(meter, both + !*label, words.width, line);
		snprintf(both, sizeof(both), "%s%s%s", label, *label && *reading ? " " : "",
		         reading);
		if (*reading && (size < MIN(line, READABLE_SIZE) ||
		                 pen_text_width(pen, size, both) > words.width))
			draw_fitted(meter, reading, words, OLED_ALIGN_CENTER, pen->ink);
		else
			draw_words(pen, both, size, words, OLED_ALIGN_CENTER, pen->ink);
	}
}

static double vu_angle(const struct vu_face *face, double part)
{
	return (2 * part - 1) * face->sweep;
}

/* The figures that matter most come first, and one that would touch another is left out. */
static void place_vu_figures(struct pen *pen, struct vu *vu, int size, uint32_t red)
{
	static const int marks[] = {0, -20, 3, -10, -5, -3, -7, -1, 1};
	const struct vu_face *face = &vu->face;
	int height = pen_line_height(pen, size), gap = MAX(size / 2, 4);

	for (size_t i = 0; i < ARRAY_SIZE(marks); i++) {
		struct spot at =
			spot_at_angle(face->pivot, face->radius + face->tick + 1 + height / 2.0,
		                      vu_angle(face, vu_part(marks[i])));
		struct vu_words *words = &vu->words[vu->count], *other = vu->words;
		int width, x;

		*words = (struct vu_words){.size = size, .color = marks[i] > 0 ? red : vu->ink};
		snprintf(words->figure, sizeof(words->figure), marks[i] == VU_TOP ? "+%d" : "%d",
		         abs(marks[i]));
		width = pen_text_width(pen, size, words->figure);
		x = vu->box.x + CLAMP((int)lround(at.x - width / 2.0), 0, vu->box.width - width);
		words->box = (struct oled_rect){x, vu->box.y + (int)lround(at.y - height / 2.0),
		                                width, height};
		while (other < words && (x >= other->box.x + other->box.width + gap ||
		                         x + width + gap <= other->box.x))
			other++;
		vu->count += other == words;
	}
}

static void place_vu_words(struct gauge *gauge, char *const *field, struct oled_rect room,
                           enum oled_align align, uint32_t color)
{
	const char *text = *field;
	int size = fitting_size(&gauge->meter, text, room.width, room.height);
	int width = pen_text_width(&gauge->meter.base.pen, size, text);

	if (text == gauge->meter.base.text)
		gauge->meter.base.clipped = width > room.width;
	gauge->vu.words[gauge->vu.count++] = (struct vu_words){
		align_in(room, width, room.height, align, 0), "", field, size, color};
}

/* Of straight pieces, which cost the daemon far less than a rounded rectangle. */
static void draw_frame(const struct pen *pen, struct oled_rect box)
{
	uint32_t color = pen_dimmed(pen);

	for (int far = 0; far < 2; far++) {
		pen_fill(pen, box.x + 2, box.y + far * (box.height - 1), box.width - 4, 1, color);
		pen_fill(pen, box.x + far * (box.width - 1), box.y + 2, 1, box.height - 4, color);
		pen_fill(pen, box.x + 1 + far * (box.width - 3), box.y + 1, 1, 1, color);
		pen_fill(pen, box.x + 1 + far * (box.width - 3), box.y + box.height - 2, 1, 1,
		         color);
	}
}

static void draw_vu_scale(struct raster *raster, const struct vu_face *face, uint32_t ink,
                          uint32_t red)
{
	static const int ticks[] = {-20, -10, -7, -5, -3, -2, -1, 0, 1, 2, 3};
	double zero = vu_angle(face, vu_part(0));

	raster_arc(raster, face->pivot, face->radius, MAX(raster->pen->zoom, 1),
	           vu_angle(face, vu_part(ticks[0])), zero, ink);
	raster_arc(raster, face->pivot, face->radius - face->tick / 2 + 0.5, face->tick, zero,
	           face->sweep, red);
	for (size_t i = 0; i < ARRAY_SIZE(ticks); i++)
		draw_tick(raster, face->pivot, face->radius, face->radius + face->tick - 0.5,
		          vu_angle(face, vu_part(ticks[i])), ticks[i] > 0 ? red : ink);
}

/* Grows `area` until it cuts through no words. */
static struct oled_rect with_whole_words(const struct vu *vu, struct oled_rect area)
{
	for (int i = 0; i < vu->count; i++)
		if (!rect_empty(rect_intersect(area, vu->words[i].box)) &&
		    !rect_contains(area, vu->words[i].box))
			return with_whole_words(vu, rect_union(area, vu->words[i].box));
	return area;
}

/* Draws the needle, and the face: all of it, or else where the needle was and is. */
static void draw_vu_needle(struct gauge *gauge, bool all)
{
	struct pen *pen = &gauge->meter.base.pen;
	struct vu *vu = &gauge->vu;
	const struct vu_face *face = &vu->face;
	struct oled_rect box = vu->box, before = vu->needle, area, part;
	/* With no signal, it rests at its stop. */
	double angle = vu_angle(face, fmax(gauge->part, 0));
	struct spot tip = spot_at_angle(face->pivot, face->radius + face->tick, angle);
	double foot = face->pivot.x + MAX(face->pivot.y - box.height, 0) * tan(angle * M_PI / 180);
	int width = zoomed(pen->zoom, 2);
	struct raster raster;

	vu->position = position_of(gauge);
	vu->needle = (struct oled_rect){
		box.x + (int)MIN(tip.x, foot) - 1 - width, box.y + (int)tip.y + 1 - width,
		(int)fabs(tip.x - foot) + 4 + 2 * width, box.height + width};
	area = with_whole_words(vu,
	                        rect_intersect(all ? box : rect_union(before, vu->needle), box));
	part = rect_intersect(area, box);
	if (!raster_begin(&raster, pen, part))
		return;
	if (!all)
		oled_clear(pen->surface->layer, &area, vu->behind);
	for (const struct vu_words *words = vu->words; words < vu->words + vu->count; words++)
		if (all || rect_contains(area, words->box))
			draw_words(pen, words->text ? *words->text : words->figure, words->size,
			           words->box, OLED_ALIGN_LEFT, words->color);
	for (int y = 0; y < part.height; y++)
		memcpy(raster.rgba + (size_t)y * part.width * 4,
		       vu->scale + ((size_t)(part.y - box.y + y) * box.width + part.x - box.x) * 4,
		       (size_t)part.width * 4);
	raster_line(&raster,
	            (struct spot){face->pivot.x + box.x - part.x, face->pivot.y + box.y - part.y},
	            (struct spot){tip.x + box.x - part.x, tip.y + box.y - part.y},
	            raster.sharp ? 1 : width, width / 2.0, vu->ink);
	raster_end(&raster);
}

static void draw_vu(struct gauge *gauge, struct oled_rect box)
{
	static char *const legend_text = "VU";
	struct pen *pen = &gauge->meter.base.pen;
	bool lit = pen_is_smooth(pen) && background_luma(pen->ink) >= LEAST_LIT_LUMA;
	uint32_t ink = lit ? VU_LIT_INK : pen->ink;
	uint32_t red = lit ? VU_LIT_RED : pen->surface->depth > 8 ? VU_RED : ink;
	struct vu_face face = {0};
	struct raster raster;
	double top, half;
	int size, legend;

	box = pen_align(pen, box, MIN(box.width, box.height * 3),
	                MIN(box.height, box.width * 3 / 4));
	if (lit) {
		int edge = MIN(zoomed(pen->zoom, 5), box.height / 12);

		pen_fill_round(pen, box, edge, pen->ink);
		box = (struct oled_rect){box.x + edge, box.y + edge, box.width - 2 * edge,
		                         box.height - edge - edge / 2};
	} else if (box.height >= LEAST_FRAMED_HEIGHT && box.width >= 2 * LEAST_FRAMED_HEIGHT) {
		draw_frame(pen, box);
		box = (struct oled_rect){box.x + 3, box.y + 4, box.width - 6, box.height - 5};
	}
	size = box.height >= 24 ? CLAMP(MIN(box.width / 14, box.height / 6),
	                                lit && box.height >= 40 ? LEAST_SMOOTH_SIZE : SMALLEST_SIZE,
	                                zoomed(pen->zoom, 16))
	                        : 0;
	face.tick = MAX(box.height / 16, 2);
	top = (size ? pen_line_height(pen, size) + 1 : 0) + face.tick + 0.5;
	half = box.width * (lit ? 0.41 : 0.44) - 1;
	/* The pivot lies below the window, as in the real meter. */
	face.radius = MAX((box.height - top) * 1.2, half * (box.height < 40 ? 2 : 1.5));
	face.sweep = asin(half / face.radius) * 180 / M_PI;
	face.pivot = (struct spot){box.width / 2.0, top + face.radius};
	free(gauge->vu.scale);
	gauge->vu = (struct vu){face, box, .ink = ink, .behind = lit ? pen->ink : pen->behind};
	if (box.width < 16 || !raster_begin(&raster, pen, box))
		return;
	draw_vu_scale(&raster, &face, ink, red);
	gauge->vu.scale = raster.rgba;
	if (size)
		place_vu_figures(pen, &gauge->vu, size, red);
	legend = CLAMP((int)(box.height - top) / 3, 7, zoomed(pen->zoom, 12 + 6 * !lit));
	if (box.height - top >= (*gauge->meter.label ? 40 : 12))
		place_vu_words(gauge, &legend_text,
		               (struct oled_rect){box.x + box.width / 4,
		                                  box.y + (int)(top + box.height - legend) / 2,
		                                  box.width / 2, legend},
		               OLED_ALIGN_CENTER,
		               lit ? color_mix(ink, pen->ink, 1, 3) : pen_dimmed(pen));
	/* The needle seldom reaches the lower corners. */
	place_vu_words(gauge, &gauge->meter.label,
	               align_in(box, box.width / 3, legend, OLED_ALIGN_LEFT, OLED_VALIGN_BOTTOM),
	               OLED_ALIGN_LEFT, ink);
	place_vu_words(gauge, &gauge->meter.base.text,
	               align_in(box, box.width / 3, legend, OLED_ALIGN_RIGHT, OLED_VALIGN_BOTTOM),
	               OLED_ALIGN_RIGHT, ink);
	draw_vu_needle(gauge, true);
}

static bool redraw(struct widget *widget)
{
	struct gauge *gauge = (struct gauge *)widget;

	if (((const struct gauge_config *)widget->config)->style != GAUGE_VU || !gauge->vu.scale ||
	    gauge->vu.position == position_of(gauge))
		return false;
	draw_vu_needle(gauge, false);
	return true;
}

static void draw(struct widget *widget, struct oled_rect box)
{
	enum gauge_style style = ((const struct gauge_config *)widget->config)->style;

	if (style == GAUGE_VU)
		draw_vu((struct gauge *)widget, box);
	else
		draw_dial((struct gauge *)widget, box, style == GAUGE_ARC);
}

const struct widget_type gauge_widget = {
	.name = "gauge",
	.keys = {value_keys, meter_keys, WIDGET_KEYS, font_keys, range_keys, keys},
	.config_size = sizeof(struct gauge_config),
	.size = sizeof(struct gauge),
	.destroy = destroy,
	.update = update,
	.measure = measure,
	.hash = hash,
	.draw = draw,
	.redraw = redraw,
};
