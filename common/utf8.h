#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/macros.h"

#define UTF8_REPLACEMENT 0xfffdu
#define UTF8_MAX_BYTES 4

/* Decodes the character at *cursor, which must be before `end`, and steps past it. A malformed
 * sequence gives UTF8_REPLACEMENT. */
uint32_t utf8_next(const char **cursor, const char *end);

/* Returns the number of bytes written. */
size_t utf8_put(char out[UTF8_MAX_BYTES], uint32_t character);

/* Whether the character could steer a terminal or reorder the rest of a line. */
bool utf8_is_control(uint32_t character);

/* ASCII white space, and the no-break and invisible spaces that come with pasted text. */
bool utf8_is_space(uint32_t character);
const char *utf8_skip_space(const char *text);

/* Copies as many whole characters as fit, with U+FFFD for controls and malformed bytes. */
void utf8_copy_inert(char *out, size_t size, const char *text);

/* The same for what printf() would give, up to 1023 bytes. An argument may point into `out`. */
PRINTF_LIKE(3, 0) void utf8_vformat_inert(char *out, size_t size, const char *format, va_list list);

/* The characters in the first `size` bytes, or in all if there are fewer. */
size_t utf8_count(const char *text, size_t size);

bool utf8_is_valid(const char *text);

/* The length of `text` without a last character that is still incomplete. */
size_t utf8_complete_length(const char *text, size_t length);

/* The most bytes that utf8_copy_legacy() makes of one. */
#define UTF8_LEGACY_GROWTH 3

/* Copies as many whole characters as fit, reading what is not UTF-8 as Windows-1252, and returns
 * whether that was all. Where the two are mixed, as in a log, each part is read as what it is. */
bool utf8_copy_legacy(char *out, size_t size, const char *text);
