#pragma once

/* An array of records, printed as a table or, with --json, as JSON. */

#include "oledctl/cli/command.h"
#include "oledctl/output/json.h"
#include "oledctl/output/table.h"

struct listing {
	const char *headings[TABLE_MAX_COLUMNS + 1];
	size_t record_size;
	void (*add_row)(struct table *table, const void *record);
	void (*add_members)(struct json *json, const void *record);
};

/* Takes the result of one of the library's list functions, failure included, and frees it. */
int listing_print(struct context *context, const struct listing *listing, void *records, int count);
