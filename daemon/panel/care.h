#pragma once

/* Burn-in care: what the time since the last activity means for a panel. It reads no clock. */

#include <stdint.h>

/* In microseconds; 0 is off. */
struct care_settings {
	uint64_t dim_after;
	uint64_t sleep_after;
	uint64_t shift_every;
};
