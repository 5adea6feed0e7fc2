#include "oledctl/output/listing.h"

static void print_json(const struct listing *listing, const char *records, int count)
{
	struct json json = {.out = stdout};

	json_open(&json, NULL, '[');
	for (int i = 0; i < count; i++) {
		json_open(&json, NULL, '{');
		listing->add_members(&json, records + i * listing->record_size);
		json_close(&json, '}');
	}
	json_close(&json, ']');
}

static int print_table(const struct listing *listing, const char *records, int count)
{
	struct table table = {0};

	while (listing->headings[table.columns])
		table_add(&table, "%s", listing->headings[table.columns++]);
	for (int i = 0; i < count; i++)
		listing->add_row(&table, records + i * listing->record_size);
	return table_finish(&table, stdout);
}

int listing_print(struct context *context, const struct listing *listing, void *records, int count)
{
	int r = 0;

	if (count < 0)
		return count;
	if (given(context, OPT(JSON)))
		print_json(listing, records, count);
	else
		r = print_table(listing, records, count);
	oled_free(records);
	return r < 0 ? context_out_of_memory(context) : 0;
}
