#pragma once

/* The one scanner of numbers in text, the same in every locale. */

#include <stdbool.h>

/* What is taken besides a sign, digits and a decimal point. */
enum number_syntax {
	NUMBER_WHOLE = 1 << 0,    /* no decimal point after all */
	NUMBER_COMMA = 1 << 1,    /* a comma in place of the point */
	NUMBER_EXPONENT = 1 << 2, /* 6.4e-06 */
	NUMBER_HEX = 1 << 3,      /* 0x3c */
	NUMBER_TYPED = 1 << 4,    /* any space before it, the minus sign U+2212, and 8_000_000 */
};

struct number {
	double value; /* infinite if it is too large */
	bool has_sign;
	bool unclear_comma; /* as in "1,500", "1," and ",5": it may group or separate instead */
	const char *end;    /* of the digits */
	/* What follows, after any space: letters, % and /, and signs beyond ASCII such as °. It is
	 * empty if there is none, and cut short if it is long. */
	char unit[16];
	const char *rest; /* after the unit and the space behind it */
};

/* Whether the text starts with a number. */
bool number_scan(const char *text, unsigned syntax, struct number *number);
