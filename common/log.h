#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <syslog.h>

#include "common/macros.h"

/* One inert line on standard error, with a priority prefix where that is the journal. Safe from
 * any thread. */
PRINTF_LIKE(2, 3) void log_line(int priority, const char *format, ...);

/* Set before any thread starts. Without it, log_debug() does not evaluate its arguments. */
extern bool log_debug_enabled;

#define log_error(...) log_line(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_line(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_line(LOG_INFO, __VA_ARGS__)
#define log_debug(...) (log_debug_enabled ? log_line(LOG_DEBUG, __VA_ARGS__) : (void)0)

/* Keeps a fault that lasts or recurs from filling the log. Starts zeroed. */
struct log_once {
	uint64_t cause, logged_at; /* of the last line; the cause is a hash */
	bool active;               /* the present fault has been logged */
};

/* What is logged between one log_once_reset() and the next. */
enum log_policy {
	LOG_FIRST_CAUSE,
	LOG_EACH_CAUSE, /* each that differs from the last */
	/* The same, for a fault that may come and go quickly. Even after a reset, a line waits
	 * until 5 s after the last one, or 60 s if the cause is the same. */
	LOG_PACED,
};

PRINTF_LIKE(4, 5)
void log_once(struct log_once *once, enum log_policy policy, int priority, const char *format, ...);

/* For a caller that writes the line itself: whether to do so now. */
bool log_once_check(struct log_once *once, enum log_policy policy, const char *cause, uint64_t now);

/* The fault has ended. Returns whether it was logged, so that its end can be too. */
bool log_once_reset(struct log_once *once);
