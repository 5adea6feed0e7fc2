#pragma once

/* The bus code's own clock and sleep, which the tests' fake board replaces. */

#include <stdint.h>

/* Nanoseconds on the clock that bus calls are timed by, and that nothing else reads. */
uint64_t call_clock_now(void);

/* Sleeps for at least this long. */
void delay(uint32_t usec);
