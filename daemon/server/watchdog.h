#pragma once

/* Feeds systemd's watchdog while the event loop turns, unless every panel hangs. A restart may not
 * end a call that is stuck in the kernel, so it is tried only when no working panel would suffer. A
 * panel that is merely faulty is no reason: its thread is alive and trying. */

#include "common/log.h"
#include "server/server.h"

struct watchdog {
	struct server *server;
	sd_event_source *timer; /* NULL if systemd asks for none */
	uint64_t interval;
	struct log_once log;
};

int watchdog_init(struct watchdog *watchdog, struct server *server);
void watchdog_finish(struct watchdog *watchdog);
