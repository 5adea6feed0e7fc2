#pragma once

/* Values that options, draw scripts and page files share. Each parser returns 0, or -EINVAL with an
 * error that quotes the value and says what is allowed. `error` may not be NULL. */

#include <oled.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/color.h"
#include "common/error.h"
#include "common/suggest.h"

/* A list ends with a NULL name. An alias is accepted but never offered. */
struct named_value {
	const char *name;
	int value;
	bool alias;
};

int value_from_name(const char *text, const struct named_value *choices, int *value,
                    struct error *error);
int value_int(const char *text, int min, int max, int *value, struct error *error);
int value_opacity(const char *text, int *opacity, struct error *error);
int value_milliseconds(const char *text, int *milliseconds, struct error *error);
/* A decimal, with a point or a comma, or a ratio such as 30000/1001. */
int value_rate(const char *text, double *rate, struct error *error);
int value_percent(const char *text, double *percent, struct error *error);
int value_point(const char *text, struct oled_point *point, struct error *error);
int value_rect(const char *text, struct oled_rect *rect, struct error *error);

/* The name of `value`, or "unknown" for one from a newer daemon. */
const char *value_name(const struct named_value *choices, int value);
