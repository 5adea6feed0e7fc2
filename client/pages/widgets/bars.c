#include "common/hash.h"
#include "pages/widgets/range.h"

struct bars {
	struct widget base;
	struct range range;
	size_t count;
	double numbers[VALUE_NUMBERS_MAX];
};

static bool update(struct widget *widget, const struct lookup *lookup)
{
	struct bars *bars = (struct bars *)widget;

	bars->count =
		template_numbers(&widget->config->value, range_like(widget), lookup, bars->numbers);
	if (range_read(&bars->range, widget, lookup))
		for (size_t i = 0; i < bars->count; i++)
			bars->range.max = MAX(bars->numbers[i], bars->range.max);
	return true;
}

static uint64_t hash(struct widget *widget, uint64_t hash)
{
	const struct bars *bars = (struct bars *)widget;

	hash = hash_bytes(hash, &bars->range, sizeof(bars->range));
	return hash_bytes(hash, bars->numbers, bars->count * sizeof(double));
}

static void draw(struct widget *widget, struct oled_rect box)
{
	const struct bars *bars = (struct bars *)widget;
	size_t count = MIN(bars->count, (size_t)box.width);
	int pitch = count ? box.width / (int)count : 0;
	int gap = pitch >= 12 ? 2 : pitch >= 3;

	if (!count)
		pen_dash(&widget->pen, box);
	box = pen_align(&widget->pen, box, pitch * (int)count - gap, box.height);
	for (size_t i = 0; i < count; i++) {
		int level = 0;

		/* Where there are more numbers than pixels, a bar shows the highest of its own. */
		for (size_t n = i * bars->count / count; n < (i + 1) * bars->count / count; n++)
			level = MAX(level, range_level(&bars->range, bars->numbers[n], box.height));
		pen_fill(&widget->pen, box.x + (int)i * pitch, box.y + box.height - level,
		         pitch - gap, level, widget->pen.ink);
	}
}

const struct widget_type bars_widget = {
	.name = "bars",
	.keys = {value_keys, auto_range_keys, WIDGET_KEYS},
	.config_size = sizeof(struct range_config),
	.size = sizeof(struct bars),
	.update = update,
	.hash = hash,
	.draw = draw,
};
