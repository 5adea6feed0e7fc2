#include "panel/frame_queue.h"

#include <string.h>

#include "panel/pack.h"

void frame_queue_finish(struct frame_queue *queue)
{
	for (int i = 0; i < PANEL_MAX_AHEAD; i++)
		free(queue->frames[i].data);
}

/* Buffers are used again. When one is too small, all that are idle are given back. */
static bool make_room(struct frame_queue *queue, struct queued_frame *frame, size_t size)
{
	size_t total = size;

	if (frame->data && frame->capacity >= size)
		return true;
	for (int i = 0; i < PANEL_MAX_AHEAD; i++) {
		struct queued_frame *other = &queue->frames[(queue->first + i) % PANEL_MAX_AHEAD];

		if (i >= queue->count) {
			free(other->data);
			*other = (struct queued_frame){0};
		}
		total += other->capacity;
	}
	frame->data = total <= PANEL_MAX_AHEAD_BYTES || queue->count == 0 ? malloc(size) : NULL;
	frame->capacity = frame->data ? size : 0;
	return frame->data;
}

bool frame_queue_add(struct frame_queue *queue, const struct frame_layout *layout,
                     const uint32_t *pixels, struct oled_rect cells, uint64_t due)
{
	struct queued_frame *frame =
		&queue->frames[(queue->first + queue->count) % PANEL_MAX_AHEAD];
	size_t stride = (size_t)cells.width * layout->cell_bytes;

	if (queue->count == PANEL_MAX_AHEAD || !make_room(queue, frame, stride * cells.height))
		return false;
	pack_area(layout, pixels, cells, frame->data, stride);
	frame->cells = cells;
	frame->due = due;
	queue->count++;
	return true;
}

struct oled_rect frame_queue_take_due(struct frame_queue *queue, const struct frame_layout *layout,
                                      uint8_t *frame, uint64_t now)
{
	struct oled_rect cells = {0};

	for (; frame_queue_next(queue) <= now; queue->count--) {
		const struct queued_frame *next = &queue->frames[queue->first];
		size_t stride = (size_t)next->cells.width * layout->cell_bytes;

		for (int row = 0; row < next->cells.height; row++)
			memcpy(frame + frame_layout_offset(layout, next->cells.x,
			                                   next->cells.y + row),
			       next->data + row * stride, stride);
		cells = rect_union(cells, next->cells);
		queue->first = (queue->first + 1) % PANEL_MAX_AHEAD;
	}
	return cells;
}
