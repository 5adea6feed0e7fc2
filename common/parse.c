#include "common/parse.h"

#include <errno.h>
#include <string.h>

#include "common/clock.h"
#include "common/macros.h"
#include "common/utf8.h"

#define MINUS_SIGN "\xe2\x88\x92"
#define USEC_PER_MINUTE (60 * USEC_PER_SEC)
#define USEC_PER_HOUR (60 * USEC_PER_MINUTE)
#define USEC_PER_DAY (24 * USEC_PER_HOUR)
/* Leaves room to add a duration to the clock. */
#define LONGEST_DURATION (USEC_PER_DAY * 365 * 100)

struct unit {
	const char *words; /* separated by spaces */
	uint64_t factor;
};

static const struct unit time_units[] = {
	{"us usec", 1},
	{"ms msec millisecond milliseconds", USEC_PER_MSEC},
	{"s sec secs second seconds", USEC_PER_SEC},
	{"m min mins minute minutes", USEC_PER_MINUTE},
	{"h hr hrs hour hours", USEC_PER_HOUR},
	{"d day days", USEC_PER_DAY},
	{"w week weeks", 7 * USEC_PER_DAY},
	{NULL},
};

static const struct unit frequency_units[] = {
	{"hz", 1}, {"k khz", 1000}, {"m mhz", 1000000}, {"g ghz", 1000000000}, {NULL},
};

/* Unlike tolower(), the same in a Turkish locale. */
static char fold(char c)
{
	if (c >= 'A' && c <= 'Z')
		return (char)(c - 'A' + 'a');
	return c == '_' ? '-' : c;
}

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

int parse_hex_digit(char c)
{
	if (is_digit(c))
		return c - '0';
	return fold(c) >= 'a' && fold(c) <= 'f' ? fold(c) - 'a' + 10 : -1;
}

bool parse_is_space(uint32_t character)
{
	return character == ' ' || (character >= '\t' && character <= '\r') || character == 0xa0 ||
	       (character >= 0x2000 && character <= 0x200b) || character == 0x202f ||
	       character == 0x205f || character == 0x2060 || character == 0x3000 ||
	       character == 0xfeff;
}

static const char *skip_space(const char *text)
{
	const char *next = text;

	while (*text && parse_is_space(utf8_next(&next, text + strnlen(text, UTF8_MAX_BYTES))))
		text = next;
	return text;
}

static bool at_end(const char *text)
{
	return *skip_space(text) == '\0';
}

static int take_sign(const char **cursor)
{
	const char *text = skip_space(*cursor);

	if (strncmp(text, MINUS_SIGN, strlen(MINUS_SIGN)) == 0) {
		*cursor = text + strlen(MINUS_SIGN);
		return -1;
	}
	*cursor = text + (*text == '-' || *text == '+');
	return *text == '-' ? -1 : 1;
}

/* Appends the digits to *number and returns how many there were. "8_000_000" is one run. */
static int take_digits(const char **cursor, int base, double *number)
{
	for (int count = 0;; count++) {
		const char *at = *cursor + (count > 0 && **cursor == '_');
		int digit = parse_hex_digit(*at);

		if (digit < 0 || digit >= base)
			return count;
		*number = *number * base + digit;
		*cursor = at + 1;
	}
}

/* A comma is a decimal mark, except in "1,500", where it could as well group thousands. */
static bool take_decimal(const char **cursor, double *number)
{
	int whole, places;
	double scale = 1;
	char mark;

	*number = 0;
	whole = take_digits(cursor, 10, number);
	mark = **cursor;
	if (mark != '.' && mark != ',')
		return whole > 0;
	++*cursor;
	places = take_digits(cursor, 10, number);
	if (mark == ',' && (whole == 0 || places == 0 || places == 3))
		return false;
	for (int i = 0; i < places; i++)
		scale *= 10;
	*number /= scale;
	return whole + places > 0;
}

/* Steps past the next run of letters if it is one of `words`. */
static bool take_word(const char **cursor, const char *words)
{
	const char *text = skip_space(*cursor);
	size_t length = 0;

	while (fold(text[length]) >= 'a' && fold(text[length]) <= 'z')
		length++;
	while (*words) {
		size_t size = strcspn(words, " "), same = 0;

		while (same < size && fold(text[same]) == words[same])
			same++;
		if (same == size && size == length) {
			*cursor = text + length;
			return true;
		}
		words += size + (words[size] == ' ');
	}
	return false;
}

static bool is_word(const char *text, const char *words)
{
	return take_word(&text, words) && at_end(text);
}

/* Returns 0 if no unit follows. */
static uint64_t take_unit(const char **cursor, const struct unit *units)
{
	for (; units->words; units++)
		if (take_word(cursor, units->words))
			return units->factor;
	return 0;
}

/* False for the NaN that several hundred digits make. */
static bool within(double number, double min, double max)
{
	return number >= min && number <= max;
}

int parse_int(const char *text, int min, int max, int *value)
{
	int sign = take_sign(&text);
	bool hex = text[0] == '0' && fold(text[1]) == 'x';
	double number = 0;

	if (hex)
		text += 2;
	if (take_digits(&text, hex ? 16 : 10, &number) == 0 || !at_end(text))
		return -EINVAL;
	if (!within(sign * number, min, max))
		return -ERANGE;
	*value = (int)(sign * number);
	return 0;
}

int parse_real(const char *text, double min, double max, double *value)
{
	int sign = take_sign(&text);
	double number;

	if (!take_decimal(&text, &number) || !at_end(text))
		return -EINVAL;
	if (!within(sign * number, min, max))
		return -ERANGE;
	*value = sign * number;
	return 0;
}

int parse_bool(const char *text, bool *value)
{
	int number;

	if (is_word(text, "yes y on true enable enabled"))
		number = 1;
	else if (is_word(text, "no n off false disable disabled"))
		number = 0;
	else if (parse_int(text, 0, 1, &number) < 0)
		return -EINVAL;
	*value = number;
	return 0;
}

int parse_duration(const char *text, uint64_t *usec)
{
	double total = 0;
	bool first = true;
	int sign;

	if (is_word(text, "off no false never none disabled")) {
		*usec = 0;
		return 0;
	}
	sign = take_sign(&text);
	do {
		uint64_t factor;
		double number;

		if (!take_decimal(&text, &number))
			return -EINVAL;
		factor = take_unit(&text, time_units);
		/* Whoever writes "1h 30" does not mean seconds. */
		if (!factor && !(first && at_end(text)))
			return -EINVAL;
		total += number * (double)(factor ? factor : USEC_PER_SEC);
		text = skip_space(text);
		first = false;
	} while (*text);

	if (total != 0 && !within(sign * total, 0.5, (double)LONGEST_DURATION))
		return -ERANGE;
	*usec = (uint64_t)(total + 0.5);
	return 0;
}

int parse_frequency(const char *text, uint32_t *hertz)
{
	int sign = take_sign(&text);
	uint64_t factor;
	double number;

	if (!take_decimal(&text, &number))
		return -EINVAL;
	factor = take_unit(&text, frequency_units);
	if (!at_end(text))
		return -EINVAL;
	number *= (double)(factor ? factor : 1);
	if (number != 0 && !within(sign * number, 1, UINT32_MAX))
		return -ERANGE;
	*hertz = (uint32_t)(number + 0.5);
	return 0;
}

bool parse_same_letter(char a, char b)
{
	return fold(a) == fold(b);
}

bool parse_same_word(const char *a, const char *b)
{
	for (; parse_same_letter(*a, *b); a++, b++)
		if (!*a)
			return true;
	return false;
}
