#include "oledctl/input/tab_columns.h"

#include <string.h>

#include "common/macros.h"
#include "common/utf8.h"

#define MAX_STOP 24 /* a cell that ends further right would make all the other lines wrap */

/* The tab stop that the line's first tab reaches by itself, or 0 if it has none. */
static int first_stop(const char *line, int *column)
{
	const char *tab = strchr(line, '\t');

	for (*column = 0; tab && line < tab;)
		*column += terminal_columns_of(utf8_next(&line, tab));
	return tab ? terminal_next_tab_stop(*column) : 0;
}

/* A line that would grow too long gets fewer spaces. */
static void replace_first_tab(char *line, size_t spaces)
{
	char *tab = strchr(line, '\t');

	spaces = MIN(spaces, TERMINAL_LINE_SIZE - strlen(line));
	memmove(tab + spaces, tab + 1, strlen(tab));
	memset(tab, ' ', spaces);
}

/* Replaces the first tab of each line up to one that has none, and returns how many those are. */
static int expand_column(char (*lines)[TERMINAL_LINE_SIZE], int count)
{
	int rows = 0, shared = 0, column, stop;

	for (; rows < count && (stop = first_stop(lines[rows], &column)); rows++)
		if (stop <= MAX_STOP)
			shared = MAX(shared, stop);
	for (int i = 0; i < rows; i++) {
		stop = first_stop(lines[i], &column);
		replace_first_tab(lines[i], MAX(stop, shared) - column);
	}
	return rows;
}

void tab_columns_expand(char (*lines)[TERMINAL_LINE_SIZE], int count)
{
	for (int i = 0; i < count; i++)
		while (expand_column(lines + i, count - i) > 0)
			continue;
}
