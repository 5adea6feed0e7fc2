#include "oledctl/input/plain_text.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "common/escape.h"
#include "common/utf8.h"

#define ELLIPSIS "\u2026"
#define MAX_LINE (1 << 20) /* longer lines from a pipe lose their end */

size_t plain_text_strip_escapes(char *text)
{
	char *out = strchrnul(text, ESCAPE);

	for (const char *in = out; *in;) {
		if (*in == ESCAPE)
			in = escape_skip(in + 1);
		else
			*out++ = *in++;
	}
	*out = '\0';
	return out - text;
}

/* The start of the character that holds byte `offset`. */
static size_t character_start(const char *text, size_t offset)
{
	for (int i = 1; i < UTF8_MAX_BYTES && offset > 0 && (text[offset] & 0xc0) == 0x80; i++)
		offset--;
	return offset;
}

void plain_text_shorten(struct plain_text *text, size_t length)
{
	size_t cut = character_start(text->bytes, length - MIN(length, strlen(ELLIPSIS)));

	text->length = stpcpy(text->bytes + cut, ELLIPSIS) - text->bytes;
	text->full = true;
}

void plain_text_append(struct plain_text *text, const char *more)
{
	bool whole;

	if (text->full)
		return;
	whole = utf8_copy_legacy(text->bytes + text->length, sizeof(text->bytes) - text->length,
	                         more);
	text->length += strlen(text->bytes + text->length);
	if (!whole)
		plain_text_shorten(text, MIN(text->length + strlen(ELLIPSIS), OLED_MAX_TEXT));
}

/* A long line or a NUL is no error here. */
static int next_line(struct line_reader *reader, char **line, struct error *error)
{
	struct error cause;
	int r = line_reader_next(reader, line, &cause);

	if (r == -E2BIG || r == -EILSEQ)
		return 1;
	return r < 0 ? error_set(error, r, "standard input: %s", cause.message) : r;
}

int plain_text_read(struct plain_text *text, int fd, struct error *error)
{
	struct line_reader *reader = line_reader_create(fd, MAX_LINE);
	char *line;
	int r = 0;

	if (!reader)
		return error_set(error, -ENOMEM, "out of memory");
	while (!text->full && (r = next_line(reader, &line, error)) > 0) {
		plain_text_strip_escapes(line);
		if (line_reader_number(reader) > 1)
			plain_text_append(text, "\n");
		plain_text_append(text, line);
	}
	line_reader_destroy(reader);
	while (text->length && isspace((unsigned char)text->bytes[text->length - 1]))
		text->bytes[--text->length] = '\0';
	return MIN(r, 0);
}
