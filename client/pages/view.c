#include "pages/view.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <string.h>

#include "common/clock.h"
#include "pages/layout.h"
#include "pages/widgets/picture.h"

/* A sample may come this early or late, so that graphs share the wake-up of the sources. */
#define SAMPLE_SLACK(every) MIN((every) / 4, 200 * USEC_PER_MSEC)

int view_init(struct page_view *view, const struct page *page, sd_event *event,
              void (*changed)(void *data), void *data)
{
	*view = (struct page_view){page, calloc(page->widget_count + 1, sizeof(struct cell))};
	if (!view->cells)
		return -ENOMEM;
	for (size_t i = 0; i < page->widget_count; i++) {
		struct cell *cell = &view->cells[i];

		cell->widget = &page->widgets[i];
		if (cell->widget->type == WIDGET_GRAPH)
			cell->history = calloc(1, sizeof(*cell->history));
		else if (cell->widget->type == WIDGET_IMAGE)
			cell->picture = picture_create(event, changed, data);
		else
			continue;
		if (!cell->history && !cell->picture)
			return -ENOMEM;
	}
	return 0;
}

void view_finish(struct page_view *view)
{
	for (size_t i = 0; view->cells && i < view->page->widget_count; i++) {
		struct cell *cell = &view->cells[i];

		free(cell->text);
		free(cell->label);
		free(cell->icon);
		free(cell->list);
		free(cell->history);
		picture_destroy(cell->picture);
	}
	free(view->cells);
	view->cells = NULL;
}

void view_take_history(struct page_view *view, struct page_view *old)
{
	for (size_t i = 0; i < view->page->widget_count; i++) {
		struct cell *cell = &view->cells[i];

		for (size_t j = 0; cell->history && j < old->page->widget_count; j++) {
			const struct cell *before = &old->cells[j];

			if (before->history && before->widget->every == cell->widget->every &&
			    template_equal(&before->widget->value, &cell->widget->value))
				*cell->history = *before->history;
		}
	}
}

void view_select(struct page_view *view, const struct lookup *lookup, bool on_show,
                 const struct template_visitor *visitor)
{
	bool column_visible = true;

	for (size_t i = 0; i < view->page->widget_count; i++) {
		struct cell *cell = &view->cells[i];
		const struct widget *widget = cell->widget;

		cell->visible = false;
		if (!on_show && !cell->history)
			continue;
		widget_visit_conditions(widget, visitor);
		if (widget->type == WIDGET_COLUMN) {
			column_visible = condition_holds(&widget->when, lookup);
			continue;
		}
		cell->visible = column_visible && condition_holds(&widget->when, lookup);
		cell->beside = widget->beside.count && condition_holds(&widget->beside, lookup);
		if (cell->visible && on_show)
			widget_visit_content(widget, visitor);
		else if (cell->visible)
			visitor->visit(visitor->data, &widget->value);
	}
}

/* NAN if it is missing or no number. */
static void add_sample(struct history *history, double number)
{
	history->count = MIN(history->count + 1, HISTORY_LENGTH);
	memmove(history->samples + 1, history->samples, (history->count - 1) * sizeof(float));
	history->samples[0] = isnan(number) ? NAN : (float)CLAMP(number, -FLT_MAX, FLT_MAX);
}

uint64_t view_sample(struct page_view *view, const struct lookup *lookup, uint64_t now)
{
	uint64_t next = CLOCK_NEVER;

	for (size_t i = 0; i < view->page->widget_count; i++) {
		struct cell *cell = &view->cells[i];
		struct history *history = cell->history;
		uint64_t every = cell->widget->every, slack = SAMPLE_SLACK(every), due;
		double number;

		if (!history || !cell->visible)
			continue;
		due = history->sampled_at + every;
		if (!history->count || now + slack >= due) {
			number = template_number(&cell->widget->value, lookup);
			if (!history->count && isnan(number))
				continue;
			add_sample(history, number);
			history->sampled_at = now >= due + slack && now < due + every ? due : now;
		}
		next = MIN(next, history->sampled_at + every + slack);
	}
	return next;
}

/* Returns false when out of memory. */
static bool read_text(char **field, const struct template *template, const struct lookup *lookup)
{
	char text[TEMPLATE_TEXT_SIZE];

	template_write(template, lookup, text);
	if (!*field || strcmp(*field, text) != 0) {
		free(*field);
		*field = strdup(text);
	}
	return *field;
}

static void read_range(struct cell *cell, const struct lookup *lookup)
{
	const struct widget *widget = cell->widget;

	cell->min = widget->min.line ? template_number(&widget->min, lookup) : 0;
	cell->max = widget->max.line ? template_number(&widget->max, lookup) : 100;
	if (!widget_has_auto_max(widget))
		return;
	cell->max = cell->min;
	for (int i = 0; cell->history && i < cell->history->count; i++)
		if (cell->history->samples[i] > cell->max)
			cell->max = cell->history->samples[i];
	for (size_t i = 0; i < cell->list_size; i++)
		cell->max = MAX(cell->max, cell->list[i]);
}

static bool read_meter(struct cell *cell, const struct lookup *lookup)
{
	const struct widget *widget = cell->widget;
	bool automatic = !widget->reading.line && (widget->label.count || widget->icon.count);
	char text[TEMPLATE_TEXT_SIZE];

	cell->percent =
		automatic && template_value(&widget->value, lookup, text).unit == UNIT_PERCENT;
	cell->number = template_number(&widget->value, lookup);
	cell->missing = isnan(cell->number);
	read_range(cell, lookup);
	return read_text(&cell->label, &widget->label, lookup) &&
	       read_text(&cell->text, automatic ? &widget->value : &widget->reading, lookup);
}

static bool read_list(struct cell *cell, const struct lookup *lookup)
{
	if (!cell->list)
		cell->list = calloc(VALUE_NUMBERS_MAX, sizeof(double));
	if (!cell->list)
		return false;
	cell->list_size = template_numbers(&cell->widget->value, lookup, cell->list);
	read_range(cell, lookup);
	return true;
}

static bool read_cell(struct cell *cell, const struct lookup *lookup)
{
	const struct widget *widget = cell->widget;
	char text[TEMPLATE_TEXT_SIZE];

	if (widget->icon.count && !read_text(&cell->icon, &widget->icon, lookup))
		return false;
	if (widget->type == WIDGET_BAR || widget->type == WIDGET_GRAPH)
		return read_meter(cell, lookup);
	if (widget->type == WIDGET_BARS)
		return read_list(cell, lookup);
	if (widget->type == WIDGET_QR || widget->type == WIDGET_IMAGE)
		cell->missing = template_value(&widget->value, lookup, text).type == VALUE_MISSING;
	return read_text(&cell->text, &widget->value, lookup);
}

/* Returns whether it is being decoded. */
static bool request_picture(struct cell *cell, const struct surface *surface,
                            const struct lookup *lookup)
{
	const struct widget *widget = cell->widget;
	char text[TEMPLATE_TEXT_SIZE], *path = NULL;
	struct value value = template_value(&widget->value, lookup, text);
	struct image_request request = {
		.width = cell->box.width,
		.height = cell->box.height,
		.fit = widget->fit,
		.dither = widget->dither,
		.depth = surface->depth,
		.background = widget->background == OLED_TRANSPARENT ? surface->page->background
	                                                             : widget->background,
		.still = true,
	};

	if (!cell->missing && value.type != VALUE_DATA) {
		path = *cell->text ? page_resolve_path(surface->page, cell->text) : NULL;
		cell->missing = !path;
	}
	if (cell->missing)
		return false;
	picture_request(cell->picture, path, &value, &request);
	free(path);
	return picture_get(cell->picture).busy;
}

bool view_prepare(struct page_view *view, struct surface *surface, const struct lookup *lookup)
{
	size_t count = view->page->widget_count;
	bool ready = true;

	surface->page = view->page;
	for (size_t i = 0; i < count; i++)
		view->cells[i].visible =
			view->cells[i].visible && read_cell(&view->cells[i], lookup);
	layout_page(surface, view->cells, count);
	for (size_t i = 0; i < count; i++)
		if (view->cells[i].picture && view->cells[i].box.width &&
		    request_picture(&view->cells[i], surface, lookup))
			ready = false;
	return ready;
}
