#pragma once

/* Values written for people, and the formats that follow a colon in braces. */

#include "pages/sources/sources.h"

#define FORMAT_SIZE 128

/* A format is [+][0][WIDTH][.DIGITS]f, [+][0][WIDTH]d, "bytes", "duration" or "fahrenheit". */
int format_check(const char *format, struct error *error);

/* Returns the value's own text or `buffer`; NULL if it is missing, or is no number and `format`
 * needs one. `format` may be NULL. */
const char *format_value(const struct value *value, const char *format, char buffer[FORMAT_SIZE]);

/* Reads a decimal with a point or a comma. A unit may follow, but no other digit. */
bool format_scan(const char *text, double *number);
