#pragma once

/* The values of --set, which stand in for those of sources for the whole run. */

#include "common/error.h"
#include "pages/expression/value.h"

struct override {
	struct override *next;
	const char *name, *text;
	struct value value;
	bool used; /* override_get() has found it */
};

extern struct override *overrides; /* the last given is first */

/* "NAME=VALUE", where VALUE is JSON or else text. Call it before any page is loaded. */
int override_add(const char *assignment, struct error *error);

/* Reads its text again. Returns why that is not JSON, or 0. */
int override_read(struct override *override, enum decimal_mark decimal, struct error *error);

/* Whether `name` is set, or is a part of what is. `value` may be NULL. */
bool override_get(const char *name, struct value *value);
