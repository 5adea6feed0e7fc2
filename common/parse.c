#include "common/parse.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#include "common/clock.h"
#include "common/macros.h"
#include "common/number.h"
#include "common/utf8.h"

#define USEC_PER_MINUTE (60 * USEC_PER_SEC)
#define USEC_PER_HOUR (60 * USEC_PER_MINUTE)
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

int parse_hex_digit(char c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	return fold(c) >= 'a' && fold(c) <= 'f' ? fold(c) - 'a' + 10 : -1;
}

/* Whether the text is one of `words`, which are separated by spaces. */
static bool is_word(const char *text, const char *words)
{
	text = utf8_skip_space(text);
	while (*words) {
		size_t size = strcspn(words, " "), same = 0;

		while (same < size && fold(text[same]) == words[same])
			same++;
		if (same == size && !*utf8_skip_space(text + size))
			return true;
		words += size + (words[size] == ' ');
	}
	return false;
}

/* A comma is a decimal mark, except in "1,500", where it could as well group thousands. */
static bool scan_typed(const char *text, struct number *number)
{
	return number_scan(text, NUMBER_TYPED | NUMBER_COMMA, number) && !number->unclear_comma;
}

/* `bare` if the number has no unit, and 0 if it has another. */
static uint64_t factor_of(const struct number *number, const struct unit *units, uint64_t bare)
{
	for (; units->words; units++)
		if (is_word(number->unit, units->words))
			return units->factor;
	return *number->unit ? 0 : bare;
}

static bool within(double number, double min, double max)
{
	return number >= min && number <= max;
}

int parse_int(const char *text, int min, int max, int *value)
{
	struct number number;

	if (!number_scan(text, NUMBER_TYPED | NUMBER_WHOLE | NUMBER_HEX, &number) || *number.unit ||
	    *number.rest)
		return -EINVAL;
	if (!within(number.value, min, max))
		return -ERANGE;
	*value = (int)number.value;
	return 0;
}

int parse_ints(const char *text, const char *const *separators, int *values)
{
	struct number number;

	for (; number_scan(text, NUMBER_TYPED | NUMBER_WHOLE, &number); separators++) {
		if (!within(number.value, INT_MIN, INT_MAX))
			return -ERANGE;
		*values++ = (int)number.value;
		text = utf8_skip_space(number.end);
		if (!*separators)
			return *text ? -EINVAL : 0;
		if (!*text || !strchr(*separators, *text++))
			break;
	}
	return -EINVAL;
}

int parse_real(const char *text, double min, double max, double *value)
{
	struct number number;

	if (!scan_typed(text, &number) || *number.unit || *number.rest)
		return -EINVAL;
	if (!within(number.value, min, max))
		return -ERANGE;
	*value = number.value;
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
	bool negative = false;
	double total = 0;

	if (is_word(text, "off no false never none disabled")) {
		*usec = 0;
		return 0;
	}
	for (bool first = true; first || *text; first = false) {
		struct number number;
		uint64_t factor;

		if (!scan_typed(text, &number) || (number.has_sign && !first))
			return -EINVAL;
		/* Whoever writes "1h 30" does not mean seconds. */
		factor = factor_of(&number, time_units, first && !*number.rest ? USEC_PER_SEC : 0);
		if (!factor)
			return -EINVAL;
		negative = negative || signbit(number.value);
		total += fabs(number.value) * (double)factor;
		text = number.rest;
	}
	if (total != 0 && (negative || !within(total, 0.5, (double)LONGEST_DURATION)))
		return -ERANGE;
	*usec = (uint64_t)(total + 0.5);
	return 0;
}

int parse_frequency(const char *text, uint32_t *hertz)
{
	struct number number;
	uint64_t factor = scan_typed(text, &number) ? factor_of(&number, frequency_units, 1) : 0;

	if (!factor || *number.rest)
		return -EINVAL;
	number.value *= (double)factor;
	if (number.value != 0 && !within(number.value, 1, UINT32_MAX))
		return -ERANGE;
	*hertz = (uint32_t)(number.value + 0.5);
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
