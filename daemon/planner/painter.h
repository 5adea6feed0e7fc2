#pragma once

/* Keeps a shadow of controller RAM, and sends what differs from it. */

#include <stdbool.h>
#include <stdint.h>

#include "bus/bus.h"
#include "controller/driver.h"
#include "model/frame_layout.h"
#include "planner/pricing.h"
#include "planner/start_line.h"

/* A frame's worth of RAM. Double buffering has two, one below the other. */
struct shadow {
	uint8_t *cells;
	bool known;
	struct oled_rect stale; /* outside this it equals the newest frame */
};

struct painter {
	struct frame_layout layout;
	struct driver *driver;
	struct pricing pricing;
	struct shadow shadows[2];
	int buffers, visible;
	uint8_t *trial;                /* with acceleration only */
	struct start_line *start_line; /* with hardware scrolling, whose shadow is used instead */
	unsigned frames;
	int busy_cost, unplanned; /* of the last plan, if it had many windows; frames since then */
	char description[160];    /* of the last frame's windows, for the debug log only */
};

/* Starts zeroed, and needs painter_finish() after a failure too. */
int painter_init(struct painter *painter, const struct panel_settings *settings,
                 struct driver *driver);
void painter_finish(struct painter *painter);

/* For when the chip has been configured: nothing in its RAM is trusted any more. */
void painter_restart(struct painter *painter, const struct bus *bus);

/* From the next frame until the next restart, the picture lies where it would without hardware
 * scrolling. */
void painter_hold_start_line(struct painter *painter);

/* Notes that these cells of the frame may have changed. */
void painter_damage(struct painter *painter, struct oled_rect cells);

/* Adds to the driver's batch what brings `frame` onto the glass; false if it is there already.
 * `interval` is as in struct output_goal. */
bool painter_paint(struct painter *painter, const uint8_t *frame, uint64_t interval);
