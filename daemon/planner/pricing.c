#include "planner/pricing.h"

static const uint8_t blank_cells[8];

struct driver *pricing_begin(struct pricing *pricing)
{
	batch_clear(&pricing->batch);
	return &pricing->driver;
}

int pricing_end(const struct pricing *pricing)
{
	return bus_cost(pricing->bus, &pricing->batch) * PLAN_CELL_COST / pricing->cell_time;
}

/* The time to write `window` right after the cell at the origin. */
static uint64_t time_of(struct pricing *pricing, struct oled_rect window)
{
	driver_write(pricing_begin(pricing), (struct oled_rect){0, 0, 1, 1}, blank_cells, 0);
	driver_write(pricing_begin(pricing), window, blank_cells, 0);
	return bus_cost(pricing->bus, &pricing->batch);
}

void pricing_update(struct pricing *pricing, const struct bus *bus, const struct driver *driver)
{
	uint64_t one, two;

	pricing->bus = bus;
	pricing->times = bus_planned_times(bus);
	pricing->driver = *driver;
	pricing->driver.batch = &pricing->batch;

	one = time_of(pricing, (struct oled_rect){1, 1, 1, 1});
	two = time_of(pricing, (struct oled_rect){1, 1, 2, 1});
	pricing->cell_time = two > one ? two - one : 1;

	for (int sharing = 0; sharing < PLAN_SHARINGS; sharing++) {
		time_of(pricing, (struct oled_rect){!(sharing & PLAN_SAME_COLUMNS),
		                                    !(sharing & PLAN_SAME_ROWS), 1, 1});
		pricing->costs.window[sharing] = MAX(pricing_end(pricing) - PLAN_CELL_COST, 0);
	}
	pricing->costs.single_row = driver->module->controller->single_row;
}

void pricing_follow_bus(struct pricing *pricing, const struct driver *driver)
{
	struct call_times now = bus_planned_times(pricing->bus), then = pricing->times;

	if (now.call != then.call || now.gpio != then.gpio || now.byte != then.byte)
		pricing_update(pricing, pricing->bus, driver);
}

void pricing_finish(struct pricing *pricing)
{
	batch_finish(&pricing->batch);
}
