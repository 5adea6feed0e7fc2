#pragma once

#include <stdint.h>

#include "common/macros.h"

/* Returns how long to wait after one more failure: `first`, then twice as long each time, up to
 * `longest`. Set *delay to 0 at the start and after a success. */
static inline uint64_t backoff_next(uint64_t *delay, uint64_t first, uint64_t longest)
{
	*delay = CLAMP(2 * *delay, first, longest);
	return *delay;
}
