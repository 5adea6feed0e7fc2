#include "pages/widgets/level.h"

#include "common/clock.h"
#include "common/hash.h"

#define FALL_TIME (600 * USEC_PER_MSEC) /* through the whole range */
#define FALL_STEP (40 * USEC_PER_MSEC)

void level_update(struct level *level, const struct level_config *config, double part,
                  struct widget *widget, uint64_t now)
{
	uint64_t next;

	/* A reading stands until the next, so the hold starts when that is lower. */
	if (level->part >= level->mark) {
		level->held = level->part;
		level->falls_at = now + config->peak;
	}
	level->mark =
		level->held - (double)(MAX(now, level->falls_at) - level->falls_at) / FALL_TIME;
	level->mark = config->peak ? MAX(level->mark, part) : part;
	level->part = part;
	next = MAX(level->falls_at, now) + FALL_STEP;
	if (level->mark > part && (widget->update_at <= now || next < widget->update_at))
		widget->update_at = next;
}

/* Each segment needs a pixel and a gap. */
static int count_steps(const struct level_config *config, int length)
{
	return config->segments ? MIN(config->segments, (length + 1) / 2) : length;
}

uint64_t level_hash(const struct level *level, const struct level_config *config, int length,
                    uint64_t hash)
{
	int steps = count_steps(config, length);
	uint16_t look[] = {steps, part_level(level->part, steps), part_level(level->mark, steps)};

	return hash_bytes(hash + !!config->peak + 2 * !!config->segments, look, sizeof(look));
}

/* From `start` to `end` along the box. */
static struct oled_rect stretch_of(struct oled_rect box, bool upright, int start, int end)
{
	if (upright)
		return (struct oled_rect){box.x, box.y + box.height - end, box.width, end - start};
	return (struct oled_rect){box.x + start, box.y, end - start, box.height};
}

static void fill(const struct pen *pen, struct oled_rect box, uint32_t color)
{
	pen_fill(pen, box.x, box.y, box.width, box.height, color);
}

static void replace(const struct pen *pen, struct oled_rect box, int start, int end, uint32_t color)
{
	box = stretch_of(box, true, start, end);
	if (start < end)
		oled_clear(pen->surface->layer, &box, color);
}

bool level_redraw(const struct level *level, const struct pen *pen, struct oled_rect box,
                  struct drawn_level *drawn)
{
	int lit = part_level(level->part, box.height), mark = part_level(level->mark, box.height);
	struct drawn_level old = *drawn;

	mark = mark > lit ? mark : 0;
	if (old.mark > lit && old.mark != mark)
		replace(pen, box, old.mark - 1, old.mark, pen->behind);
	replace(pen, box, lit, old.lit, pen->behind);
	replace(pen, box, old.lit, lit, pen->ink);
	if (mark && mark != old.mark)
		replace(pen, box, mark - 1, mark, pen->ink);
	*drawn = (struct drawn_level){lit, mark};
	return lit != old.lit || mark != old.mark;
}

void level_draw(const struct level *level, const struct level_config *config, const struct pen *pen,
                struct oled_rect box, bool upright)
{
	int length = upright ? box.height : box.width, steps = count_steps(config, length);
	int lit = part_level(level->part, steps), mark = part_level(level->mark, steps);
	int gap = length >= 12 * steps ? 2 : 1;

	if (!config->segments) {
		fill(pen, stretch_of(box, upright, 0, lit), pen->ink);
		if (mark > lit)
			fill(pen, stretch_of(box, upright, MAX(mark - 2 + upright, lit), mark),
			     pen->ink);
		return;
	}
	for (int i = 0; i < steps; i++) {
		struct oled_rect segment = stretch_of(box, upright, i * (length + gap) / steps,
		                                      (i + 1) * (length + gap) / steps - gap);

		if (i < lit || i == mark - 1)
			fill(pen, segment, pen->ink);
		else if (pen->surface->depth > 1)
			fill(pen, segment, pen_faded(pen, TRACK_ALPHA / (1 + upright)));
		else if (!upright)
			pen_fill(pen, segment.x, segment.y + segment.height - 1, segment.width, 1,
			         pen->ink);
	}
}
