#pragma once

#include "scene/layer_file.h"

/* All three steps of a snapshot, into an empty buffer. */
static inline int layer_file_encode(const struct layer *layer, struct boot_time time,
                                    struct buffer *out)
{
	struct layer_snapshot snapshot;
	int r = layer_snapshot_init(&snapshot, layer, time);

	if (r == 0)
		r = layer_snapshot_complete(&snapshot);
	*out = snapshot.head;
	snapshot.head = (struct buffer){0};
	layer_snapshot_finish(&snapshot);
	return r;
}
