#include "panel/care.h"

#include "common/clock.h"

/* Home, then round it a pixel at a time. */
static const int shift_offsets[][2] = {{0, 0},  {1, 0},   {1, 1},  {0, 1}, {-1, 1},
                                       {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};

struct care_advice care_advise(const struct care_settings *settings, enum oled_power asked,
                               uint64_t started, uint64_t last_activity, uint64_t night_from,
                               uint64_t now)
{
	uint64_t dim_at = settings->dim_after ? last_activity + settings->dim_after : CLOCK_NEVER;
	uint64_t sleep_at =
		settings->sleep_after ? last_activity + settings->sleep_after : CLOCK_NEVER;
	struct care_advice advice = {.power = asked};

	if (settings->night_dim)
		dim_at = MIN(dim_at, night_from);
	else
		sleep_at = MIN(sleep_at, night_from);
	advice.until = sleep_at;

	if (now >= sleep_at)
		advice.power = OLED_POWER_OFF;
	else if (asked == OLED_POWER_ON && now >= dim_at)
		advice.power = OLED_POWER_DIM;
	else if (asked == OLED_POWER_ON)
		advice.until = MIN(advice.until, dim_at);

	if (settings->shift_every) {
		uint64_t steps = (now - started) / settings->shift_every;

		advice.shift_x = shift_offsets[steps % ARRAY_SIZE(shift_offsets)][0];
		advice.shift_y = shift_offsets[steps % ARRAY_SIZE(shift_offsets)][1];
		advice.until = MIN(advice.until, started + (steps + 1) * settings->shift_every);
	}
	if (advice.power == OLED_POWER_OFF)
		advice.until = CLOCK_NEVER;
	return advice;
}
