#pragma once

/* Frames that were packed ahead of their time, oldest first. It reads no clock. */

#include <stdbool.h>
#include <stdint.h>

#include "common/clock.h"
#include "model/frame_layout.h"

#define PANEL_MAX_AHEAD 15

struct queued_frame {
	uint64_t due;
	struct oled_rect cells; /* the part of `data` that counts */
	uint8_t *data;
};

/* Starts zeroed. */
struct frame_queue {
	struct queued_frame frames[PANEL_MAX_AHEAD];
	int first, count;
};

void frame_queue_finish(struct frame_queue *queue);

/* False if it is full or out of memory. */
bool frame_queue_add(struct frame_queue *queue, const struct frame_layout *layout,
                     const uint32_t *pixels, struct oled_rect cells, uint64_t due);

static inline uint64_t frame_queue_next(const struct frame_queue *queue)
{
	return queue->count > 0 ? queue->frames[queue->first].due : CLOCK_NEVER;
}

/* Copies those that are due into `frame`, and returns the cells that they cover. */
struct oled_rect frame_queue_take_due(struct frame_queue *queue, const struct frame_layout *layout,
                                      uint8_t *frame, uint64_t now);
