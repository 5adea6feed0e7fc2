#pragma once

#include <errno.h>

#include "common/clock.h"

static inline void sleep_until(uint64_t usec)
{
	struct timespec until = clock_timespec(usec);

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
		continue;
}

/* When the frame after the one that was due at `last` (0 for none) is due. Small delays are made
 * up for, so the rate holds; after a stall the count starts again, so there is no burst. */
static inline uint64_t next_frame_time(uint64_t last, uint64_t period)
{
	uint64_t now = clock_now();

	return last == 0 || now > last + 2 * period ? now : last + period;
}
