#pragma once

#include "pages/expression/value.h"

/* Where names get their values. */
struct lookup {
	struct value (*get)(void *data, const char *name);
	void *data;
	/* Optional: hears each time why a value cannot be used. `cause` is the same for one fault.
	 */
	void (*warn)(void *data, const char *cause, const char *message);
	const struct value *item; /* in a repeat */
	size_t index;             /* from 1 */
};
