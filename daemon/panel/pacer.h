#pragma once

/* The ceiling on the frame rate. It reads no clock.
 *
 * Each frame books one period, and may start half a period early. A client that runs at exactly the
 * ceiling is therefore not held up by its own jitter, while over any stretch of time no more than
 * one frame beyond the ceiling gets through. */

#include <stdint.h>

#include "common/clock.h"
#include "common/macros.h"

struct pacer {
	uint64_t period; /* 0 for no ceiling */
	uint64_t booked_until;
};

static inline struct pacer pacer_for(int fps)
{
	return (struct pacer){.period = fps > 0 ? USEC_PER_SEC / fps : 0};
}

/* When the next frame may start. */
static inline uint64_t pacer_next(const struct pacer *pacer)
{
	return pacer->booked_until - MIN(pacer->booked_until, pacer->period / 2);
}

static inline void pacer_book(struct pacer *pacer, uint64_t now)
{
	pacer->booked_until = MAX(pacer->booked_until, now) + pacer->period;
}
