#pragma once

/* The panel threads that have been told to stop and still hold devices. Nobody joins them, since a
 * bus call may never return. A new thread waits here, so that an old one cannot switch off the
 * screen that it has just lit. */

#include <stdbool.h>
#include <stdint.h>

#include "common/list.h"
#include "model/settings.h"

/* One thread's entry. All but `settings` starts zeroed, and belongs to handover.c. */
struct handover {
	const struct panel_settings *settings;
	struct list link;
	bool stopping;
	uint64_t stopped_at, hangs_at;
};

/* Its thread is to stop, and counts as hung from the time `hangs_at`. */
void handover_begin(struct handover *handover, uint64_t hangs_at);

/* Its thread has let go of everything. `memory`, which may hold the entry, is freed. */
void handover_end(struct handover *handover, void *memory);

/* Blocks until the devices are free. False if the caller was told to stop first. */
bool handover_wait(const struct handover *handover);

/* Blocks until every stopping thread has ended or hangs, and returns how many hang. */
int handover_wait_for_all(void);
