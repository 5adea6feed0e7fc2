#pragma once

/* Text from files, commands and servers. */

#include <stdbool.h>
#include <stddef.h>
#include <time.h>

#define TEXT_TIME_SIZE 256
#define TEXT_NUMBER_SIZE 48

/* Either may be NULL. */
bool text_equal(const char *a, const char *b);

/* Both replace a string, or leave NULL, and may give -ENOMEM. The first makes a copy, or else NULL;
 * the second frees a path that is relative, for one that starts at `folder`. */
int text_own(char **text);
int text_make_absolute(char **path, const char *folder);

/* Bytes in any encoding that line_reader takes, as UTF-8 with LF line ends and no white space
 * around it. The caller frees it. NULL when out of memory. */
char *text_decode(const void *bytes, size_t size);

/* Copies what fits, without terminal escapes, other controls and white space around it. */
void text_clean(char *out, size_t size, const char *text);

/* Local time by strftime(), or by "%H:%M" for NULL. Empty if it does not fit. Returns `out`. */
char *text_from_time(char out[TEXT_TIME_SIZE], const char *format, time_t time);

/* ISO 8601, from a date alone to 2036-05-04T08:12:00.5+01:00. With no zone it is local time. */
bool text_to_time(const char *text, double *seconds);

/* Adds the whole characters that fit in 4096 bytes, and returns the new length. */
size_t text_append(char *text, size_t used, const char *more);

/* To 15 digits, and with an exponent only below 1e-20 and from 1e15. Returns `out`. */
char *text_from_number(char out[TEXT_NUMBER_SIZE], double number);

/* Whether it is a whole number with more digits than a double holds. */
bool text_is_long_integer(const char *text);

/* Reads a decimal with a point or a comma. A unit may follow, but no other digit. */
bool text_to_number(const char *text, double *number);
