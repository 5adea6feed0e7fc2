#include "oledctl/input/words.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "common/utf8.h"

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_"
#define HEX_DIGITS "0123456789abcdefABCDEF"

/* Steps *at past a character. A byte that is not UTF-8 stands for itself, as in Latin-1. */
static uint32_t take(const struct words *words, char **at)
{
	const char *cursor = *at;
	uint32_t character = cursor < words->end ? utf8_next(&cursor, words->end) : 0;

	if (character == UTF8_REPLACEMENT && cursor - *at < 3)
		return (uint8_t) * (*at)++;
	*at += cursor - *at;
	return character;
}

static uint32_t peek(const struct words *words, char *at)
{
	return take(words, &at);
}

/* ' or " for any quote of that kind, Windows-1252's included; otherwise 0. */
static int quote_kind(uint32_t c)
{
	if (c == '\'' || c == 0x2018 || c == 0x2019 || c == 0x91 || c == 0x92)
		return '\'';
	return c == '"' || (c >= 0x201c && c <= 0x201e) || c == 0x93 || c == 0x94 ? '"' : 0;
}

static char *skip_spaces(const struct words *words, char *at, bool commas_too)
{
	while (utf8_is_space(peek(words, at)) || (commas_too && *at == ','))
		take(words, &at);
	return at;
}

static bool ends_word(const struct words *words, char *at)
{
	return !*at || utf8_is_space(peek(words, at));
}

/* The = of NAME=VALUE or NAME = VALUE, if that is what starts here. */
static char *find_equals(const struct words *words, char *at)
{
	if (!isalpha((unsigned char)*at))
		return NULL;
	at = skip_spaces(words, at + strspn(at, NAME_LETTERS), false);
	return *at == '=' ? at : NULL;
}

static bool starts_comment(const struct words *words, char *at)
{
	size_t digits = *at == '#' ? strspn(at + 1, HEX_DIGITS) : 0;
	bool color = (digits == 3 || digits == 6 || digits == 8) &&
	             (ends_word(words, at + 1 + digits) || strchr(",;", at[1 + digits]));

	return *at == ';' || (*at == '#' && !color);
}

void words_init(struct words *words, char *line)
{
	*words = (struct words){.end = line + strlen(line)};
	words->at = skip_spaces(words, line, false);
	words->pending_comment = *words->at == '#';
}

/* Within straight quotes a typographic one is text; "it's" closes no single quote. */
static int take_quoted(struct words *words, char **text, struct error *error)
{
	char *in = words->at, *out;
	uint32_t opening = take(words, &in);

	for (*text = out = in; *in;) {
		char *start = in;
		uint32_t character = take(words, &in);
		bool closing = opening < 0x80 ? character == opening
		                              : quote_kind(character) == quote_kind(opening);

		if (closing && !(quote_kind(opening) == '\'' && isalnum((unsigned char)*in))) {
			*out = '\0';
			words->at = in;
			return 1;
		}
		if (character == '\\' && quote_kind(opening) == '"' && *in &&
		    strchr("n\"\\", *in)) {
			*out++ = *in == 'n' ? '\n' : *in;
			in++;
		} else {
			out = (char *)memmove(out, start, in - start) + (in - start);
		}
	}
	return error_set(error, -EINVAL, "a quote is not closed");
}

static int take_word(struct words *words, const char *stops, char **text, struct error *error)
{
	char *end = words->at;

	if (quote_kind(peek(words, end)))
		return take_quoted(words, text, error);
	while (!ends_word(words, end) && !strchr(stops, *end))
		take(words, &end);
	*text = words->at;
	words->pending_comment = *end == ';';
	words->at = end;
	take(words, &words->at);
	*end = '\0';
	return 1;
}

int words_next(struct words *words, struct word *word, struct error *error)
{
	char *start = words->at = skip_spaces(words, words->at, true);
	char *equals = find_equals(words, start);
	size_t length;
	int r;

	if (!*start || words->pending_comment || starts_comment(words, start))
		return 0;
	*word = (struct word){.text = start};
	if (!equals)
		return take_word(words, ",;", &word->text, error);

	words->at = skip_spaces(words, equals + 1, false);
	start[strspn(start, NAME_LETTERS)] = '\0';
	r = take_word(words, ";", &word->value, error);
	length = r > 0 ? strlen(word->value) : 0;
	if (length && word->value[length - 1] == ',')
		word->value[length - 1] = '\0';
	return r;
}

static bool ends_unquoted_text(const struct words *words, char *at)
{
	char *equals = find_equals(words, at);

	/* Here "x = 1" is text. */
	return !*at || (strchr("#;", *at) && ends_word(words, at + 1)) ||
	       (equals && equals == at + strspn(at, NAME_LETTERS));
}

char *words_next_unquoted_text(struct words *words)
{
	char *start = skip_spaces(words, words->at, false), *next = start, *end = start;

	if (words->pending_comment || quote_kind(peek(words, start)))
		return NULL;
	while (!ends_unquoted_text(words, next)) {
		for (end = next; !ends_word(words, end);)
			take(words, &end);
		next = skip_spaces(words, end, false);
	}
	if (end == start)
		return NULL;
	words->at = next;
	*end = '\0';
	return start;
}
