#include <string.h>

#include "common/clock.h"
#include "common/color.h"
#include "common/hash.h"
#include "pages/widgets/level.h"

#define FRAMES_GAP (100 * USEC_PER_MSEC) /* at most, between the frames of a spectrum */
#define SPARE_UPDATE (250 * USEC_PER_MSEC)

struct end_color {
	uint32_t color;
	bool given;
};

struct bars_config {
	struct range_config base;
	struct level_config level;
	struct end_color end;
};

struct bars {
	struct widget base;
	int count;
	uint64_t numbers_hash, changed_at;
	struct drawn_level drawn[VALUE_NUMBERS_MAX];
	struct level levels[VALUE_NUMBERS_MAX];
};

static int read_end_color(const struct key_input *input, void *field, struct error *error)
{
	struct end_color *end = field;

	end->given = true;
	return key_color.read(input, &end->color, error);
}

static const struct key_type key_end_color = {read_end_color, INI_EXACT};

static const struct key keys[] = {
	LEVEL_KEYS(struct bars_config),
	{"end-color", &key_end_color, offsetof(struct bars_config, end)},
	{0},
};

static uint32_t last_ink(const struct widget *widget)
{
	const struct end_color *end = &((const struct bars_config *)widget->config)->end;

	return end->given && widget->pen.surface->depth > 8 ? end->color : widget->pen.ink;
}

static const struct level_config *level_config_of(const struct widget *widget)
{
	return &((const struct bars_config *)widget->config)->level;
}

static bool update(struct widget *widget, const struct lookup *lookup)
{
	struct bars *bars = (struct bars *)widget;
	double numbers[VALUE_NUMBERS_MAX];
	uint64_t now = clock_now(), numbers_hash = 0;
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
	if (!widget->update_at)
		return true;
	/* While frames keep coming, they move the marks, and no timer need be set for each. */
	for (int i = 0; i < bars->count; i++)
		numbers_hash = numbers_hash * 1021 + (uint64_t)(bars->levels[i].part * 1000);
	if (numbers_hash != bars->numbers_hash) {
		if (now - bars->changed_at < FRAMES_GAP)
			widget->update_at = MAX(widget->update_at,
			                        (now + FRAMES_GAP) / SPARE_UPDATE * SPARE_UPDATE +
			                                SPARE_UPDATE);
		bars->numbers_hash = numbers_hash;
		bars->changed_at = now;
	}
	return true;
}

/* Then a frame draws only the ends of the bars that have moved. */
static bool draws_changes(const struct widget *widget)
{
	return widget->alone && ((const struct bars *)widget)->count > 0 &&
	       !level_config_of(widget)->segments &&
	       !((widget->pen.ink | last_ink(widget)) & OLED_TRANSPARENT);
}

static uint64_t hash(struct widget *widget, uint64_t hash)
{
	const struct bars *bars = (struct bars *)widget;
	uint32_t look[] = {bars->count, last_ink(widget)};

	hash = hash_bytes(hash, look, sizeof(look));
	for (int i = 0; !draws_changes(widget) && i < bars->count; i++)
		hash = level_hash(&bars->levels[i], level_config_of(widget),
		                  widget->node.box.height, hash);
	return hash;
}

/* Returns whether a bar has moved, where it draws only changes. */
static bool draw_bars(struct widget *widget, struct oled_rect box)
{
	struct bars *bars = (struct bars *)widget;
	struct pen pen = widget->pen;
	uint32_t last = last_ink(widget);
	int count = MIN(bars->count, box.width), pitch = count ? box.width / count : 0;
	int gap = pitch >= 12 ? 2 : pitch >= 3;
	bool only_changes = draws_changes(widget), moved = false;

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
		struct oled_rect bar = {box.x + left, box.y, right - left, box.height};
		struct level level = {0};

		/* Where there are more numbers than pixels, a bar shows the highest of its own. */
		for (int n = i * bars->count / count; n < (i + 1) * bars->count / count; n++) {
			level.part = MAX(level.part, bars->levels[n].part);
			level.mark = MAX(level.mark, bars->levels[n].mark);
		}
		if (last != widget->pen.ink)
			pen.ink = color_mix(widget->pen.ink, last, i, MAX(count - 1, 1));
		if (only_changes)
			moved |= level_redraw(&level, &pen, bar, &bars->drawn[i]);
		else
			level_draw(&level, level_config_of(widget), &pen, bar, true);
	}
	return moved;
}

static void draw(struct widget *widget, struct oled_rect box)
{
	struct bars *bars = (struct bars *)widget;

	memset(bars->drawn, 0, sizeof(bars->drawn));
	draw_bars(widget, box);
}

static bool redraw(struct widget *widget)
{
	return draws_changes(widget) && draw_bars(widget, widget->node.box);
}

const struct widget_type bars_widget = {
	.name = "bars",
	.keys = {value_keys, auto_range_keys, WIDGET_KEYS, keys},
	.config_size = sizeof(struct bars_config),
	.size = sizeof(struct bars),
	.update = update,
	.hash = hash,
	.draw = draw,
	.redraw = redraw,
};
