#pragma once

/* Warns where the environment makes {time} show something else than was meant. */

#include "common/report.h"

/* Each fault is told once. Starts zeroed. */
struct time_check {
	bool told_zone, told_locale;
};

/* For each {time} in a file. `format` may be NULL. LC_TIME must have been set. */
void time_check(struct time_check *check, const char *format, struct report *report, int line);
