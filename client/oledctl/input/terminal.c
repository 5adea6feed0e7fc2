#include "oledctl/input/terminal.h"

#include <string.h>

#include "common/escape.h"
#include "common/macros.h"
#include "common/utf8.h"

#define BYTE_ORDER_MARK 0xfeff
#define MAX_STOP 24 /* a cell that ends further right would make all the other lines wrap */

static struct terminal_line *line_at(struct terminal *terminal, int row)
{
	return &terminal->lines[(terminal->oldest + row) % TERMINAL_LINES];
}

static struct terminal_line *cursor_line(struct terminal *terminal)
{
	return terminal->cursor.on_status ? &terminal->status
	                                  : line_at(terminal, terminal->cursor.row);
}

static void move_to(struct terminal *terminal, int row, int column)
{
	terminal->cursor.row = CLAMP(row, 0, TERMINAL_LINES - 1);
	terminal->cursor.column = CLAMP(column, 0, TERMINAL_COLUMNS);
	while (terminal->last_row < terminal->cursor.row)
		line_at(terminal, ++terminal->last_row)->length = 0;
}

static void move_down(struct terminal *terminal, int column)
{
	if (terminal->cursor.row == TERMINAL_LINES - 1) {
		terminal->oldest = (terminal->oldest + 1) % TERMINAL_LINES;
		terminal->last_row--;
		terminal->saved.row = MAX(terminal->saved.row - 1, 0);
	}
	terminal->cursor.on_status = false;
	move_to(terminal, terminal->cursor.row + 1, column);
}

static void restore_cursor(struct terminal *terminal)
{
	terminal->cursor.on_status = terminal->saved.on_status;
	move_to(terminal, terminal->saved.row, terminal->saved.column);
}

/* `part` is 0 for after the cursor, 1 for before it, and otherwise all. */
static void erase_in_line(struct terminal *terminal, int part)
{
	int column = terminal->cursor.column;

	terminal_line_erase(cursor_line(terminal), part == 0 ? column : 0,
	                    part == 1 ? column + 1 : TERMINAL_COLUMNS);
}

static void erase_in_screen(struct terminal *terminal, int part)
{
	if (part == 2)
		terminal->cursor = (struct terminal_cursor){.column = terminal->cursor.column};
	erase_in_line(terminal, part);
	if (part == 1) {
		for (int row = 0; row < terminal->cursor.row; row++)
			line_at(terminal, row)->length = 0;
	} else {
		terminal->last_row = terminal->cursor.row;
		terminal->status.length = 0;
	}
}

static int parameter(const char *text)
{
	long value = strtol(text, NULL, 10);

	return (int)CLAMP(value, 0, TERMINAL_COLUMNS);
}

/* ESC [ `parameters` `final`. */
static void run_control_sequence(struct terminal *terminal, const char *parameters, char final)
{
	const char *semicolon = strchr(parameters, ';');
	int first = parameter(parameters), second = semicolon ? parameter(semicolon + 1) : 0;
	int count = MAX(first, 1), row = terminal->cursor.row, column = terminal->cursor.column;

	if (parameters[strspn(parameters, "0123456789;")])
		return; /* private, such as hiding the cursor */
	switch (final) {
	case 'A':
	case 'F':
		move_to(terminal, row - count, final == 'F' ? 0 : column);
		break;
	case 'B':
	case 'E':
		move_to(terminal, row + count, final == 'E' ? 0 : column);
		break;
	case 'C':
	case 'D':
		move_to(terminal, row, column + (final == 'C' ? count : -count));
		break;
	case 'G':
		move_to(terminal, row, count - 1);
		break;
	case 'H':
	case 'f':
	case 'd':
		terminal->cursor.on_status =
			terminal->scrolling_rows && count > terminal->scrolling_rows;
		move_to(terminal, terminal->cursor.on_status ? row : count - 1,
		        final == 'd' ? column : second - 1);
		break;
	case 'J':
		if (first <= 2)
			erase_in_screen(terminal, first);
		break;
	case 'K':
		erase_in_line(terminal, first);
		break;
	case 'X':
		terminal_line_erase(cursor_line(terminal), column, column + count);
		break;
	case 'P':
		terminal_line_delete(cursor_line(terminal), column, count);
		break;
	case '@':
		terminal_line_insert(cursor_line(terminal), column, count);
		break;
	case 'r':
		terminal->scrolling_rows = second;
		break;
	case 's':
		terminal->saved = terminal->cursor;
		break;
	case 'u':
		restore_cursor(terminal);
		break;
	default:
		break;
	}
}

/* `body` is what stands between the ESC and `final`. */
static void run_escape(struct terminal *terminal, const char *body, char final)
{
	if (*body == '[')
		run_control_sequence(terminal, body + 1, final);
	if (*body)
		return;
	if (final == '7') {
		terminal->saved = terminal->cursor;
	} else if (final == '8') {
		restore_cursor(terminal);
	} else if (final == 'D' || final == 'E') {
		move_down(terminal, final == 'E' ? 0 : terminal->cursor.column);
	} else if (final == 'M') {
		move_to(terminal, terminal->cursor.row - 1, terminal->cursor.column);
	} else if (final == 'c') {
		terminal->cursor.column = 0;
		erase_in_screen(terminal, 2);
	}
}

/* False if the character cannot be part of the sequence, which it then cancels. */
static bool continue_escape(struct terminal *terminal, uint32_t character)
{
	enum escape_step step = escape_step(terminal->escape[0], character);
	size_t length = strlen(terminal->escape);

	if (step == ESCAPE_MORE && length + 1 < sizeof(terminal->escape))
		terminal->escape[length] = (char)character;
	if (step == ESCAPE_LAST)
		run_escape(terminal, terminal->escape, (char)character);
	terminal->in_escape = step == ESCAPE_MORE;
	return step != ESCAPE_CANCELLED;
}

static void write_character(struct terminal *terminal, uint32_t character)
{
	struct terminal_cursor *cursor = &terminal->cursor;

	if (character == ESCAPE) {
		memset(terminal->escape, 0, sizeof(terminal->escape));
		terminal->in_escape = true;
	} else if (character == '\r' && !terminal->cr_ends_line) {
		cursor->column = 0;
	} else if (character >= '\n' && character <= '\r') {
		move_down(terminal, 0);
	} else if (character == '\b') {
		move_to(terminal, cursor->row, cursor->column - 1);
	} else if ((character >= ' ' || character == '\t') &&
	           (character < 0x7f || character >= 0xa0) && character != BYTE_ORDER_MARK) {
		cursor->column =
			terminal_line_put(cursor_line(terminal), cursor->column, character);
	}
}

void terminal_write(struct terminal *terminal, const char *text)
{
	for (const char *end = text + strlen(text); text < end;) {
		uint32_t character = utf8_next(&text, end);

		if (!terminal->in_escape || !continue_escape(terminal, character))
			write_character(terminal, character);
	}
}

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

/* Replaces tabs with spaces, so that the columns of adjacent lines that have tabs line up. */
static void tab_columns_expand(char (*lines)[TERMINAL_LINE_SIZE], int count)
{
	for (int i = 0; i < count; i++)
		while (expand_column(lines + i, count - i) > 0)
			continue;
}

int terminal_read(struct terminal *terminal, char (*lines)[TERMINAL_LINE_SIZE], int max)
{
	int count;
	bool any = false;

	terminal_line_text(&terminal->status, lines[0]);
	count = lines[0][0] ? 1 : 0;
	for (int row = terminal->last_row; row >= 0 && count < max; row--) {
		terminal_line_text(line_at(terminal, row), lines[count]);
		any = any || lines[count][0] || row < terminal->cursor.row;
		count += any;
	}
	tab_columns_expand(lines, count);
	return count;
}
