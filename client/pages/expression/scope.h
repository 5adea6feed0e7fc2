#pragma once

/* The names and maps that a template may use, and where its mistakes are reported. */

#include "common/report.h"
#include "pages/expression/condition.h"

struct scope {
	/* For each name, a value of its type and unit; the `text` of that lists the words that it
	 * can be, with spaces between them. An unknown name is missing, and a source's is an
	 * object. */
	struct value (*sample)(const void *data, const char *name);
	/* Words why a name is unknown, with the likely one. */
	int (*check_name)(const void *data, const char *name, struct error *error);
	const void *data;
	const struct map *maps;
	struct report *report;
	bool in_repeat; /* so there are an item and an index */
};
