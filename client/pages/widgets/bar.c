#include "common/clock.h"
#include "pages/widgets/level.h"
#include "pages/widgets/meter.h"

#define OUTLINED_HEIGHT 5

struct bar_config {
	struct meter_config base;
	struct level_config level;
};

struct bar {
	struct meter meter;
	struct level level;
};

static const struct key keys[] = {LEVEL_KEYS(struct bar_config), {0}};

static const struct level_config *level_config_of(const struct widget *widget)
{
	return &((const struct bar_config *)widget->config)->level;
}

static bool update(struct widget *widget, const struct lookup *lookup)
{
	struct bar *bar = (struct bar *)widget;

	if (!meter_update(widget, lookup))
		return false;
	level_update(&bar->level, level_config_of(widget),
	             range_part(&bar->meter.range, bar->meter.number), widget, clock_now());
	return true;
}

/* One bit has no dim colour for the track, so a bar that is high enough gets an outline. */
static int inset_of(const struct widget *widget, struct oled_rect box)
{
	int side = MIN(box.width, box.height);

	if (widget->pen.surface->depth > 1 || level_config_of(widget)->segments)
		return 0;
	return side < OUTLINED_HEIGHT ? 0 : side < 7 ? 1 : 2;
}

static uint64_t hash(struct widget *widget, uint64_t hash)
{
	struct bar *bar = (struct bar *)widget;
	struct oled_rect caption, plot = meter_split(&bar->meter, &caption);

	return level_hash(&bar->level, level_config_of(widget),
	                  plot.width - 2 * inset_of(widget, plot), meter_hash(&bar->meter, hash));
}

static void draw(struct widget *widget, struct oled_rect box)
{
	struct meter *meter = (struct meter *)widget;
	const struct pen *pen = &widget->pen;
	bool segmented = level_config_of(widget)->segments;
	int inset, radius = zoomed(pen->zoom, 4);

	if (!meter_draw_caption(meter, &box))
		return;
	inset = inset_of(widget, box);
	if (meter_needs_dash(meter)) {
		pen_dash(pen, box);
		return;
	}
	if (pen_is_smooth(pen) && !segmented && !level_config_of(widget)->peak) {
		pen_fill_round(pen, box, radius, pen_faded(pen, TRACK_ALPHA));
		box.width = part_level(((struct bar *)widget)->level.part, box.width);
		/* A short piece is made lower, to stay within the track's round end. */
		inset = MAX(MIN(2 * radius, box.height) - box.width, 0) / 2;
		box.y += inset;
		box.height -= 2 * inset;
		pen_fill_round(pen, box, radius, pen->ink);
		return;
	}
	if (inset) {
		pen_fill(pen, box.x + 1, box.y, box.width - 2, 1, pen->ink);
		pen_fill(pen, box.x + 1, box.y + box.height - 1, box.width - 2, 1, pen->ink);
		pen_fill(pen, box.x, box.y + 1, 1, box.height - 2, pen->ink);
		pen_fill(pen, box.x + box.width - 1, box.y + 1, 1, box.height - 2, pen->ink);
	} else if (!segmented && pen->surface->depth > 1) {
		pen_fill(pen, box.x, box.y, box.width, box.height, pen_faded(pen, TRACK_ALPHA));
	} else if (!segmented) {
		pen_guide(pen, box.x, box.y + box.height / 2, box.width);
	}
	box = (struct oled_rect){box.x + inset, box.y + inset, box.width - 2 * inset,
	                         box.height - 2 * inset};
	level_draw(&((struct bar *)widget)->level, level_config_of(widget), pen, box, false);
}

const struct widget_type bar_widget = {
	.name = "bar",
	.keys = {METER_KEYS, range_keys, keys},
	.config_size = sizeof(struct bar_config),
	.size = sizeof(struct bar),
	.destroy = meter_destroy,
	.update = update,
	.measure = meter_measure,
	.arrange = meter_arrange,
	.hash = hash,
	.draw = draw,
};
