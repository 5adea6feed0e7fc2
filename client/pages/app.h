#pragma once

#include "pages/file/page.h"

struct app_options {
	const char *socket;
	char *const *operands;
	int operand_count;
	bool check, once, values;
	enum machine_event on; /* act as if the machine were starting or stopping */
};

/* Takes the set, and returns the exit status. */
int app_run(const struct app_options *options, struct page_set *set);
