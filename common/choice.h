#pragma once

/* Words that stand for numbers. A list of them ends with a NULL name. */

#include <stdbool.h>

#include "common/error.h"
#include "common/suggest.h"

struct choice {
	const char *name;
	int value;
	bool alias; /* accepted, but never offered */
};

/* In any letter case. Otherwise -EINVAL, with an error that lists the words. */
int choice_parse(const char *text, const struct choice *choices, int *value, struct error *error);

/* The name of `value`, or "unknown" for one from a newer daemon. */
const char *choice_name(const struct choice *choices, int value);
