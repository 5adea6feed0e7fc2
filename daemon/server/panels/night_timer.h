#pragma once

/* Tells whether it is night, by the wall clock. It wakes only when that changes, or the clock or
 * the time zone is set. */

#include <systemd/sd-event.h>

#include "panel/night.h"

/* Starts zeroed, but for `changed`. */
struct night_timer {
	void (*changed)(struct night_timer *timer);
	struct night_hours hours;
	sd_event_source *source; /* NULL with no night */
	sd_event_source *zone_source;
	bool is_night;
};

/* Reads the time zone again too. It does not call `changed`. */
int night_timer_set(struct night_timer *timer, sd_event *event, struct night_hours hours);
void night_timer_finish(struct night_timer *timer);
