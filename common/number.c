#include "common/number.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "common/macros.h"
#include "common/utf8.h"

#define MINUS_SIGN "\xe2\x88\x92"
#define MAX_DIGITS 60      /* far more than a double holds */
#define MAX_EXPONENT 99999 /* likewise */

/* The number as strtod() takes it in any locale: with an exponent in place of a decimal mark. */
struct digits {
	char text[MAX_DIGITS + 1];
	int length, exponent;
};

/* Returns how many there were. */
static int take_digits(const char **cursor, bool hex, unsigned syntax, struct digits *digits)
{
	for (int count = 0;; count++) {
		const char *at = *cursor + (count > 0 && syntax & NUMBER_TYPED && **cursor == '_');

		if (!(hex ? isxdigit : isdigit)((unsigned char)*at))
			return count;
		if (digits->length == MAX_DIGITS)
			digits->exponent++;
		else if (digits->length > 0 || *at != '0')
			digits->text[digits->length++] = *at;
		*cursor = at + 1;
	}
}

/* An "e" with no digits after it starts a unit. */
static int take_exponent(const char **cursor)
{
	const char *at = *cursor;
	long exponent;
	char *end;

	if ((*at != 'e' && *at != 'E') ||
	    !isdigit((unsigned char)at[1 + (at[1] == '+' || at[1] == '-')]))
		return 0;
	exponent = strtol(at + 1, &end, 10);
	*cursor = end;
	return (int)CLAMP(exponent, -MAX_EXPONENT, MAX_EXPONENT);
}

static bool is_unit_character(uint32_t c)
{
	return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '%' || c == '/' ||
	       (c >= 0x80 && !utf8_is_space(c));
}

static void take_unit(struct number *number)
{
	const char *start = utf8_skip_space(number->end), *end = start, *next = start;

	while (*end && is_unit_character(utf8_next(&next, end + strnlen(end, UTF8_MAX_BYTES))))
		end = next;
	memcpy(number->unit, start,
	       utf8_complete_length(start, MIN((size_t)(end - start), sizeof(number->unit) - 1)));
	number->rest = utf8_skip_space(end);
}

bool number_scan(const char *text, unsigned syntax, struct number *number)
{
	const char *start = syntax & NUMBER_TYPED ? utf8_skip_space(text) : text;
	bool long_minus = syntax & NUMBER_TYPED && !strncmp(start, MINUS_SIGN, strlen(MINUS_SIGN));
	bool negative = long_minus || *start == '-', hex;
	struct digits digits = {0};
	char plain[MAX_DIGITS + 32];
	int whole, places = 0;

	*number = (struct number){.has_sign = negative || *start == '+'};
	text = start + (long_minus ? strlen(MINUS_SIGN) : number->has_sign);
	hex = syntax & NUMBER_HEX && text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
	text += hex ? 2 : 0;
	whole = take_digits(&text, hex, syntax, &digits);
	if (!hex && !(syntax & NUMBER_WHOLE) &&
	    (*text == '.' || (*text == ',' && syntax & NUMBER_COMMA))) {
		bool comma = *text++ == ',';

		places = take_digits(&text, false, syntax, &digits);
		number->unclear_comma = comma && (whole == 0 || places == 0 || places == 3);
	}
	if (whole + places == 0)
		return false;
	if (syntax & NUMBER_EXPONENT)
		digits.exponent += take_exponent(&text);
	snprintf(plain, sizeof(plain), hex ? "0x0%sp%d" : "0%se%d", digits.text,
	         hex ? 4 * digits.exponent : digits.exponent - places);
	number->value = (negative ? -1 : 1) * strtod(plain, NULL);
	number->end = text;
	take_unit(number);
	return true;
}
