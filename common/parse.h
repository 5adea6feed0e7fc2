#pragma once

/* Values as people type them, in any letter case and whatever the locale. Each returns 0,
 * -EINVAL for text that is no such value, or -ERANGE. */

#include <stdbool.h>
#include <stdint.h>

/* Decimal (a leading zero is not octal) or 0x hexadecimal. */
int parse_int(const char *text, int min, int max, int *value);

/* Decimal numbers with one of the characters of `separators[i]` after number i. The last number's
 * is NULL. */
int parse_ints(const char *text, const char *const *separators, int *values);

/* A decimal fraction, such as 2.2. */
int parse_real(const char *text, double min, double max, double *value);

/* yes, on, true, 1 and their opposites. */
int parse_bool(const char *text, bool *value);

/* "500ms", "1.5 s", "10min", "1h 30min", "2d"; a bare number is seconds; "off" is 0. */
int parse_duration(const char *text, uint64_t *usec);

/* "8 MHz", "400k", "8000000". */
int parse_frequency(const char *text, uint32_t *hertz);

/* Whether two words are the same but for letter case and '-' against '_'. */
bool parse_same_word(const char *a, const char *b);
bool parse_same_letter(char a, char b);

/* 0 to 15, or -1. */
int parse_hex_digit(char c);
