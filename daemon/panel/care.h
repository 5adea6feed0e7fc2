#pragma once

/* Burn-in care: what the night and the time since the last activity mean for a panel. It reads no
 * clock. */

#include <stdint.h>

#include "common/macros.h"
#include "panel/night.h"
#include "protocol/types.h"

struct care_settings {
	/* In microseconds; 0 is off. */
	uint64_t dim_after;
	uint64_t sleep_after;
	uint64_t shift_every;

	struct night_hours night;
	bool night_dim; /* rather than off */
};

struct care_advice {
	enum oled_power power;
	int shift_x, shift_y;
	uint64_t until; /* when the advice next changes; CLOCK_NEVER if only activity changes it */
};

/* `asked` is the power that a client chose: care may lower it, never raise it. The night's
 * power applies from the time `night_from`, which is CLOCK_NEVER by day. */
struct care_advice care_advise(const struct care_settings *settings, enum oled_power asked,
                               uint64_t started, uint64_t last_activity, uint64_t night_from,
                               uint64_t now);
