#pragma once

/* Frames that were packed ahead of their time, oldest first. It reads no clock. */

#include <stdbool.h>
#include <stdint.h>

#include "common/clock.h"
#include "panel/layout.h"
#include "panel/panel.h"

struct reel_frame {
	uint64_t due;
	struct rect cells; /* the part of `data` that counts */
	uint8_t *data;
};

/* Starts zeroed. */
struct reel {
	struct reel_frame frames[PANEL_MAX_AHEAD];
	int first, count;
};

void reel_finish(struct reel *reel);

/* False if it is full or out of memory. */
bool reel_add(struct reel *reel, const struct layout *layout, const uint32_t *pixels,
              struct rect cells, uint64_t due);

static inline uint64_t reel_next(const struct reel *reel)
{
	return reel->count > 0 ? reel->frames[reel->first].due : CLOCK_NEVER;
}

/* Copies those that are due into `frame`, and returns the cells that they cover. */
struct rect reel_play(struct reel *reel, const struct layout *layout, uint8_t *frame, uint64_t now);
