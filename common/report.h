#pragma once

#include "common/log.h"

/* What is wrong with one file. Each finding is logged as FILE:LINE. */
struct report {
	const char *path;
	int errors;
	bool silent;
};

PRINTF_LIKE(4, 5)
void report_line(struct report *report, int priority, int line, const char *format, ...);

#define report_error(report, ...) report_line(report, LOG_ERR, __VA_ARGS__)
#define report_warning(report, ...) report_line(report, LOG_WARNING, __VA_ARGS__)
