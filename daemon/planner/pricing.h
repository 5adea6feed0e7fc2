#pragma once

/* The planner's costs, found by pricing what the controller's own code would put on the bus. */

#include "bus/bus.h"
#include "controller/driver.h"
#include "planner/plan.h"

struct pricing {
	const struct bus *bus;
	struct driver driver; /* a copy, whose bytes go nowhere */
	struct batch batch;
	struct call_times times; /* the bus's, when the costs were found */
	uint64_t cell_time;      /* nanoseconds */
	struct plan_costs costs;
};

/* Starts zeroed. Call it whenever the bus has been opened. */
void pricing_update(struct pricing *pricing, const struct bus *bus, const struct driver *driver);

/* Finds the costs again if the bus's planned times have changed. */
void pricing_follow_bus(struct pricing *pricing, const struct driver *driver);
void pricing_finish(struct pricing *pricing);

/* Returns a driver to try commands on; pricing_end() gives their cost in the planner's unit. */
struct driver *pricing_begin(struct pricing *pricing);
int pricing_end(const struct pricing *pricing);
