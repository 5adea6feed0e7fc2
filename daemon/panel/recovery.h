#pragma once

/* When to try a faulty panel again, and what of that is worth a line in the log. It reads no
 * clock. */

#include <stdbool.h>
#include <stdint.h>

#include "common/error.h"

/* Starts zeroed. */
struct recovery {
	uint64_t retry_at;
	uint64_t back_off; /* 0 while the panel works */
	bool fault_logged; /* the present one */
	bool ever_logged;
	uint64_t logged_at;
	struct error logged;
};

/* Sets `retry_at`. Both return whether to log the event. */
bool recovery_failed(struct recovery *recovery, const struct error *cause, uint64_t now);
bool recovery_succeeded(struct recovery *recovery);
