#include "planner/painter.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "planner/accelerate.h"

/* A byte lost on the wire shifts every later frame that reuses the window, so the window is sent
 * this often even if it has not changed. */
#define READDRESS_EVERY_FRAMES 64

/* Plans and calls take CPU time, while bytes go by DMA. So an animation that needs many windows is
 * sent in one, if that takes at most three times as long, and leaves the bus mostly idle. */
#define ANIMATION_INTERVAL (50 * USEC_PER_MSEC)
#define BUSY_WINDOWS 4
#define ONE_WINDOW_FACTOR 3
#define PLAN_EVERY_FRAMES 16

int painter_init(struct painter *painter, const struct panel_settings *settings,
                 struct driver *driver)
{
	painter->layout = frame_layout_of(settings);
	painter->driver = driver;
	painter->buffers = settings->double_buffer ? 2 : 1;
	if (panel_settings_scrolls(settings)) {
		painter->start_line = start_line_create(settings);
		return painter->start_line ? 0 : -ENOMEM;
	}
	for (int i = 0; i < painter->buffers; i++) {
		painter->shadows[i].cells = calloc(1, painter->layout.size);
		if (!painter->shadows[i].cells)
			return -ENOMEM;
	}
	if (settings->accelerate) {
		painter->trial = malloc(painter->layout.size);
		if (!painter->trial)
			return -ENOMEM;
	}
	return 0;
}

void painter_finish(struct painter *painter)
{
	free(painter->shadows[0].cells);
	free(painter->shadows[1].cells);
	free(painter->trial);
	start_line_destroy(painter->start_line);
	pricing_finish(&painter->pricing);
}

void painter_restart(struct painter *painter, const struct bus *bus)
{
	pricing_update(&painter->pricing, bus, painter->driver);
	for (int i = 0; i < painter->buffers; i++)
		painter->shadows[i].known = false;
	if (painter->start_line)
		start_line_forget(painter->start_line);
	painter_damage(painter, frame_layout_all_cells(&painter->layout));
}

void painter_hold_start_line(struct painter *painter)
{
	if (!painter->start_line)
		return;
	painter->start_line->held = true;
	painter_damage(painter, frame_layout_all_cells(&painter->layout));
}

void painter_damage(struct painter *painter, struct oled_rect cells)
{
	for (int i = 0; i < painter->buffers; i++)
		painter->shadows[i].stale = rect_union(painter->shadows[i].stale, cells);
}

static void describe_plan(struct painter *painter, const struct plan *plan)
{
	char *text = painter->description;
	int size = sizeof(painter->description);
	int used = snprintf(text, size, "%d window%s", plan->count, plan->count == 1 ? "" : "s");

	for (int i = 0; i < plan->count && used < size; i++) {
		struct oled_rect window = plan->windows[i];

		used += snprintf(text + used, size - used, " %dx%d+%d+%d", window.width,
		                 window.height, window.x, window.y);
	}
	if (used >= size)
		memcpy(text + size - sizeof("..."), "...", sizeof("..."));
}

static void find_damage(const struct painter *painter, struct shadow *shadow, const uint8_t *frame,
                        struct damage *damage)
{
	if (shadow->known)
		damage_find(damage, &painter->layout, frame, shadow->cells, shadow->stale);
	else
		damage_fill(damage, frame_layout_all_cells(&painter->layout));
	shadow->stale = damage->bounds;
}

static bool suits_one_window(const struct painter *painter, struct oled_rect window,
                             uint64_t interval)
{
	int cells = window.width * window.height;

	return interval <= ANIMATION_INTERVAL &&
	       cells * PLAN_CELL_COST / ONE_WINDOW_FACTOR < painter->busy_cost &&
	       ONE_WINDOW_FACTOR * painter->pricing.cell_time * cells <= interval * 1000;
}

static void choose_windows(struct painter *painter, const struct damage *damage, uint64_t interval,
                           struct oled_rect previous, struct plan *plan)
{
	const struct plan_costs *costs = &painter->pricing.costs;
	/* A window that is used again needs no address, which is worth up to twice the cells. With
	 * two buffers, none is used again. */
	struct oled_rect window =
		painter->buffers == 1 ? rect_union(previous, damage->bounds) : damage->bounds;

	if (!suits_one_window(painter, window, interval) ||
	    window.width * window.height > 2 * damage->bounds.width * damage->bounds.height)
		window = damage->bounds;
	/* With two buffers, the hidden one may hold the frame already. */
	if (rect_empty(window) || !suits_one_window(painter, window, interval) ||
	    ++painter->unplanned == PLAN_EVERY_FRAMES) {
		bool busy;

		plan_make(plan, damage, costs, previous);
		busy = plan->count >= BUSY_WINDOWS && !costs->single_row && !painter->trial;
		painter->busy_cost = busy ? plan->cost : 0;
		painter->unplanned = 0;
		window = damage->bounds;
	}
	if (suits_one_window(painter, window, interval)) {
		plan->windows[0] = window;
		plan->count = 1;
	}
}

static void send_damage(struct painter *painter, int buffer, const uint8_t *frame,
                        const struct damage *damage, uint64_t interval)
{
	const struct frame_layout *layout = &painter->layout;
	struct shadow *shadow = &painter->shadows[buffer];
	int top = buffer * layout->rows;
	struct oled_rect previous;
	struct plan plan;

	previous = rect_moved(painter->driver->window, 0, -top);
	choose_windows(painter, damage, interval, previous, &plan);
	if (painter->trial && shadow->known)
		accelerate(&(struct acceleration){layout, painter->driver, &painter->pricing, frame,
		                                  shadow->cells, painter->trial},
		           damage->bounds, &plan);

	if (log_debug_enabled)
		describe_plan(painter, &plan);
	for (const struct oled_rect *window = plan.windows; window < plan.windows + plan.count;
	     window++)
		driver_write(painter->driver, rect_moved(*window, 0, top),
		             frame + frame_layout_offset(layout, window->x, window->y),
		             layout->stride);
	frame_layout_copy_cells(layout, shadow->cells, frame, damage->bounds);
	shadow->known = true;
	shadow->stale = (struct oled_rect){0};
}

static bool paint_in_place(struct painter *painter, const uint8_t *frame, uint64_t interval)
{
	int buffer = (painter->visible + 1) % painter->buffers;
	struct damage damage;

	find_damage(painter, &painter->shadows[painter->visible], frame, &damage);
	if (rect_empty(damage.bounds))
		return false;
	if (buffer != painter->visible)
		find_damage(painter, &painter->shadows[buffer], frame, &damage);

	send_damage(painter, buffer, frame, &damage, interval);
	if (buffer != painter->visible)
		driver_set_start_line(painter->driver, buffer * painter->layout.rows);
	painter->visible = buffer;
	return true;
}

static bool paint_scrolling(struct painter *painter, const uint8_t *frame)
{
	struct start_line *start_line = painter->start_line;
	const struct ring *ring = &start_line->ring;
	struct oled_rect stale = painter->shadows[0].stale;
	struct driver *driver = painter->driver;
	struct plan plan;

	painter->shadows[0].stale = (struct oled_rect){0};
	if (rect_empty(stale) ||
	    !start_line_plan(start_line, frame, stale, &painter->pricing, driver->window, &plan))
		return false;

	/* New lines are written while they are still hidden. Where none is, the command goes first,
	 * and shares a call with the first window's address. */
	if (start_line->offset != driver->start_line && ring->shown == ring->lines)
		driver_set_start_line(driver, start_line->offset);
	if (log_debug_enabled)
		describe_plan(painter, &plan);
	for (const struct oled_rect *window = plan.windows; window < plan.windows + plan.count;
	     window++)
		driver_write(driver, ring_to_driver(ring, *window),
		             start_line->shadow +
		                     frame_layout_offset(&ring->ram, window->x, window->y),
		             ring->ram.stride);
	if (start_line->offset != driver->start_line)
		driver_set_start_line(driver, start_line->offset);
	return true;
}

bool painter_paint(struct painter *painter, const uint8_t *frame, uint64_t interval)
{
	bool painted;

	pricing_follow_bus(&painter->pricing, painter->driver);
	if ((painter->frames + 1) % READDRESS_EVERY_FRAMES == 0)
		driver_forget_window(painter->driver);
	painted = painter->start_line ? paint_scrolling(painter, frame)
	                              : paint_in_place(painter, frame, interval);
	painter->frames += painted;
	return painted;
}
