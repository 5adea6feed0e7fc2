#include "panel/recovery.h"

#include <string.h>

#include "common/clock.h"

#define FIRST_BACK_OFF (200 * USEC_PER_MSEC)
#define LONGEST_BACK_OFF (8 * USEC_PER_SEC)

#define MAX_POSTPONEMENTS 300 /* a minute */

#define QUIET_BEFORE_NEW_CAUSE (5 * USEC_PER_SEC)
#define QUIET_BEFORE_SAME_CAUSE (60 * USEC_PER_SEC)

static bool is_worth_logging(const struct recovery *recovery, const struct error *cause,
                             uint64_t now)
{
	if (!recovery->ever_logged)
		return true;
	if (strcmp(cause->message, recovery->logged.message) != 0)
		return now - recovery->logged_at >= QUIET_BEFORE_NEW_CAUSE;
	return !recovery->fault_logged && now - recovery->logged_at >= QUIET_BEFORE_SAME_CAUSE;
}

bool recovery_failed(struct recovery *recovery, const struct error *cause, uint64_t now)
{
	recovery->back_off = CLAMP(2 * recovery->back_off, FIRST_BACK_OFF, LONGEST_BACK_OFF);
	recovery->retry_at = now + recovery->back_off;
	if (!is_worth_logging(recovery, cause, now))
		return false;
	recovery->fault_logged = recovery->ever_logged = true;
	recovery->logged_at = now;
	recovery->logged = *cause;
	return true;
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
	recovery->fault_logged = recovery->after_hang = true;
}

bool recovery_succeeded(struct recovery *recovery)
{
	bool logged = recovery->fault_logged;

	recovery->back_off = 0;
	recovery->postponements = 0;
	recovery->fault_logged = false;
	return logged;
}
