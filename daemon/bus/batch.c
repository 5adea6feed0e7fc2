#include "bus/batch.h"

#include <stdlib.h>
#include <string.h>

void batch_finish(struct batch *batch)
{
	free(batch->bytes);
	free(batch->runs);
}

void batch_clear(struct batch *batch)
{
	batch->size = batch->count = 0;
	batch->out_of_memory = false;
}

static bool make_room(struct batch *batch, size_t size)
{
	if (batch->size + size > batch->capacity) {
		size_t capacity = 2 * (batch->size + size);
		uint8_t *bytes = realloc(batch->bytes, capacity);

		if (!bytes)
			return false;
		batch->bytes = bytes;
		batch->capacity = capacity;
	}
	if (batch->count == batch->run_capacity) {
		size_t capacity = 2 * batch->count + 256;
		struct batch_run *runs = reallocarray(batch->runs, capacity, sizeof(*runs));

		if (!runs)
			return false;
		batch->runs = runs;
		batch->run_capacity = capacity;
	}
	return true;
}

void batch_add(struct batch *batch, bool dc, const uint8_t *bytes, size_t size)
{
	if (size == 0)
		return;
	if (!make_room(batch, size)) {
		batch->out_of_memory = true;
		return;
	}
	memcpy(batch->bytes + batch->size, bytes, size);
	batch->size += size;

	if (batch->count == 0 || batch->runs[batch->count - 1].dc != dc ||
	    batch->runs[batch->count - 1].wait)
		batch->runs[batch->count++] = (struct batch_run){.dc = dc};
	batch->runs[batch->count - 1].size += size;
}

void batch_wait(struct batch *batch, uint32_t usec)
{
	if (batch->count)
		batch->runs[batch->count - 1].wait += usec;
}
