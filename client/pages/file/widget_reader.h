#pragma once

/* Builds a page's tree of widgets from its sections. */

#include "pages/file/page.h"

struct widget_reader {
	struct page *page;
	struct widget_config *last, *group; /* both start as the page's root */
	int count;
	int depth; /* of the rows and stacks that are open */
};

/* Adds the section, which is then `last`; or for [end], closes a group. */
int widget_reader_begin(struct widget_reader *reader, const struct widget_type *type, int line,
                        struct error *error);

/* Judges the last section, once it has its keys. */
int widget_reader_check(const struct widget_reader *reader, struct error *error);

/* Reports a group that was not closed. */
void widget_reader_finish(const struct widget_reader *reader, struct report *report);

/* As key_read_entry(), but a value with braces makes a computed key. */
bool widget_read_key(struct widget_config *config, const struct key *key,
                     const struct ini_entry *entry, struct given_keys *given,
                     struct report *report);
