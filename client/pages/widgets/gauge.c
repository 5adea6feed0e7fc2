/* One number on a dial: a ring, a needle, or the face of a VU meter. */

#include <math.h>
#include <stdio.h>

#include "common/hash.h"
#include "pages/draw/raster.h"
#include "pages/widgets/meter.h"

#define LEAST_HEIGHT 12
#define LEAST_FRAMED_HEIGHT 44
#define ARC_SWEEP 120 /* degrees either side of upright */
#define NEEDLE_SWEEP 90
#define VU_TOP 3 /* dB at the end of the scale */
#define VU_REFERENCE (-18)
#define VU_RED 0xff3820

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

struct gauge {
	struct meter meter;
	double part;    /* of the scale, from 0 to 1; NAN if the value is missing */
	uint8_t *scale; /* a VU's arcs and ticks, as a raster's pixels */
	uint64_t scale_hash;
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
	free(((struct gauge *)widget)->scale);
	meter_destroy(widget);
}

static void measure(struct widget *widget, struct layout_node *node)
{
	node->least_height = LEAST_HEIGHT;
}

static uint64_t hash(struct widget *widget, uint64_t hash)
{
	const struct gauge *gauge = (struct gauge *)widget;
	int look[] = {((const struct gauge_config *)widget->config)->style,
	              isnan(gauge->part) ? -1
	                                 : part_level(gauge->part, 4 * widget->node.box.width)};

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
	raster_line(raster, spot_at_angle(centre, from, angle), spot_at_angle(centre, to, angle), 1,
	            1, color);
}

static void draw_ring(const struct gauge *gauge, struct raster *raster, struct spot centre,
                      double radius)
{
	const struct pen *pen = raster->pen;
	double width = MAX(round(radius / 5), 2), middle = radius - width / 2;
	double end = (2 * gauge->part - 1) * ARC_SWEEP;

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
	int line = has_line ? CLAMP(MIN(box.height, box.width) / (ring ? 6 : 4), 8, 20) : 0;
	double depth = ring ? 1.52 : 1.1; /* of the dial, in radii */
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
		draw_fitted(meter, reading, words, OLED_ALIGN_LEFT, pen->ink);
		return;
	}
	words = (struct oled_rect){box.x, box.y + box.height - line, box.width, line};
	if (ring) {
		draw_fitted(meter, label, words, OLED_ALIGN_CENTER, pen_dimmed(pen));
		words = align_in(dial, radius * 4 / 3, MAX(radius * 2 / 3, 7), OLED_ALIGN_CENTER,
		                 0);
		words.y = dial.y + radius * 11 / 10 - words.height / 2;
		draw_fitted(meter, reading, words, OLED_ALIGN_CENTER, pen->ink);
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

struct vu_face {
	struct spot pivot;
	double radius, sweep, tick;
};

static double vu_angle(const struct vu_face *face, double part)
{
	return (2 * part - 1) * face->sweep;
}

/* The figures that matter most come first, and one that would touch another is left out. */
static void draw_vu_figures(struct pen *pen, const struct vu_face *face, struct oled_rect box,
                            int size, uint32_t red)
{
	static const int marks[] = {0, -20, 3, -10, -5, -3, -7, -1, 1};
	int height = pen_line_height(pen, size), taken[ARRAY_SIZE(marks)][2];
	int gap = MAX(size / 2, 4);
	size_t count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(marks); i++) {
		struct spot at =
			spot_at_angle(face->pivot, face->radius + face->tick + 1 + height / 2.0,
		                      vu_angle(face, vu_part(marks[i])));
		size_t other = 0;
		char text[8];
		int width, x;

		snprintf(text, sizeof(text), marks[i] == VU_TOP ? "+%d" : "%d", abs(marks[i]));
		width = pen_text_width(pen, size, text);
		x = CLAMP((int)lround(at.x - width / 2.0), 0, box.width - width);
		while (other < count &&
		       (x >= taken[other][1] + gap || x + width + gap <= taken[other][0]))
			other++;
		if (other < count)
			continue;
		taken[count][0] = x;
		taken[count++][1] = x + width;
		draw_words(pen, text, size,
		           (struct oled_rect){box.x + x, box.y + (int)lround(at.y - height / 2.0),
		                              width, height},
		           OLED_ALIGN_LEFT, marks[i] > 0 ? red : pen->ink);
	}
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

/* Only the needle moves, so this is worked out once and then copied. */
static void draw_vu_scale(struct gauge *gauge, struct raster *raster, const struct vu_face *face,
                          uint32_t red)
{
	static const int ticks[] = {-20, -10, -7, -5, -3, -2, -1, 0, 1, 2, 3};
	const struct pen *pen = raster->pen;
	size_t size = (size_t)raster->box.width * raster->box.height * 4;
	uint64_t hash = pen_hash(pen, hash_bytes(size + pen->surface->depth, face, sizeof(*face)));
	double zero = vu_angle(face, vu_part(0));

	if (gauge->scale && hash == gauge->scale_hash) {
		memcpy(raster->rgba, gauge->scale, size);
		return;
	}
	raster_arc(raster, face->pivot, face->radius, 1, vu_angle(face, vu_part(ticks[0])), zero,
	           pen->ink);
	raster_arc(raster, face->pivot, face->radius - face->tick / 2 + 0.5, face->tick, zero,
	           face->sweep, red);
	for (size_t i = 0; i < ARRAY_SIZE(ticks); i++)
		draw_tick(raster, face->pivot, face->radius, face->radius + face->tick - 0.5,
		          vu_angle(face, vu_part(ticks[i])), ticks[i] > 0 ? red : pen->ink);
	free(gauge->scale);
	gauge->scale = malloc(size);
	gauge->scale_hash = hash;
	if (gauge->scale)
		memcpy(gauge->scale, raster->rgba, size);
}

static void draw_vu(struct gauge *gauge, struct oled_rect box)
{
	struct pen *pen = &gauge->meter.base.pen;
	uint32_t red = pen->surface->depth > 8 ? VU_RED : pen->ink;
	struct vu_face face = {0};
	struct raster raster;
	double top, half;
	int size, legend;

	box = pen_align(pen, box, MIN(box.width, box.height * 3),
	                MIN(box.height, box.width * 3 / 4));
	if (box.height >= LEAST_FRAMED_HEIGHT && box.width >= 2 * LEAST_FRAMED_HEIGHT) {
		draw_frame(pen, box);
		box = (struct oled_rect){box.x + 3, box.y + 4, box.width - 6, box.height - 5};
	}
	size = box.height >= 24 ? CLAMP(MIN(box.width / 14, box.height / 6), SMALLEST_SIZE, 16) : 0;
	face.tick = MAX(box.height / 16, 2);
	top = (size ? pen_line_height(pen, size) + 1 : 0) + face.tick + 0.5;
	half = box.width * 0.44 - 1;
	/* The pivot lies below the window, as in the real meter. */
	face.radius = MAX((box.height - top) * 1.2, half * (box.height < 40 ? 2 : 1.5));
	face.sweep = asin(half / face.radius) * 180 / M_PI;
	face.pivot = (struct spot){box.width / 2.0, top + face.radius};
	if (box.width < 16 || !raster_begin(&raster, pen, box))
		return;
	if (size)
		draw_vu_figures(pen, &face, box, size, red);
	legend = CLAMP((int)(box.height - top) / 3, 7, 18);
	if (box.height - top >= (*gauge->meter.label ? 40 : 12))
		draw_fitted(&gauge->meter, "VU",
		            (struct oled_rect){box.x + box.width / 4,
		                               box.y + (int)(top + box.height - legend) / 2,
		                               box.width / 2, legend},
		            OLED_ALIGN_CENTER, pen_dimmed(pen));
	/* The needle reaches neither lower corner. */
	draw_fitted(&gauge->meter, gauge->meter.label,
	            align_in(box, box.width / 3, legend, OLED_ALIGN_LEFT, OLED_VALIGN_BOTTOM),
	            OLED_ALIGN_LEFT, pen->ink);
	draw_fitted(&gauge->meter, gauge->meter.base.text,
	            align_in(box, box.width / 3, legend, OLED_ALIGN_RIGHT, OLED_VALIGN_BOTTOM),
	            OLED_ALIGN_RIGHT, pen->ink);
	draw_vu_scale(gauge, &raster, &face, red);
	/* With no signal, the needle rests at its stop. */
	raster_line(&raster, face.pivot,
	            spot_at_angle(face.pivot, face.radius + face.tick,
	                          vu_angle(&face, fmax(gauge->part, 0))),
	            raster.sharp ? 1 : 2, 1, pen->ink);
	raster_end(&raster);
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
};
