#pragma once

#include "pages/expression/value.h"

/* What may be true of two values. A comparison is the outcomes for which it holds. */
enum {
	OUTCOME_LESS = 1 << 0,
	OUTCOME_LEVEL = 1 << 1, /* neither less nor greater */
	OUTCOME_GREATER = 1 << 2,
	OUTCOME_EQUAL = 1 << 3,
	OUTCOME_UNEQUAL = 1 << 4,
	/* That side is a number such as 1,500, which cannot be compared without `decimal`. */
	OUTCOME_LEFT_UNCLEAR = 1 << 5,
	OUTCOME_RIGHT_UNCLEAR = 1 << 6,
};

unsigned value_compare(const struct value *left, const struct value *right);

/* As a test. It does not if it is missing, empty or false; the number 0 does. */
bool value_holds(const struct value *value);
