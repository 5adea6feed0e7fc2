#pragma once

/* Wakes on whole seconds of the wall clock, and when that is set. The built-in sources share
 * it, so that they change in one wake-up. */

#include <systemd/sd-event.h>
#include <time.h>

#define TICK_NEVER 0

struct ticker {
	void (*tick)(void *data);
	void *data;
	sd_event_source *input;
	time_t next, interval; /* as the timer stands */
};

int ticker_init(struct ticker *ticker, sd_event *event, void (*tick)(void *data), void *data);
void ticker_finish(struct ticker *ticker);

/* Costs no system call while the ticks are evenly spaced. */
void ticker_set(struct ticker *ticker, time_t now, time_t next);

time_t ticker_now(void);

/* The earlier of two times, either of which may be TICK_NEVER. */
time_t ticker_earlier(time_t a, time_t b);

/* When the text for `format` next changes, or in an hour, since the time zone may be changed. */
time_t time_next_change(const char *format, time_t now);
