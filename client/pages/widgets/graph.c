#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/hash.h"
#include "pages/draw/history.h"
#include "pages/draw/raster.h"
#include "pages/expression/format.h"
#include "pages/widgets/meter.h"

#define AREA_ALPHA 96
#define SAVE_INTERVAL (300 * USEC_PER_SEC)
#define LEAST_SCALE_HEIGHT 13
/* A sample may come this early or late, so that graphs share the wake-up of the sources. */
#define SAMPLE_SLACK(every) MIN((every) / 4, 200 * USEC_PER_MSEC)

struct graph_config {
	struct meter_config base;
	uint64_t every, span;
	bool keeps_max, scale;
};

struct graph {
	struct meter meter;
	struct history history; /* with no `span`, a step is a sample and a pixel */
	uint64_t sampled_at;    /* 0 before the first */
	uint64_t saved_at;
	float list[VALUE_NUMBERS_MAX];
	int list_count; /* 0 unless the value is a list */
	enum value_unit unit;

	struct range range; /* as drawn */
	char limits[2][24]; /* for `scale`: the highest and the lowest */
	int scale_size, scale_width;
};

static const struct choice samples[] = {{"mean", false}, {"max", true}, {0}};

static const struct key keys[] = {
	{"every", &key_period, offsetof(struct graph_config, every), .flags = KEY_FIXED},
	{"span", &key_period, offsetof(struct graph_config, span), USEC_PER_SEC, 365 * USEC_PER_DAY,
         .flags = KEY_FIXED},
	{"sample", &key_either, offsetof(struct graph_config, keeps_max), .choices = samples,
         .flags = KEY_FIXED},
	{"scale", &key_bool, offsetof(struct graph_config, scale)},
	{0},
};

static const struct graph_config *config_of(const struct graph *graph)
{
	return (const struct graph_config *)graph->meter.base.config;
}

/* Of all that decides its history. */
static uint64_t history_key(const struct graph *graph)
{
	const struct graph_config *config = config_of(graph);
	uint64_t parts[] = {config->span, config->every ?: USEC_PER_SEC, config->keeps_max,
	                    graph->meter.base.item_key};
	const struct widget_config *at = graph->meter.base.config;
	uint64_t key = hash_text(hash_bytes(0, parts, sizeof(parts)), at->value.text);

	/* {item.v} is another value in another list. */
	for (; at; at = at->parent)
		key = hash_text(key, at->each.text);
	return key;
}

static bool is_saved(const struct graph *graph)
{
	return config_of(graph)->span && graph->sampled_at &&
	       graph->meter.base.context->keeps_history;
}

static void create(struct widget *widget)
{
	((struct graph *)widget)->meter.tall_plot = true;
}

static void destroy(struct widget *widget)
{
	struct graph *graph = (struct graph *)widget;

	if (is_saved(graph))
		history_save(&graph->history, history_key(graph));
	meter_destroy(widget);
}

static void resume(struct widget *widget, const struct widget *old)
{
	const struct graph *before = (const struct graph *)old;
	struct graph *graph = (struct graph *)widget;

	if (history_key(before) != history_key(graph) ||
	    !template_equal(&old->config->value, &widget->config->value))
		return;
	graph->history = before->history;
	graph->sampled_at = before->sampled_at;
	graph->saved_at = before->saved_at;
}

static uint64_t sample_span(struct graph *graph, double number, uint64_t now)
{
	const struct graph_config *config = config_of(graph);
	struct history *history = &graph->history;
	uint64_t next;

	if (!graph->sampled_at) {
		history_init(history, config->span, config->every, config->keeps_max, now);
		graph->sampled_at = graph->saved_at = now;
		if (is_saved(graph))
			history_load(history, history_key(graph));
	}
	next = history_add(history, number, now);
	for (int i = 0; graph->meter.base.context->is_preview && i < history->length; i++) {
		double age = (double)(history->length - 1 - i) / history->length;
		double swing = template_literal(&config->base.base.min) ? 0.1 : 0.6;

		history->steps[i] = (float)(history->reading *
		                            (1 + swing * (sin(9 * age) - 0.4 * sin(23 * age))));
	}
	if (is_saved(graph) && now - graph->saved_at >= SAVE_INTERVAL) {
		graph->saved_at = now;
		history_start_saving(history, history_key(graph));
	}
	return next + SAMPLE_SLACK(history->step);
}

static uint64_t sample(struct widget *widget, const struct lookup *lookup, uint64_t now)
{
	struct graph *graph = (struct graph *)widget;
	uint64_t every = config_of(graph)->every ?: USEC_PER_SEC, slack = SAMPLE_SLACK(every);
	uint64_t due = graph->sampled_at + every;
	float *steps = graph->history.steps;
	double number;

	if (graph->list_count)
		return CLOCK_NEVER;
	if (!config_of(graph)->span && graph->sampled_at && now + slack < due)
		return due + slack;
	number = template_number(&widget->config->value, range_like(widget), lookup);
	if (config_of(graph)->span)
		return sample_span(graph, number, now);
	if (!graph->sampled_at && isnan(number))
		return CLOCK_NEVER;
	graph->history.length = MIN(graph->history.length + 1, HISTORY_LENGTH);
	memmove(steps, steps + 1, (HISTORY_LENGTH - 1) * sizeof(float));
	steps[HISTORY_LENGTH - 1] = isnan(number) ? NAN : (float)CLAMP(number, -FLT_MAX, FLT_MAX);
	graph->sampled_at =
		graph->sampled_at && now >= due + slack && now < due + every ? due : now;
	return graph->sampled_at + every + slack;
}

static bool update(struct widget *widget, const struct lookup *lookup)
{
	const struct template *template = &widget->config->value;
	struct graph *graph = (struct graph *)widget;
	char text[TEMPLATE_TEXT_SIZE];
	struct value value = template_value(template, lookup, text);
	double numbers[VALUE_NUMBERS_MAX];

	graph->unit = value.type == VALUE_MISSING ? graph->unit : value.unit;
	graph->list_count = 0;
	if (value.type != VALUE_MISSING &&
	    isnan(template_number(template, range_like(widget), lookup)))
		graph->list_count =
			(int)template_numbers(template, range_like(widget), lookup, numbers);
	for (int i = 0; i < graph->list_count; i++)
		graph->list[i] =
			isnan(numbers[i]) ? NAN : (float)CLAMP(numbers[i], -FLT_MAX, FLT_MAX);
	graph->meter.never_reads = graph->list_count > 0;
	if (!meter_update(widget, lookup))
		return false;
	if (graph->list_count)
		graph->meter.number = 0; /* not missing */
	return true;
}

/* The value at `x` of `width`, with `count` numbers spread over that. */
static float spread(const float *numbers, int count, bool keeps_max, int x, int width)
{
	double place = width > 1 ? (double)x * (count - 1) / (width - 1) : 0, sum = 0;
	int left = (int)place, right = MIN(left + 1, count - 1), found = 0;
	float highest = NAN;

	if (count <= width && (isnan(numbers[left]) || isnan(numbers[right])))
		return numbers[lround(place)];
	if (count <= width)
		return (float)(numbers[left] +
		               (place - left) * ((double)numbers[right] - numbers[left]));
	for (int i = x * count / width; i < (x + 1) * count / width; i++) {
		highest = fmaxf(highest, numbers[i]);
		sum += isnan(numbers[i]) ? 0 : numbers[i];
		found += !isnan(numbers[i]);
	}
	return keeps_max || !found ? highest : (float)(sum / found);
}

/* NAN where there is none. */
static float value_at_column(const struct graph *graph, int x, int width)
{
	const struct history *history = &graph->history;
	bool keeps_max = config_of(graph)->keeps_max;

	if (graph->list_count)
		return spread(graph->list, graph->list_count, keeps_max, x, width);
	if (config_of(graph)->span && graph->sampled_at)
		return spread(history->steps, history->length, keeps_max, x, width);
	return width - x <= history->length ? history->steps[HISTORY_LENGTH - (width - x)] : NAN;
}

/* With as many decimals as tell the two apart. */
static void write_limit(const struct graph *graph, double number, char *out, size_t size)
{
	double spread = fabs(graph->range.max - graph->range.min);
	struct value value = value_from_number(number, graph->unit);
	bool whole = graph->range.min == floor(graph->range.min) &&
	             graph->range.max == floor(graph->range.max);
	char format[8], buffer[FORMAT_SIZE];
	bool own_form = graph->unit && graph->unit != UNIT_CELSIUS && graph->unit != UNIT_PERCENT;

	snprintf(format, sizeof(format), ".%df",
	         whole ? 0 : (int)CLAMP(1 - floor(log10(spread)), 0, 6));
	snprintf(out, size, "%s", format_value(&value, own_form ? NULL : format, buffer) ?: "");
}

/* Returns the part of the plot that the figures of `scale` leave. */
static struct oled_rect beside_scale(const struct graph *graph, struct oled_rect plot)
{
	return (struct oled_rect){plot.x + graph->scale_width, plot.y,
	                          plot.width - graph->scale_width, plot.height};
}

static void fit_range(struct graph *graph, int width)
{
	graph->range = graph->meter.range;
	for (int x = 0; (graph->range.auto_min || graph->range.auto_max) && x < width; x++)
		range_include(&graph->range, value_at_column(graph, x, width));
	/* Each of a list's own numbers may fall between two columns. */
	for (int i = 0; graph->list_count <= width && i < graph->list_count; i++)
		range_include(&graph->range, graph->list[i]);
	range_settle(&graph->range);
}

static void arrange(struct widget *widget)
{
	struct graph *graph = (struct graph *)widget;
	struct oled_rect caption, plot;

	meter_arrange(widget);
	plot = meter_split(&graph->meter, &caption);
	graph->scale_width = 0;
	fit_range(graph, plot.width);
	memset(graph->limits, 0, sizeof(graph->limits));
	if (!config_of(graph)->scale || plot.height < LEAST_SCALE_HEIGHT ||
	    !(graph->range.max > graph->range.min))
		return;
	graph->scale_size = CLAMP(MIN(plot.height / 4, plot.width / 14),
	                          SMALLEST_SIZE + (plot.height >= 20), zoomed(widget->pen.zoom, 9));
	for (int i = 0; i < 2; i++) {
		write_limit(graph, i ? graph->range.min : graph->range.max, graph->limits[i],
		            sizeof(graph->limits[i]));
		graph->scale_width =
			MAX(graph->scale_width,
		            pen_text_width(&widget->pen, graph->scale_size, graph->limits[i]) + 2);
	}
	if (graph->scale_width > plot.width / 2)
		graph->scale_width = 0;
}

static uint64_t hash(struct widget *widget, uint64_t hash)
{
	struct graph *graph = (struct graph *)widget;
	struct oled_rect caption, plot = beside_scale(graph, meter_split(&graph->meter, &caption));

	hash = hash_bytes(meter_hash(&graph->meter, hash), graph->limits, sizeof(graph->limits));
	for (int x = 0; x < plot.width; x++) {
		float number = value_at_column(graph, x, plot.width);
		double part = isnan(number) ? -1 : range_part(&graph->range, number);

		hash = hash_bytes(hash, &part, sizeof(part));
	}
	return hash;
}

/* In whole pixels. */
static void draw_stepped(const struct graph *graph, struct oled_rect box)
{
	const struct pen *pen = &graph->meter.base.pen;
	bool shades = pen->surface->depth > 1;
	int bottom = box.y + box.height, newer = 0;

	for (int x = box.width - 1; x >= 0; x--) {
		float number = value_at_column(graph, x, box.width);
		int level = isnan(number) ? 0
		                          : 1 + part_level(range_part(&graph->range, number),
		                                           box.height - 1);
		int low = newer ? MIN(level, newer + 1) : level, high = MAX(level, newer - 1);

		newer = level;
		pen_fill(pen, box.x + x, bottom - level, 1, level,
		         shades ? pen_faded(pen, AREA_ALPHA) : pen->ink);
		if (level && shades)
			pen_fill(pen, box.x + x, bottom - high, 1, high - low + 1, pen->ink);
	}
}

/* A smooth line over an area that fades downwards. */
static void draw_smooth(const struct graph *graph, struct oled_rect box)
{
	const struct pen *pen = &graph->meter.base.pen;
	double stroke = MAX(pen->zoom, 1), edge = stroke / 2;
	struct spot last = {0, NAN};
	struct raster raster;

	if (!raster_begin(&raster, pen, box))
		return;
	for (int x = 0; x < box.width; x++) {
		float number = value_at_column(graph, x, box.width);
		struct spot here = {x + 0.5,
		                    isnan(number) ? NAN
		                                  : edge + (1 - range_part(&graph->range, number)) *
		                                                    (box.height - stroke)};

		for (int y = isnan(here.y) ? box.height : (int)here.y; y < box.height; y++)
			raster_pixel(&raster, x, y, pen_faded(pen, AREA_ALPHA),
			             MIN(y + 1 - here.y, 1) * (1 - 0.85 * y / box.height));
		if (!isnan(here.y))
			raster_line(&raster, isnan(last.y) ? here : last, here, stroke, stroke,
			            pen->ink);
		last = here;
	}
	raster_end(&raster);
}

static void draw_scale(struct graph *graph, struct oled_rect plot)
{
	struct pen *pen = &graph->meter.base.pen;
	struct oled_text_style style = pen_text_style(pen, graph->scale_size);

	plot.width = graph->scale_width - 2;
	style.align = OLED_ALIGN_RIGHT;
	for (int i = 0; i < 2 && plot.width > 0; i++) {
		style.valign = i ? OLED_VALIGN_BOTTOM : OLED_VALIGN_TOP;
		oled_text(pen->surface->layer, &plot, graph->limits[i], &style, pen_dimmed(pen));
	}
}

static void draw(struct widget *widget, struct oled_rect box)
{
	struct graph *graph = (struct graph *)widget;
	const struct graph_config *config = config_of(graph);
	const struct pen *pen = &widget->pen;
	/* A graph with none of these keeps the picture that released page files have. */
	bool smooth = config->span || config->scale || graph->list_count || graph->range.auto_min ||
	              pen_is_smooth(pen);

	if (!meter_draw_caption(&graph->meter, &box))
		return;
	draw_scale(graph, box);
	box = beside_scale(graph, box);
	pen_guide(pen, box.x, box.y + box.height - 1, box.width);
	if (graph->scale_width || (box.height >= 12 && meter_has_caption(&graph->meter)))
		pen_guide(pen, box.x, box.y, box.width);
	if (meter_needs_dash(&graph->meter))
		pen_dash(pen, box);
	if (smooth && pen->surface->depth > 1 && pen->style.antialias)
		draw_smooth(graph, box);
	else
		draw_stepped(graph, box);
}

const struct widget_type graph_widget = {
	.name = "graph",
	.keys = {METER_KEYS, auto_range_keys, keys},
	.config_size = sizeof(struct graph_config),
	.size = sizeof(struct graph),
	.create = create,
	.destroy = destroy,
	.update = update,
	.measure = meter_measure,
	.arrange = arrange,
	.hash = hash,
	.draw = draw,
	.sample = sample,
	.resume = resume,
};
