#pragma once

/* Reads draw scripts, a line at a time. It draws nothing. */

#include "common/line_reader.h"
#include "oledctl/cli/options.h"

#define SCRIPT_MAX_LINE 65536
#define SCRIPT_MAX_NUMBERS (2 * OLED_MAX_POINTS)

enum script_verb {
	SCRIPT_PIXEL,
	SCRIPT_LINE,
	SCRIPT_RECT,
	SCRIPT_CIRCLE,
	SCRIPT_ARC,
	SCRIPT_POLYGON,
	SCRIPT_POLYLINE,
	SCRIPT_TEXT,
	SCRIPT_IMAGE,
	SCRIPT_CLEAR,
	SCRIPT_COMMIT,
	SCRIPT_SLEEP,
	SCRIPT_VERB_COUNT,
};

/* Every value is within the library's limits. Strings last until the next line is read. */
struct script_step {
	enum script_verb verb;
	int numbers[SCRIPT_MAX_NUMBERS]; /* for sleep, milliseconds */
	int count;
	char *text; /* the text, or the image's file */
	struct options options;
};

/* Returns 1 with the next step, whose options start as `defaults`, or 0 at the end. The error
 * does not name the line: line_reader_number() does. */
int script_next(struct line_reader *reader, const struct options *defaults,
                struct script_step *step, struct error *error);
