#include "pages/widgets/meter.h"

#include <math.h>

#include "common/hash.h"
#include "pages/draw/icon.h"

#define LEAST_HEIGHT 7
#define STACKED_HEIGHT 17 /* from which the caption goes above the plot */
#define LEAST_STACKED_HEIGHT 10
#define LEAST_PLOT_WIDTH 16
#define BARE_PLOT_HEIGHT 12
#define LARGEST_CAPTION 24

const struct key meter_keys[] = {
	{"label", &key_text, offsetof(struct meter_config, label)},
	{"reading", &key_text, offsetof(struct meter_config, reading)},
	{0},
};

void meter_destroy(struct widget *widget)
{
	free(((struct meter *)widget)->label);
}

bool meter_update(struct widget *widget, const struct lookup *lookup)
{
	const struct meter_config *config = (const struct meter_config *)widget->config;
	const struct template *value = &widget->config->value;
	struct meter *meter = (struct meter *)widget;
	bool shows_value = !config->reading.line && !meter->never_reads &&
	                   (config->label.count || widget->icon || meter->always_reads);
	char text[TEMPLATE_TEXT_SIZE];

	meter->percent = shows_value && template_value(value, lookup, text).unit == UNIT_PERCENT;
	meter->number = template_number(value, range_like(widget), lookup);
	range_read(&meter->range, widget, lookup);
	return widget_write_text(&meter->label, &config->label, lookup) &&
	       widget_write_text(&widget->text, shows_value ? value : &config->reading, lookup);
}

bool meter_has_caption(const struct meter *meter)
{
	return meter->base.icon || *meter->label || *meter->base.text;
}

bool meter_needs_dash(const struct meter *meter)
{
	return isnan(meter->number) && !*meter->base.text;
}

void meter_measure(struct widget *widget, struct layout_node *node)
{
	((struct meter *)widget)->plan = (struct caption_plan){0};
	if (meter_has_caption((struct meter *)widget))
		node->least_height = LEAST_HEIGHT;
}

static int gap_for(int size)
{
	return MAX(size / 3, 2);
}

static int caption_height(const struct meter *meter, bool stacked)
{
	int height = meter->base.node.box.height;
	int largest = zoomed(meter->base.pen.zoom,
	                     pen_is_smooth(&meter->base.pen) ? 14 : LARGEST_CAPTION);

	if (!stacked)
		return height;
	if (meter->tall_plot)
		return CLAMP(height / 3, MIN(height / 2, LARGEST_PIXEL_SIZE), largest);
	return MIN(height - 1 - MAX(height / 4, 2), largest);
}

/* A percentage gets the room of the widest, so that nothing jumps as it changes. */
static struct caption_plan measure_caption(struct meter *meter, int size, bool both)
{
	struct pen *pen = &meter->base.pen;
	struct caption_plan plan = {.size = pen->style.size ? pen->style.size : size};

	size = plan.size;
	if (meter->base.icon)
		plan.icon_width = icon_advance(pen, size);
	if (*meter->label && (both || !meter->base.icon))
		plan.label_width = pen_text_width(pen, size, meter->label) + gap_for(size);
	/* An icon as close as a letter would read as part of the word. */
	if (plan.icon_width && plan.label_width && size <= LARGEST_PIXEL_SIZE)
		plan.icon_width++;
	plan.reading_width = pen_text_width(pen, size, meter->base.text);
	if (meter->percent)
		plan.reading_width =
			MAX(plan.reading_width, pen_text_width(pen, size, WIDEST_PERCENTAGE));
	return plan;
}

/* Returns whether every caption fits. Unless `both`, an icon stands for its label. */
static bool try_plan(struct meter *first, bool stacked, int size, bool both)
{
	int widest_label = 0, widest_reading = 0;
	bool fits = true;

	for (struct meter *meter = first; meter; meter = meter->next_alike) {
		meter->plan = measure_caption(meter, size, both);
		meter->plan.stacked = stacked;
		widest_label = MAX(widest_label, meter->plan.icon_width + meter->plan.label_width);
		widest_reading = MAX(widest_reading, meter->plan.reading_width);
	}
	for (struct meter *meter = first; meter; meter = meter->next_alike) {
		struct caption_plan *plan = &meter->plan;
		int width = meter->base.node.box.width;
		int plot = stacked ? 0 : MAX(LEAST_PLOT_WIDTH, width / 4) + gap_for(size);

		if (stacked && size <= pen_least_size(&meter->base.pen))
			plan->label_width = MIN(plan->label_width,
			                        MAX(width - plan->icon_width - plan->reading_width,
			                            LEAST_CUT_EMS * size));
		if (!stacked && plan->label_width)
			plan->label_width = widest_label - plan->icon_width;
		if (!stacked && plan->reading_width)
			plan->reading_width = widest_reading;
		fits = fits &&
		       plan->icon_width + plan->label_width + plan->reading_width + plot <= width;
	}
	return fits;
}

/* Smaller letters first, while they stay easy to read; then an icon stands for its label. */
static bool try_form(struct meter *first, bool stacked)
{
	int largest = OLED_MAX_FONT_SIZE;

	for (struct meter *meter = first; meter; meter = meter->next_alike)
		largest = MIN(largest,
		              pen_size_for(&meter->base.pen, caption_height(meter, stacked)));
	for (int size = largest; size >= MIN(largest, LARGEST_PIXEL_SIZE); size--)
		if (try_plan(first, stacked, size, true))
			return true;
	for (int size = largest; size >= MIN(largest, READABLE_SIZE); size--)
		if (try_plan(first, stacked, size, false))
			return true;
	return false;
}

/* Meters of one kind and height in a column look alike, and their plots line up. */
static void find_alike(struct meter *first)
{
	const struct widget *own = &first->base;
	struct meter *last = first;

	for (struct widget *other = own->next; other && !own->config->rect.width;
	     other = other->next)
		if (other->visible && other->config->type == own->config->type &&
		    other->stack == own->stack && !other->config->rect.width &&
		    other->node.box.height == own->node.box.height &&
		    meter_has_caption((struct meter *)other))
			last = last->next_alike = (struct meter *)other;
	last->next_alike = NULL;
}

void meter_arrange(struct widget *widget)
{
	struct meter *first = (struct meter *)widget;
	int height = widget->node.box.height;

	if (!meter_has_caption(first) || first->plan.size)
		return;
	find_alike(first);
	if (height < STACKED_HEIGHT && try_form(first, false))
		return;
	if (height >= LEAST_STACKED_HEIGHT && try_form(first, true))
		return;
	/* The reading stays whole, and the label is cut short. */
	for (struct meter *meter = first; meter; meter = meter->next_alike) {
		struct caption_plan *plan = &meter->plan;
		int room = meter->base.node.box.width - plan->icon_width;

		plan->reading_width = CLAMP(room, 0, plan->reading_width);
		room -= plan->reading_width + (plan->stacked ? 0 : LEAST_PLOT_WIDTH);
		plan->label_width = CLAMP(room, 0, plan->label_width);
	}
}

uint64_t meter_hash(const struct meter *meter, uint64_t hash)
{
	hash = hash_bytes(hash + meter_needs_dash(meter), &meter->plan, sizeof(meter->plan));
	return hash_text(hash, meter->label);
}

struct oled_rect meter_split(struct meter *meter, struct oled_rect *caption)
{
	const struct widget_config *config = meter->base.config;
	const struct caption_plan *plan = &meter->plan;
	struct oled_rect box = meter->base.node.box;
	struct pen *pen = &meter->base.pen;
	int line, gap, plot;

	*caption = box;
	if (!meter_has_caption(meter))
		return meter->tall_plot || config->height.unit || config->rect.width
		               ? box
		               : pen_align(pen, box, box.width,
		                           zoomed(pen->zoom, BARE_PLOT_HEIGHT));
	line = MIN(pen_line_height(pen, plan->size), box.height);
	if (!plan->stacked) {
		int before = plan->icon_width + plan->label_width;

		*caption = pen_align(pen, box, box.width, MAX(line, icon_side(pen, plan->size)));
		if (!meter->tall_plot)
			box = align_in(*caption, box.width, CLAMP(plan->size * 3 / 4, 5, line), 0,
			               OLED_VALIGN_MIDDLE);
		box.x += before;
		box.width -= before +
		             (plan->reading_width ? plan->reading_width + gap_for(plan->size) : 0);
		return box;
	}
	gap = 1 + line / 16;
	plot = box.height - line - gap;
	if (!meter->tall_plot)
		plot = MIN(plot, MAX(line / 2, 5));
	box = pen_align(pen, box, box.width, line + gap + plot);
	*caption = (struct oled_rect){box.x, box.y, box.width, line};
	return (struct oled_rect){box.x, box.y + line + gap, box.width, plot};
}

static void draw_words(struct meter *meter, const char *text, struct oled_rect box,
                       enum oled_align align)
{
	struct pen *pen = &meter->base.pen;
	struct oled_text_style style = pen_text_style(pen, meter->plan.size);

	style.align = align;
	style.flags |= OLED_TEXT_ELLIPSIS;
	if (box.width > 0 && *text)
		oled_text(pen->surface->layer, &box, text, &style, pen_lightened(pen));
}

bool meter_draw_caption(struct meter *meter, struct oled_rect *plot)
{
	const struct caption_plan *plan = &meter->plan;
	int side = icon_side(&meter->base.pen, plan->size);
	struct oled_rect line;

	*plot = meter_split(meter, &line);
	if (plan->icon_width && plan->icon_width <= line.width)
		icon_draw(&meter->base.pen, NULL, meter->base.icon,
		          (struct oled_rect){line.x, line.y, side, line.height}, side);
	draw_words(meter, meter->label,
	           (struct oled_rect){line.x + plan->icon_width, line.y,
	                              plan->label_width - gap_for(plan->size), line.height},
	           OLED_ALIGN_LEFT);
	draw_words(meter, meter->base.text,
	           align_in(line, plan->reading_width, line.height, OLED_ALIGN_RIGHT, 0),
	           OLED_ALIGN_RIGHT);
	return plot->width >= 4 && plot->height >= 1;
}
