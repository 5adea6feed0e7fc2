#pragma once

/* INI text, as people save it, to keys and values. inih is not used: it stops reporting at the
 * first error, and its line length and comment rules depend on how it was built. */

#include "common/line_reader.h"
#include "common/report.h"

/* Bytes in a line, its comment aside. */
#define INI_MAX_LINE 4096

/* Without quotes or the space around them. */
struct ini_entry {
	const char *section; /* empty before the first */
	const char *key;
	char *value;         /* the handler may edit it */
	const char *comment; /* what follows the # or ; on the line, or NULL */
	int line, section_line;
	int column; /* of a value that is not INI_PLAIN, from 1 */
};

/* Calls `handle` for each key and reports what is neither key, section nor comment. */
void ini_parse(struct line_reader *reader, struct report *report,
               void (*handle)(void *data, const struct ini_entry *entry), void *data);

/* How a key's value is read. But for INI_PLAIN, spaces and quotes inside it stay as written, and a
 * comment starts only at a # or ; that has space before it and stands outside quotes. */
enum ini_syntax {
	INI_PLAIN,   /* as ini_parse() reads every value */
	INI_EXACT,   /* for colours and paths. Quotes around the whole value are dropped */
	INI_TEXT,    /* the same, but a comment needs two spaces before and one after */
	INI_COMMAND, /* like INI_TEXT, but every quote and # stays, for the shell */
};

struct ini_handlers {
	void (*key)(void *data, const struct ini_entry *entry);
	/* These two may be NULL. A section's entry has no key. */
	void (*section)(void *data, const struct ini_entry *entry);
	enum ini_syntax (*syntax)(void *data, const char *key);
};

void ini_parse_with(struct line_reader *reader, struct report *report,
                    const struct ini_handlers *handlers, void *data);

/* Cuts the spaces off both ends, in place. */
char *ini_trim(char *text);
