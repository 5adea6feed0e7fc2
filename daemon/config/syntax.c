#include "config/syntax.h"

#include <errno.h>
#include <ini.h>
#include <stdio.h>
#include <string.h>

#include "common/parse.h"
#include "common/utf8.h"

/* A file with more is hardly a panel file. */
#define MAX_ERRORS 20

/* inih's options are fixed when it is built, except on Debian, and its lines hold 200 bytes. So it
 * is given only the start of each line, already cleaned, on which no option has any bearing. */
struct parser {
	struct line_reader *reader;
	struct report *report;
	void (*handle)(void *data, const struct entry *entry);
	void *data;

	struct entry entry;
	char *text; /* the whole of the line that inih has */
	bool awaiting_key;
};

enum quote {
	QUOTE_NONE,
	QUOTE_SINGLE,
	QUOTE_DOUBLE,
};

char *syntax_trim(char *text)
{
	size_t length;

	text += strspn(text, " ");
	for (length = strlen(text); length > 0 && text[length - 1] == ' '; length--)
		text[length - 1] = '\0';
	return text;
}

/* A byte that is not UTF-8 stands for itself, as in Latin-1. */
static uint32_t take_character(const char **cursor, const char *end)
{
	const char *start = *cursor;
	uint32_t character = utf8_next(cursor, end);

	if (character != UTF8_REPLACEMENT)
		return character;
	*cursor = start + 1;
	return (uint8_t)*start;
}

/* Straight, typographic, or typographic in Windows-1252. */
static enum quote quote_kind(uint32_t c)
{
	if (c == '\'' || c == 0x2018 || c == 0x2019 || c == 0x91 || c == 0x92)
		return QUOTE_SINGLE;
	if (c == '"' || (c >= 0x201c && c <= 0x201e) || c == 0x93 || c == 0x94)
		return QUOTE_DOUBLE;
	return QUOTE_NONE;
}

/* Drops quotes and makes each run of any spaces one plain space, in place. Points *comment at what
 * ends the line. Returns false if a quote is left open. */
static bool clean(char *line, const char **comment)
{
	const char *in = line, *end = line + strlen(line);
	enum quote open = QUOTE_NONE;
	char *out = line;

	*comment = NULL;
	while (in < end) {
		const char *start = in;
		uint32_t character = take_character(&in, end);
		enum quote quote = quote_kind(character);

		if (!open && (character == '#' || character == ';')) {
			*comment = in;
			break;
		}
		if (open && quote == open) {
			open = QUOTE_NONE;
		} else if (!open && quote && (out == line || strchr(" =:,", out[-1]))) {
			open = quote;
		} else if (parse_is_space(character)) {
			if (open || out == line || out[-1] != ' ')
				*out++ = ' ';
		} else {
			memmove(out, start, (size_t)(in - start));
			out += in - start;
		}
	}
	*out = '\0';
	return !open;
}

/* Leaves the next line's text in the parser, empty if it is faulty. Returns false at the end. */
static bool next_line(struct parser *parser)
{
	struct entry *entry = &parser->entry;
	struct error error;
	char *line;
	int r = line_reader_next(parser->reader, &line, &error);
	bool closed = clean(line, &entry->comment);

	entry->line = MAX(line_reader_number(parser->reader), 1);
	if (r == -E2BIG && entry->comment)
		r = 1;
	if (r < 0)
		report_error(parser->report, entry->line, "%s", error.message);
	if (r <= 0)
		return false;

	parser->text = syntax_trim(line);
	if (!closed) {
		report_error(parser->report, entry->line, "a quote is not closed");
		*parser->text = '\0';
	}
	return true;
}

static char *feed_line(char *buffer, int size, void *data)
{
	struct parser *parser = data;
	struct entry *entry = &parser->entry;

	/* inih tells only of its first error, so a line that gave no key is reported here. */
	if (parser->awaiting_key)
		report_error(parser->report, entry->line,
		             "\"%.60s\" is not KEY = VALUE, a [section] or a # comment",
		             parser->text);
	parser->awaiting_key = false;
	if (parser->report->errors >= MAX_ERRORS) {
		report_error(parser->report, entry->line, "too many errors; is this a panel file?");
		return NULL;
	}
	if (!next_line(parser))
		return NULL;

	if (*parser->text == '[') {
		const char *close = strchr(parser->text, ']');

		if (!close || close[1] != '\0') {
			report_error(parser->report, entry->line,
			             "a section's name stands alone in brackets, as in [panel]");
			return NULL;
		}
		entry->section_line = entry->line;
	} else {
		parser->awaiting_key = *parser->text != '\0';
	}
	snprintf(buffer, (size_t)size, "%.*s\n", size - 3, parser->text);
	return buffer;
}

static int take_key(void *data, const char *section, const char *key, const char *value_start)
{
	struct parser *parser = data;
	char *separator = strpbrk(parser->text, "=:");
	char name[64];

	if (!key || !*key || !separator)
		return 1;
	snprintf(name, sizeof(name), "%s", section);
	parser->awaiting_key = false;
	parser->entry.section = syntax_trim(name);
	parser->entry.key = key;
	parser->entry.value = syntax_trim(separator + 1);
	parser->handle(parser->data, &parser->entry);
	parser->entry.section = NULL;
	return 1;
}

void syntax_parse(struct line_reader *reader, struct report *report,
                  void (*handle)(void *data, const struct entry *entry), void *data)
{
	struct parser parser = {.reader = reader, .report = report, .handle = handle, .data = data};

	if (ini_parse_stream(feed_line, &parser, take_key, &parser) != 0 && report->errors == 0)
		report_error(report, MAX(parser.entry.section_line, 1), "cannot read this section");
}
