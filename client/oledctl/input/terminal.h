#pragma once

/* The lines that a terminal would hold after a program's output, for programs that redraw them.
 * It is as wide as each line needs, and keeps no colours. */

#include <stdbool.h>

#include "oledctl/input/terminal_line.h"

#define TERMINAL_LINES 128

struct terminal_cursor {
	int row, column;
	bool on_status;
};

/* Starts zeroed. */
struct terminal {
	struct terminal_cursor cursor, saved;
	int oldest, last_row; /* `lines` is a ring, and rows count from `oldest` */
	int scrolling_rows;   /* if set, the rows below these are `status`, as apt uses them */
	bool cr_ends_line;    /* the one member for the caller to set */
	bool in_escape;
	char escape[32]; /* what has followed the ESC, as far as it fits */
	struct terminal_line status, lines[TERMINAL_LINES];
};

/* Takes whole UTF-8 characters. An escape sequence may go on in the next call. */
void terminal_write(struct terminal *terminal, const char *text);

/* Copies up to `max` of the last lines, newest first, and returns how many. An empty line at the
 * cursor does not count. */
int terminal_read(struct terminal *terminal, char (*lines)[TERMINAL_LINE_SIZE], int max);
