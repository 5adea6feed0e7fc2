#include "common/ini.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/utf8.h"

/* A file with more is probably of another kind. */
#define MAX_ERRORS 20

struct ini_parser {
	struct line_reader *reader;
	struct report *report;
	const struct ini_handlers *handlers;
	void *data;
	struct ini_entry entry;
	char section[64];
	char key[256];
	char *text; /* of the current line; NULL if the entry is filled already */
};

enum quote {
	QUOTE_NONE,
	QUOTE_SINGLE,
	QUOTE_DOUBLE,
};

char *ini_trim(char *text)
{
	text += strspn(text, " ");
	for (size_t length = strlen(text); length > 0 && text[length - 1] == ' '; length--)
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
		} else if (utf8_is_space(character)) {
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

/* The quote that is open after `character`. Inside a word of text, a quote is an apostrophe. */
static enum quote track_quote(enum quote open, uint32_t character, bool may_open)
{
	if (open)
		return quote_kind(character) == open ? QUOTE_NONE : open;
	return may_open ? quote_kind(character) : QUOTE_NONE;
}

static bool starts_comment(enum ini_syntax syntax, int spaces, bool first, const char *rest)
{
	bool space_after = !*rest || *rest == ' ' || *rest == '\t';

	if (syntax == INI_EXACT)
		return first ? space_after : spaces > 0;
	return !first && spaces >= 2 && space_after;
}

/* Cuts off the comment and the space at both ends, in place. */
static char *cut_as_written(char *value, enum ini_syntax syntax, const char **comment)
{
	const char *in = value, *end = value + strlen(value), *first = NULL, *last_end = value;
	const char *inside = NULL, *inside_end = NULL, *closed_at = NULL;
	enum quote open = QUOTE_NONE;
	int spaces = 0;

	*comment = NULL;
	while (in < end) {
		const char *start = in;
		uint32_t c = take_character(&in, end);
		enum quote was = open;

		if (utf8_is_space(c)) {
			spaces += c == '\t' ? 2 : 1;
			continue;
		}
		if (!open && (c == ';' || (c == '#' && syntax != INI_COMMAND)) &&
		    starts_comment(syntax, spaces, !first, in)) {
			*comment = in;
			break;
		}
		open = track_quote(open, c, !first || spaces || syntax == INI_COMMAND);
		if (syntax == INI_COMMAND && c == '\\' && open != QUOTE_SINGLE && in < end)
			take_character(&in, end);
		if (!first && open)
			inside = in;
		if (was && !open && !closed_at) {
			inside_end = start;
			closed_at = in;
		}
		first = first ? first : start;
		last_end = in;
		spaces = 0;
	}
	if ((syntax == INI_EXACT || syntax == INI_TEXT) && inside && closed_at == last_end) {
		first = inside;
		last_end = inside_end;
	}
	value[last_end - value] = '\0';
	return value + ((first ? first : last_end) - value);
}

/* Fills the entry if the line has a key whose value is not INI_PLAIN. */
static bool take_as_written(struct ini_parser *parser, char *line)
{
	size_t length = strcspn(line, "=:");
	struct ini_entry *entry = &parser->entry;
	enum ini_syntax syntax;
	const char *comment;

	if (!parser->handlers->syntax || !line[length] || length >= sizeof(parser->key))
		return false;
	snprintf(parser->key, sizeof(parser->key), "%.*s", (int)length, line);
	if (!clean(parser->key, &comment) || comment)
		return false;
	entry->key = ini_trim(parser->key);
	syntax = parser->handlers->syntax(parser->data, entry->key);
	/* An expression keeps its quotes. */
	if (syntax == INI_PLAIN && line[length + strcspn(line + length, "{#;")] == '{')
		syntax = INI_EXACT;
	if (syntax == INI_PLAIN)
		return false;
	entry->value = cut_as_written(line + length + 1, syntax, &entry->comment);
	entry->column = 1 + (int)utf8_count(line, entry->value - line);
	return true;
}

/* Leaves the next line's text in the parser, empty if it is faulty. Returns false at the end. */
static bool next_line(struct ini_parser *parser)
{
	struct ini_entry *entry = &parser->entry;
	struct error error;
	char *line;
	int r = line_reader_next(parser->reader, &line, &error);
	bool as_written = take_as_written(parser, line);
	bool closed = as_written || clean(line, &entry->comment);

	entry->line = MAX(line_reader_number(parser->reader), 1);
	if (r == -E2BIG && entry->comment)
		r = 1;
	if (r < 0)
		report_error(parser->report, entry->line, "%s", error.message);
	if (r <= 0)
		return false;

	parser->text = as_written ? NULL : ini_trim(line);
	if (!closed) {
		report_error(parser->report, entry->line, "a quote is not closed");
		*parser->text = '\0';
	}
	return true;
}

static bool take_section(struct ini_parser *parser)
{
	char *close = strchr(parser->text, ']');

	if (!close || close[1] != '\0') {
		report_error(parser->report, parser->entry.line,
		             "a section's name stands alone in brackets, as in [panel]");
		return false;
	}
	*close = '\0';
	snprintf(parser->section, sizeof(parser->section), "%s", ini_trim(parser->text + 1));
	parser->entry.section_line = parser->entry.line;
	parser->entry.key = parser->entry.value = NULL;
	if (parser->handlers->section)
		parser->handlers->section(parser->data, &parser->entry);
	return true;
}

static bool take_key(struct ini_parser *parser)
{
	char *separator = strpbrk(parser->text, "=:");

	if (!separator || separator == parser->text) {
		report_error(parser->report, parser->entry.line,
		             "\"%.60s\" is not KEY = VALUE, a [section] or a # comment",
		             parser->text);
		return false;
	}
	*separator = '\0';
	parser->entry.key = ini_trim(parser->text);
	parser->entry.value = ini_trim(separator + 1);
	return true;
}

void ini_parse_with(struct line_reader *reader, struct report *report,
                    const struct ini_handlers *handlers, void *data)
{
	struct ini_parser parser = {reader, report, handlers, data};

	parser.entry.section = parser.section;
	while (report->errors < MAX_ERRORS) {
		if (!next_line(&parser))
			return;
		if (parser.text && *parser.text == '[') {
			if (!take_section(&parser))
				return;
		} else if (!parser.text || (*parser.text && take_key(&parser))) {
			handlers->key(data, &parser.entry);
		}
	}
	report_error(report, parser.entry.line, "too many errors; is this the right file?");
}

void ini_parse(struct line_reader *reader, struct report *report,
               void (*handle)(void *data, const struct ini_entry *entry), void *data)
{
	ini_parse_with(reader, report, &(struct ini_handlers){.key = handle}, data);
}
