#pragma once

/* A graph's readings over its `span`, in equal steps of time. */

#include <stdbool.h>
#include <stdint.h>

#define HISTORY_LENGTH 512

struct history {
	uint64_t step;               /* microseconds */
	int64_t newest;              /* the step that is under way, counted from 1970 */
	int length;                  /* of the span, in steps */
	bool keeps_max;              /* or else the mean */
	float steps[HISTORY_LENGTH]; /* the oldest first; NAN where the value was missing */

	/* The reading stands from `read_at`. The newest step's sum is weighted by time. */
	uint64_t read_at,
		offset; /* since 1970, and what that was ahead of clock_now() at the start */
	double reading, sum, weight;
};

/* `now` is from clock_now(). `every` is the shortest step, or 0. */
void history_init(struct history *history, uint64_t span, uint64_t every, bool keeps_max,
                  uint64_t now);

/* Returns when the next step starts. A call that comes much later than that, as when the graph was
 * hidden, leaves a gap. */
uint64_t history_add(struct history *history, double reading, uint64_t now);

/* In the user's state folder, under `key`. Saving waits for the disk, and logs a failure once. */
void history_load(struct history *history, uint64_t key);
void history_save(const struct history *history, uint64_t key);

/* The same on a thread, for a copy. */
void history_start_saving(const struct history *history, uint64_t key);
