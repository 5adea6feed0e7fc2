#pragma once

/* Frames that were packed ahead of their time, oldest first. It reads no clock. */

#include <stdbool.h>
#include <stdint.h>

#include "common/clock.h"
#include "model/frame_layout.h"

#define PANEL_MAX_AHEAD 15
#define PANEL_MAX_AHEAD_BYTES (640 << 10) /* 15 whole frames of the largest OLED */

struct queued_frame {
	uint64_t due;
	struct oled_rect cells;
	uint8_t *data; /* those cells alone, in unpadded rows */
	size_t capacity;
};

/* Starts zeroed. */
struct frame_queue {
	struct queued_frame frames[PANEL_MAX_AHEAD];
	int first, count;
};

void frame_queue_finish(struct frame_queue *queue);

/* False if it is at either limit, or out of memory. An empty queue takes a frame of any size. */
bool frame_queue_add(struct frame_queue *queue, const struct frame_layout *layout,
                     const uint32_t *pixels, struct oled_rect cells, uint64_t due);

static inline uint64_t frame_queue_next(const struct frame_queue *queue)
{
	return queue->count > 0 ? queue->frames[queue->first].due : CLOCK_NEVER;
}

/* Copies those that are due into `frame`, and returns the cells that they cover. */
struct oled_rect frame_queue_take_due(struct frame_queue *queue, const struct frame_layout *layout,
                                      uint8_t *frame, uint64_t now);
