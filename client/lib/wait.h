#pragma once

#include "client/lib/objects.h"

/* One stretch of waiting in which the daemon neither sends nor reads anything. */
struct daemon_wait {
	uint64_t next_check;
	uint64_t next_probe; /* when to ask whether the daemon runs, unless `deadline` is set */
	uint64_t deadline;
	int probe;
};

#define DAEMON_WAIT_INIT                                                                           \
	{                                                                                          \
		.probe = -1                                                                        \
	}

void daemon_wait_finish(struct daemon_wait *wait);

/* Returns 0 when the caller should look at the socket again, and at its own state, which the cancel
 * check may have changed. With no socket yet, that is after a moment. */
int daemon_wait_step(struct oled *oled, struct daemon_wait *wait, short events);
