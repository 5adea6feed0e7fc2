#include "oledctl/output/table.h"

#include <errno.h>
#include <locale.h>
#include <stdarg.h>
#include <string.h>
#include <wchar.h>

#include "common/utf8.h"

#define MAX_CELL 1024
#define COLUMN_GAP 2

void table_add(struct table *table, const char *format, ...)
{
	char inert[MAX_CELL], *cell, **cells;
	va_list arguments;

	va_start(arguments, format);
	utf8_vformat_inert(inert, sizeof(inert), format, arguments);
	va_end(arguments);
	cell = strdup(inert);
	cells = cell ? reallocarray(table->cells, table->count + 1, sizeof(*cells)) : NULL;
	if (!cells) {
		free(cell);
		table->out_of_memory = true;
		return;
	}
	cells[table->count++] = cell;
	table->cells = cells;
}

static int display_width(const char *text)
{
	const char *end = text + strlen(text);
	int width = 0;

	/* Outside a UTF-8 locale wcwidth() gives -1 for all but ASCII. */
	while (text < end)
		width += abs(wcwidth((wchar_t)utf8_next(&text, end)));
	return width;
}

static void print_cells(const struct table *table, FILE *out)
{
	int widths[TABLE_MAX_COLUMNS] = {0}, padding = 0;

	setlocale(LC_CTYPE, "");
	for (size_t i = 0; i < table->count; i++) {
		int *width = &widths[i % table->columns];

		*width = MAX(*width, display_width(table->cells[i]));
	}
	for (size_t i = 0; i < table->count; i++) {
		const char *cell = table->cells[i];
		int column = (int)(i % table->columns);

		if (*cell) {
			fprintf(out, "%*s%s", padding, "", cell);
			padding = 0;
		}
		padding += widths[column] - display_width(cell) + COLUMN_GAP;
		if (column == table->columns - 1) {
			fputc('\n', out);
			padding = 0;
		}
	}
}

int table_finish(struct table *table, FILE *out)
{
	if (!table->out_of_memory)
		print_cells(table, out);
	for (size_t i = 0; i < table->count; i++)
		free(table->cells[i]);
	free(table->cells);
	return table->out_of_memory ? -ENOMEM : 0;
}
