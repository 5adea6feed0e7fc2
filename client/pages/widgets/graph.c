#include <float.h>
#include <math.h>
#include <string.h>

#include "common/clock.h"
#include "common/hash.h"
#include "pages/widgets/meter.h"

#define HISTORY_LENGTH 512
#define AREA_ALPHA 96
/* A sample may come this early or late, so that graphs share the wake-up of the sources. */
#define SAMPLE_SLACK(every) MIN((every) / 4, 200 * USEC_PER_MSEC)

struct graph_config {
	struct meter_config base;
	uint64_t every;
};

struct history {
	float samples[HISTORY_LENGTH]; /* the newest first; NAN where the value was missing */
	int count;
	uint64_t every, sampled_at;
};

struct graph {
	struct meter meter;
	struct history history;
};

static const struct key keys[] = {{"every", &key_period, offsetof(struct graph_config, every)},
                                  {0}};

static void create(struct widget *widget)
{
	uint64_t every = ((const struct graph_config *)widget->config)->every;
	struct graph *graph = (struct graph *)widget;

	graph->meter.tall_plot = true;
	graph->history.every = every ? every : USEC_PER_SEC;
}

static void resume(struct widget *widget, const struct widget *old)
{
	const struct history *before = &((const struct graph *)old)->history;
	struct history *history = &((struct graph *)widget)->history;

	if (before->every == history->every &&
	    template_equal(&old->config->value, &widget->config->value))
		*history = *before;
}

static uint64_t sample(struct widget *widget, const struct lookup *lookup, uint64_t now)
{
	struct history *history = &((struct graph *)widget)->history;
	uint64_t every = history->every, slack = SAMPLE_SLACK(every);
	uint64_t due = history->sampled_at + every;

	if (!history->count || now + slack >= due) {
		double number = template_number(&widget->config->value, range_like(widget), lookup);

		if (!history->count && isnan(number))
			return CLOCK_NEVER;
		history->count = MIN(history->count + 1, HISTORY_LENGTH);
		memmove(history->samples + 1, history->samples,
		        (history->count - 1) * sizeof(float));
		history->samples[0] = isnan(number) ? NAN : (float)CLAMP(number, -FLT_MAX, FLT_MAX);
		history->sampled_at = now >= due + slack && now < due + every ? due : now;
	}
	return history->sampled_at + every + slack;
}

static void arrange(struct widget *widget)
{
	struct graph *graph = (struct graph *)widget;
	struct range *range = &graph->meter.range;
	struct oled_rect caption;
	int shown;

	meter_arrange(widget);
	shown = meter_split(&graph->meter, &caption).width;
	for (int i = 0; graph->meter.automatic_max && i < MIN(graph->history.count, shown); i++)
		range->max = MAX(graph->history.samples[i], range->max);
}

static uint64_t hash(struct widget *widget, uint64_t hash)
{
	const struct graph *graph = (struct graph *)widget;
	int count = MIN(graph->history.count, widget->node.box.width);

	hash = hash_bytes(meter_hash(&graph->meter, hash), &graph->meter.range,
	                  sizeof(struct range));
	return hash_bytes(hash, graph->history.samples, count * sizeof(float));
}

static void draw(struct widget *widget, struct oled_rect box)
{
	struct graph *graph = (struct graph *)widget;
	const struct pen *pen = &widget->pen;
	bool shades = pen->surface->depth > 1;
	int bottom, newer = 0;

	if (!meter_draw_caption(&graph->meter, &box))
		return;
	bottom = box.y + box.height;
	pen_guide(pen, box.x, bottom - 1, box.width);
	if (box.height >= 12 && meter_has_caption(&graph->meter))
		pen_guide(pen, box.x, box.y, box.width);
	if (meter_needs_dash(&graph->meter))
		pen_dash(pen, box);
	for (int age = 0; age < MIN(graph->history.count, box.width); age++) {
		float number = graph->history.samples[age];
		int x = box.x + box.width - 1 - age;
		int level = isnan(number)
		                    ? 0
		                    : 1 + range_level(&graph->meter.range, number, box.height - 1);
		int low = newer ? MIN(level, newer + 1) : level, high = MAX(level, newer - 1);

		newer = level;
		pen_fill(pen, x, bottom - level, 1, level,
		         shades ? pen_faded(pen, AREA_ALPHA) : pen->ink);
		if (level && shades)
			pen_fill(pen, x, bottom - high, 1, high - low + 1, pen->ink);
	}
}

const struct widget_type graph_widget = {
	.name = "graph",
	.keys = {METER_KEYS, auto_range_keys, keys},
	.config_size = sizeof(struct graph_config),
	.size = sizeof(struct graph),
	.create = create,
	.destroy = meter_destroy,
	.update = meter_update,
	.measure = meter_measure,
	.arrange = arrange,
	.hash = hash,
	.draw = draw,
	.sample = sample,
	.resume = resume,
};
