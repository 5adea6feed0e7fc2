#include <string.h>

#include "common/line_reader.h"
#include "common/utf8.h"
#include "oledctl/input/terminal.h"
#include "tests/fuzz/fuzz.h"

#define MAX_PART 64
#define ROWS 8

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct line_reader *reader = line_reader_create_from_memory(data, size, MAX_PART);
	struct terminal *terminal = calloc(1, sizeof(*terminal));
	char text[(MAX_PART + UTF8_MAX_BYTES) * UTF8_LEGACY_GROWTH], *part;
	char lines[ROWS][TERMINAL_LINE_SIZE];

	while (line_reader_next_part(reader, &part, NULL) > 0) {
		if (!utf8_copy_legacy(text, sizeof(text), part))
			abort();
		terminal_write(terminal, text);
	}
	for (int i = terminal_read(terminal, lines, ROWS); i--;)
		if (!utf8_is_valid(lines[i]) || strpbrk(lines[i], "\033\r\n\b\t"))
			abort();
	free(terminal);
	line_reader_destroy(reader);
	return 0;
}
