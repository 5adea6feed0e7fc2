#include <string.h>

#include "common/clock.h"
#include "common/color.h"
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
	uint64_t drawn; /* a hash of the levels */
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

/* Then all the bars are one opaque picture, which costs far less than a request for each. */
static bool is_one_picture(const struct widget *widget)
{
	const struct pen *pen = &widget->pen;

	return widget->alone && ((const struct bars *)widget)->count > 0 &&
	       pen->surface->depth <= 8 && !level_config_of(widget)->segments &&
	       !((pen->ink | pen->behind) & OLED_TRANSPARENT);
}

static uint64_t hash_levels(struct widget *widget, uint64_t hash)
{
	const struct bars *bars = (struct bars *)widget;

	for (int i = 0; i < bars->count; i++)
		hash = level_hash(&bars->levels[i], level_config_of(widget),
		                  widget->node.box.height, hash);
	return hash;
}

static uint64_t hash(struct widget *widget, uint64_t hash)
{
	return is_one_picture(widget) ? hash : hash_levels(widget, hash + 1 + last_ink(widget));
}

static void draw_bars(struct widget *widget, struct oled_rect box)
{
	struct bars *bars = (struct bars *)widget;
	struct pen own = widget->pen, *pen = &own;
	uint32_t last = last_ink(widget);
	size_t size = (size_t)box.width * box.height;
	struct level_target target = {pen, is_one_picture(widget) ? malloc(size) : NULL,
	                              pen_gray(pen, pen->ink), box};
	int count = MIN(bars->count, box.width), pitch = count ? box.width / count : 0;
	int gap = pitch >= 12 ? 2 : pitch >= 3;

	if (target.gray)
		memset(target.gray, pen_gray(pen, pen->behind), size);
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
		if (last != widget->pen.ink)
			own.ink = color_mix(widget->pen.ink, last, i, MAX(count - 1, 1));
		level_draw(&level, level_config_of(widget), &target,
		           (struct oled_rect){box.x + left, box.y, right - left, box.height}, true);
	}
	if (target.gray)
		oled_blit(pen->surface->layer, &target.area, OLED_FORMAT_GRAY8, target.gray, 0);
	free(target.gray);
}

static void draw(struct widget *widget, struct oled_rect box)
{
	((struct bars *)widget)->drawn = hash_levels(widget, 0);
	draw_bars(widget, box);
}

static bool redraw(struct widget *widget)
{
	struct bars *bars = (struct bars *)widget;
	uint64_t levels = is_one_picture(widget) ? hash_levels(widget, 0) : bars->drawn;

	if (levels == bars->drawn)
		return false;
	draw_bars(widget, widget->node.box);
	bars->drawn = levels;
	return true;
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
