#pragma once

#include <stdint.h>
#include <time.h>

#define USEC_PER_MSEC UINT64_C(1000)
#define USEC_PER_SEC UINT64_C(1000000)
#define USEC_PER_DAY (86400 * USEC_PER_SEC)
#define CLOCK_NEVER UINT64_MAX

/* CLOCK_NEVER becomes a time that every time_t can hold. */
static inline struct timespec clock_timespec(uint64_t time)
{
	uint64_t seconds = time / USEC_PER_SEC;

	return (struct timespec){.tv_sec = seconds < INT32_MAX ? (time_t)seconds : INT32_MAX,
	                         .tv_nsec = (long)(time % USEC_PER_SEC * 1000)};
}

/* Microseconds on the monotonic clock, the unit of every time in the project. */
static inline uint64_t clock_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * USEC_PER_SEC + (uint64_t)now.tv_nsec / 1000;
}
