#pragma once

/* When to try a faulty panel again, and what of that is worth a line in the log. It reads no
 * clock. */

#include <stdbool.h>
#include <stdint.h>

#include "common/error.h"
#include "common/log.h"

/* Starts zeroed. */
struct recovery {
	uint64_t retry_at;
	uint64_t back_off; /* 0 while the panel works */
	bool after_hang;   /* the next attempt is the first since a hang */
	int postponements; /* in a row */
	struct log_once log;
};

/* Sets `retry_at`. Both return whether to log the event. */
bool recovery_failed(struct recovery *recovery, const struct error *cause, uint64_t now);
bool recovery_succeeded(struct recovery *recovery);

/* For a failure that is expected to end by itself, and so is not logged: sets `retry_at`. False,
 * with nothing done, once that has gone on for too long. */
bool recovery_postponed(struct recovery *recovery, uint64_t now);

/* A hang, which has been logged, is over: the next attempt is due at once. */
void recovery_hang_ended(struct recovery *recovery);
