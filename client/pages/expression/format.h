#pragma once

/* Values written for people, and the formats that follow a colon in braces. */

#include "common/error.h"
#include "pages/expression/value.h"

#define NO_TIME "not a time in ISO 8601 or in seconds since 1970"
#define MISSING_TEXT "\u2013"
#define FORMAT_SIZE (VALUE_TEXT_MAX + 1)

/* A format is [+][0][WIDTH][.DIGITS]f, [+][0][WIDTH]d, "bytes", "duration", "fahrenheit", or one
 * for a time. */
bool format_is_for_time(const char *format);
int format_check(const char *format, struct error *error);

/* Whether it may be a format with a slip in it, rather than the rest of a key such as switch:0. */
bool format_is_attempt(const char *text);

/* Returns the value's own text or `buffer`; NULL if it is missing, or is no number and `format`
 * needs one. `format` may be NULL; for a time it is that of strftime(). */
const char *format_value(const struct value *value, const char *format, char buffer[FORMAT_SIZE]);
