#pragma once

#include <syslog.h>

#include "common/macros.h"

/* One inert line on standard error, with a priority prefix where that is the journal. Safe from
 * any thread. */
PRINTF_LIKE(2, 3) void log_line(int priority, const char *format, ...);

#define log_error(...) log_line(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_line(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_line(LOG_INFO, __VA_ARGS__)
