#include "panel/reel.h"

#include "panel/pack.h"

void reel_finish(struct reel *reel)
{
	for (int i = 0; i < PANEL_MAX_AHEAD; i++)
		free(reel->frames[i].data);
}

bool reel_add(struct reel *reel, const struct layout *layout, const uint32_t *pixels,
              struct rect cells, uint64_t due)
{
	struct reel_frame *frame = &reel->frames[(reel->first + reel->count) % PANEL_MAX_AHEAD];

	if (!frame->data)
		frame->data = malloc(layout->size);
	if (!frame->data || reel->count == PANEL_MAX_AHEAD)
		return false;
	pack_cells(layout, pixels, cells, frame->data);
	frame->cells = cells;
	frame->due = due;
	reel->count++;
	return true;
}

struct rect reel_play(struct reel *reel, const struct layout *layout, uint8_t *frame, uint64_t now)
{
	struct rect cells = {0};

	for (; reel_next(reel) <= now; reel->count--) {
		const struct reel_frame *next = &reel->frames[reel->first];

		layout_copy_cells(layout, frame, next->data, next->cells);
		cells = rect_union(cells, next->cells);
		reel->first = (reel->first + 1) % PANEL_MAX_AHEAD;
	}
	return cells;
}
