#pragma once

/* Bytes on their way to a controller, as runs with one level of D/C. A batch keeps its memory when
 * cleared, so that building one allocates nothing once it has reached its working size. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct batch_run {
	size_t size;
	uint32_t wait; /* microseconds of silence after it */
	bool dc;
};

/* Starts zeroed. */
struct batch {
	uint8_t *bytes;
	size_t size, capacity;
	struct batch_run *runs;
	size_t count, run_capacity;
	bool out_of_memory; /* something was lost, so the batch must not be sent */
};

void batch_finish(struct batch *batch);
void batch_clear(struct batch *batch);
void batch_add(struct batch *batch, bool dc, const uint8_t *bytes, size_t size);

/* A pause after what has been added so far. */
void batch_wait(struct batch *batch, uint32_t usec);
