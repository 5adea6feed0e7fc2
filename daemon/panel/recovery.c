#include "panel/recovery.h"

#include "common/backoff.h"
#include "common/clock.h"

#define FIRST_BACK_OFF (200 * USEC_PER_MSEC)
#define LONGEST_BACK_OFF (8 * USEC_PER_SEC)

#define MAX_POSTPONEMENTS 300 /* a minute */

bool recovery_failed(struct recovery *recovery, const struct error *cause, uint64_t now)
{
	recovery->retry_at =
		now + backoff_next(&recovery->back_off, FIRST_BACK_OFF, LONGEST_BACK_OFF);
	return log_once_check(&recovery->log, LOG_PACED, cause->message, now);
}

bool recovery_postponed(struct recovery *recovery, uint64_t now)
{
	if (recovery->postponements == MAX_POSTPONEMENTS)
		return false;
	recovery->postponements++;
	recovery->retry_at = now + FIRST_BACK_OFF;
	return true;
}

void recovery_hang_ended(struct recovery *recovery)
{
	recovery->retry_at = 0;
	recovery->log.active = recovery->after_hang = true;
}

bool recovery_succeeded(struct recovery *recovery)
{
	recovery->back_off = 0;
	recovery->postponements = 0;
	return log_once_reset(&recovery->log);
}
