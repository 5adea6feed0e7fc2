#include "common/clock.h"
#include "pages/widgets/level.h"

struct bars_config {
	struct range_config base;
	struct level_config level;
};

struct bars {
	struct widget base;
	int count;
	struct level levels[VALUE_NUMBERS_MAX];
};

static const struct key keys[] = {LEVEL_KEYS(struct bars_config), {0}};

static const struct level_config *level_config_of(const struct widget *widget)
{
	return &((const struct bars_config *)widget->config)->level;
}

static bool update(struct widget *widget, const struct lookup *lookup)
{
	struct bars *bars = (struct bars *)widget;
	double numbers[VALUE_NUMBERS_MAX];
	uint64_t now = clock_now();
	struct range range;

	bars->count =
		(int)template_numbers(&widget->config->value, range_like(widget), lookup, numbers);
	range_read(&range, widget, lookup);
	for (int i = 0; i < bars->count; i++)
		range_include(&range, numbers[i]);
	range_settle(&range);
	for (int i = 0; i < bars->count; i++)
		level_update(&bars->levels[i], level_config_of(widget),
		             range_part(&range, numbers[i]), widget, now);
	return true;
}

static uint64_t hash(struct widget *widget, uint64_t hash)
{
	const struct bars *bars = (struct bars *)widget;

	for (int i = 0; i < bars->count; i++)
		hash = level_hash(&bars->levels[i], level_config_of(widget),
		                  widget->node.box.height, hash);
	return hash;
}

static void draw(struct widget *widget, struct oled_rect box)
{
	const struct bars *bars = (struct bars *)widget;
	int count = MIN(bars->count, box.width), pitch = count ? box.width / count : 0;
	int gap = pitch >= 12 ? 2 : pitch >= 3;

	if (!count)
		pen_dash(&widget->pen, box);
	/* Bars are equally wide, unless that leaves room for another. Those of one pixel stay so
	 * until most of them can have two. */
	if (box.width - pitch * count <= (pitch < 2 ? count / 2 : pitch))
		box = pen_align(&widget->pen, box, pitch * count - gap, box.height);
	else
		gap = MAX(gap, 2 * box.width >= 5 * count);
	for (int i = 0; i < count; i++) {
		int left = i * (box.width + gap) / count,
		    right = (i + 1) * (box.width + gap) / count - gap;
		struct level level = {0};

		/* Where there are more numbers than pixels, a bar shows the highest of its own. */
		for (int n = i * bars->count / count; n < (i + 1) * bars->count / count; n++) {
			level.part = MAX(level.part, bars->levels[n].part);
			level.mark = MAX(level.mark, bars->levels[n].mark);
		}
		level_draw(&level, level_config_of(widget), &widget->pen,
		           (struct oled_rect){box.x + left, box.y, right - left, box.height}, true);
	}
}

const struct widget_type bars_widget = {
	.name = "bars",
	.keys = {value_keys, auto_range_keys, WIDGET_KEYS, keys},
	.config_size = sizeof(struct bars_config),
	.size = sizeof(struct bars),
	.update = update,
	.hash = hash,
	.draw = draw,
};
