#include "bus/clock.h"

#include <errno.h>

#include "common/clock.h"

/* The raw clock, whose rate NTP does not change. The tests' stand-in board replaces it. */
uint64_t call_clock_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC_RAW, &now);
	return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

void delay(uint32_t usec)
{
	struct timespec left = clock_timespec(usec);

	while (nanosleep(&left, &left) < 0 && errno == EINTR)
		continue;
}
