#include "oledctl/input/terminal_line.h"

#include <stdbool.h>
#include <string.h>

#include "common/macros.h"
#include "common/utf8.h"

#define DROPPED_COLUMNS 256 /* at a time, from a line that is full */

/* Not wcwidth(), whose answer depends on which locales are installed. */
int terminal_columns_of(uint32_t character)
{
	static const struct column_range {
		uint32_t first, last;
		int columns;
	} ranges[] = {
		{0x0300, 0x036f, 0},   {0x1100, 0x115f, 2}, {0x1160, 0x11ff, 0},
		{0x200b, 0x200f, 0},   {0x20d0, 0x20ff, 0}, {0x2e80, 0x3098, 2},
		{0x3099, 0x309a, 0},   {0x309b, 0xa4cf, 2}, {0xac00, 0xd7a3, 2},
		{0xf900, 0xfaff, 2},   {0xfe00, 0xfe0f, 0}, {0xfe30, 0xfe6f, 2},
		{0xff00, 0xff60, 2},   {0xffe0, 0xffe6, 2}, {0x1f300, 0x1faff, 2},
		{0x20000, 0x3ffff, 2},
	};

	for (size_t i = 0; i < ARRAY_SIZE(ranges) && character >= ranges[i].first; i++)
		if (character <= ranges[i].last)
			return ranges[i].columns;
	return 1;
}

static void blank(struct terminal_line *line, int start, int end)
{
	for (int column = start; column < end; column++)
		memcpy(line->cells[column], " ", 2);
}

/* A wide character cannot lose one half and keep the other. */
static void split_at(struct terminal_line *line, int column)
{
	if (column < line->length && !line->cells[column][0])
		blank(line, MAX(column - 1, 0), column + 1);
}

void terminal_line_erase(struct terminal_line *line, int start, int end)
{
	split_at(line, start);
	split_at(line, end);
	if (end >= line->length)
		line->length = MIN(line->length, start);
	else
		blank(line, start, end);
}

void terminal_line_delete(struct terminal_line *line, int column, int count)
{
	terminal_line_erase(line, column, column + count);
	if (column >= line->length)
		return;
	line->length -= count;
	memmove(line->cells + column, line->cells + column + count,
	        (line->length - column) * sizeof(*line->cells));
}

void terminal_line_insert(struct terminal_line *line, int column, int count)
{
	if (column >= line->length)
		return;
	count = MIN(count, TERMINAL_COLUMNS - line->length);
	split_at(line, column);
	memmove(line->cells + column + count, line->cells + column,
	        (line->length - column) * sizeof(*line->cells));
	blank(line, column, column + count);
	line->length += count;
}

static void add_mark(struct terminal_line *line, int column, uint32_t mark)
{
	char *cell = line->cells[column > 0 && !line->cells[column][0] ? column - 1 : column];
	size_t used = strlen(cell);
	char bytes[UTF8_MAX_BYTES + 1] = "";

	if (*cell != '\t' && used + utf8_put(bytes, mark) < TERMINAL_CELL_SIZE)
		stpcpy(cell + used, bytes);
}

static int put_tab(struct terminal_line *line, int column)
{
	int stop = MIN(terminal_next_tab_stop(column), TERMINAL_COLUMNS);

	if (column >= line->length) {
		blank(line, line->length, column);
		for (line->length = column; line->length < stop; line->length++)
			memcpy(line->cells[line->length], "\t", 2);
	}
	return stop;
}

int terminal_line_put(struct terminal_line *line, int column, uint32_t character)
{
	int width = terminal_columns_of(character);

	if (character == '\t')
		return put_tab(line, column);
	if (width == 0 && column > 0 && column <= line->length) {
		add_mark(line, column - 1, character);
		return column;
	}
	width = MAX(width, 1);
	if (column + width > TERMINAL_COLUMNS) {
		terminal_line_delete(line, 0, DROPPED_COLUMNS);
		column -= DROPPED_COLUMNS;
	}
	split_at(line, column);
	split_at(line, column + width);
	blank(line, line->length, column);
	memset(line->cells + column, 0, width * sizeof(*line->cells));
	utf8_put(line->cells[column], character);
	line->length = MAX(line->length, column + width);
	return column + width;
}

/* False for a tab whose end has been overwritten. */
static bool is_whole_tab(const struct terminal_line *line, int column, int end)
{
	int stop = terminal_next_tab_stop(column);

	while (column < MIN(stop, end) && line->cells[column][0] == '\t')
		column++;
	return column == stop;
}

void terminal_line_text(const struct terminal_line *line, char out[TERMINAL_LINE_SIZE])
{
	int end = line->length, start;
	size_t size = 0;

	while (end > 0 &&
	       (strcmp(line->cells[end - 1], " ") == 0 || line->cells[end - 1][0] == '\t'))
		end--;
	for (start = end; start > 0; start--) {
		size += strlen(line->cells[start - 1]);
		if (size >= TERMINAL_LINE_SIZE)
			break;
	}
	for (*out = '\0'; start < end; start++) {
		bool tab = is_whole_tab(line, start, end);

		out = stpcpy(out, tab || line->cells[start][0] != '\t' ? line->cells[start] : " ");
		if (tab)
			start = terminal_next_tab_stop(start) - 1;
	}
}
