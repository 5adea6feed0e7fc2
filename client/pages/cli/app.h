#pragma once

#include "pages/file/page.h"

#define PREVIEW_MAX_PANELS 32 /* as many as a daemon takes */

struct app_options {
	const char *socket;
	char *const *operands;
	int operand_count;
	bool check, once, values;
	const char *preview, *page, *panel, *show;
	const char *models[PREVIEW_MAX_PANELS + 1]; /* ends with NULL */
	int scale;
	struct template print; /* its text is NULL without --print */
	enum machine_event on; /* act as if the machine were starting or stopping */
};

/* With --values and --print, which need no daemon. */
static inline bool app_only_prints(const struct app_options *options)
{
	return options->values || options->print.text;
}

/* The pages of the operands, as the options change them. `old` is NULL unless they are reloaded.
 * Logs why it gives NULL. */
struct page_set *app_load_pages(const struct app_options *options, const struct page_set *old);

/* Takes the set, and returns the exit status. */
int app_run(const struct app_options *options, struct page_set *set);
