#pragma once

/* Those who wait until a change has got far enough on one panel. */

#include <stdint.h>

#include "common/list.h"
#include "panel/thread.h"

enum wait_for {
	WAIT_TAKEN,      /* the panel thread has the frame, or is faulty */
	WAIT_SHOWN,      /* the controller has it; -EIO if the panel is faulty */
	WAIT_CHANGE,     /* the same, but it keeps waiting during a fault */
	WAIT_SCREENSHOT, /* the same, but a fault ends the wait without an error */
	WAIT_SAVED,      /* nothing but `save` */
};

struct waiter {
	struct list link;
	enum wait_for what;
	uint64_t serial;
	uint64_t save; /* the store's batch that has to be settled first; 0 for none */
	/* Called off the list. It may not add or remove other waiters. */
	void (*done)(struct waiter *waiter, int result, const struct error *error);
};

struct waiters {
	struct list list;
	uint64_t saved; /* the store's last settled batch */
	unsigned wake;  /* what they need of panel_thread_poll() */
};

/* Releases those whose wait is over. Returns when to call it again if nothing else happens. */
uint64_t waiters_update(struct waiters *waiters, struct panel_thread *thread);

void waiters_fail(struct waiters *waiters, int result, const struct error *error);
