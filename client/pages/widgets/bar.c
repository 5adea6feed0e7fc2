#include "common/hash.h"
#include "pages/widgets/meter.h"

#define OUTLINED_HEIGHT 5

/* One bit has no dim colour for the track, so a bar that is high enough gets an outline. */
static int inset_of(const struct pen *pen, struct oled_rect box)
{
	int side = MIN(box.width, box.height);

	return pen->surface->depth > 1 || side < OUTLINED_HEIGHT ? 0 : side < 7 ? 1 : 2;
}

static int filled_width(const struct meter *meter, struct oled_rect box)
{
	return range_level(&meter->range, meter->number,
	                   box.width - 2 * inset_of(&meter->base.pen, box));
}

static uint64_t hash(struct widget *widget, uint64_t hash)
{
	struct meter *meter = (struct meter *)widget;
	struct oled_rect caption;
	int filled = filled_width(meter, meter_split(meter, &caption));

	return hash_bytes(meter_hash(meter, hash), &filled, sizeof(filled));
}

static void draw(struct widget *widget, struct oled_rect box)
{
	struct meter *meter = (struct meter *)widget;
	const struct pen *pen = &widget->pen;
	int inset;

	if (!meter_draw_caption(meter, &box))
		return;
	inset = inset_of(pen, box);
	if (meter_needs_dash(meter)) {
		pen_dash(pen, box);
	} else if (inset) {
		pen_fill(pen, box.x + 1, box.y, box.width - 2, 1, pen->ink);
		pen_fill(pen, box.x + 1, box.y + box.height - 1, box.width - 2, 1, pen->ink);
		pen_fill(pen, box.x, box.y + 1, 1, box.height - 2, pen->ink);
		pen_fill(pen, box.x + box.width - 1, box.y + 1, 1, box.height - 2, pen->ink);
	} else if (pen->surface->depth > 1) {
		pen_fill(pen, box.x, box.y, box.width, box.height, pen_faded(pen, TRACK_ALPHA));
	} else {
		pen_guide(pen, box.x, box.y + box.height / 2, box.width);
	}
	pen_fill(pen, box.x + inset, box.y + inset, filled_width(meter, box),
	         box.height - 2 * inset, pen->ink);
}

const struct widget_type bar_widget = {
	.name = "bar",
	.keys = {METER_KEYS, range_keys},
	.config_size = sizeof(struct meter_config),
	.size = sizeof(struct meter),
	.destroy = meter_destroy,
	.update = meter_update,
	.measure = meter_measure,
	.arrange = meter_arrange,
	.hash = hash,
	.draw = draw,
};
