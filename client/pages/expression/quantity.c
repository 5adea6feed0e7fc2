#include "pages/expression/quantity.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/macros.h"
#include "common/number.h"
#include "common/parse.h"
#include "common/utf8.h"

#define DIGITS "0123456789"
#define NUMBER_SIZE 128
#define MINUTE 60
#define HOUR 3600
#define DAY 86400

static bool is_among(const char *word, const char *words, bool any_case)
{
	size_t length = strlen(word);

	for (size_t size; *words; words += size + (words[size] == ' ')) {
		size = strcspn(words, " ");
		if (size == length && (any_case ? strncasecmp : strncmp)(word, words, size) == 0)
			return true;
	}
	return false;
}

/* The factor of a unit, or NAN. M is megabytes and W is watts, so only m and w are times. */
static double seconds_in(const char *unit)
{
	char text[32];
	uint64_t usec;

	snprintf(text, sizeof(text), "1%s", unit);
	if (!*unit || is_among(unit, "M W", false) || parse_duration(text, &usec) < 0)
		return NAN;
	return (double)usec / 1e6;
}

/* Bytes go in steps of 1024, as they are shown, and bits in steps of 1000. */
static double bytes_in(const char *unit)
{
	static const char prefixes[] = "kmgtp";
	const char *prefix = *unit ? strchr(prefixes, *unit | 0x20) : NULL;
	const char *rest = prefix ? unit + 1 : unit;
	double power = prefix ? (double)(prefix - prefixes + 1) : 0;

	if (is_among(rest, "bit bits bit/s bits/s bps", false) ||
	    (strcmp(rest, "b/s") == 0 && *unit < 'a'))
		return pow(1000, power) / 8;
	if ((prefix && (!*rest || is_among(rest, "i /s", true))) ||
	    is_among(rest, "B iB byte bytes B/s iB/s Bps", true))
		return pow(1024, power);
	return NAN;
}

static double metric_in(const char *unit, const char *base)
{
	static const char prefixes[] = "mkKMG";
	static const double factors[] = {1e-3, 1e3, 1e3, 1e6, 1e9};
	const char *prefix = *unit ? strchr(prefixes, *unit) : NULL;

	if (strcmp(prefix ? unit + 1 : unit, base) != 0)
		return NAN;
	return prefix ? factors[prefix - prefixes] : 1;
}

const char *unit_symbol(enum value_unit unit)
{
	static const char *const symbols[] = {[UNIT_FAHRENHEIT] = "°F", "W", "Wh", "V", "A", "Hz"};

	return unit < ARRAY_SIZE(symbols) && symbols[unit] ? symbols[unit] : "";
}

double quantity_in(const struct quantity *quantity, enum dimension dimension)
{
	static const char *const symbols[] = {[DIMENSION_PERCENT] = "%", "W", "Wh", "V", "A", "Hz"};
	const char *suffix = quantity->suffix;
	enum value_unit unit = quantity->unit;
	double number = quantity->number;

	switch (dimension) {
	case DIMENSION_SECONDS:
		if (unit == UNIT_SECONDS || unit == UNIT_LONG_SECONDS ||
		    unit == UNIT_PLAIN_SECONDS || quantity->clock_fields)
			return quantity->clock_fields == 2 ? number / MINUTE : number;
		return number * seconds_in(suffix);
	case DIMENSION_BYTES:
		return unit == UNIT_BYTES || unit == UNIT_BYTES_PER_SECOND
		               ? number
		               : number * bytes_in(suffix);
	case DIMENSION_CELSIUS:
		if (is_among(suffix, "°F ºF F ℉", true))
			return (number - 32) * 5 / 9;
		return unit == UNIT_CELSIUS || is_among(suffix, "°C ºC C ℃ °", true) ? number : NAN;
	case DIMENSION_NONE:
		return NAN;
	default:
		return dimension == DIMENSION_PERCENT && unit == UNIT_PERCENT
		               ? number
		               : number * metric_in(suffix, symbols[dimension]);
	}
}

enum dimension quantity_shared(const struct quantity *a, const struct quantity *b)
{
	enum dimension dimension = 0;

	while (dimension < DIMENSION_NONE &&
	       (isnan(quantity_in(a, dimension)) || (b && isnan(quantity_in(b, dimension)))))
		dimension++;
	return dimension;
}

static bool is_plain(const struct quantity *quantity)
{
	return !quantity->unit && !*quantity->suffix && !quantity->clock_fields;
}

/* A source's plain number is bytes or seconds beside 900G or 5min. Beside 100ms, 5m, 10Mbit/s or
 * 2kW it is more likely to be in that very unit. */
static bool implies_base_unit(const char *suffix)
{
	return seconds_in(suffix) > 0 ? seconds_in(suffix) >= 1 && strcmp(suffix, "m") != 0 &&
	                                        strcmp(suffix, "w") != 0
	                              : fmod(bytes_in(suffix), 1024) == 0;
}

double quantity_beside(const struct quantity *quantity, const struct quantity *other)
{
	enum dimension shared;

	if (quantity->unit || is_plain(quantity))
		return quantity->number;
	/* Beside a length of time, 3:07 is minutes and seconds. */
	if (quantity->clock_fields && other && other->clock_fields)
		return quantity->number;
	if (other && is_plain(other) && quantity->typed && !other->typed &&
	    implies_base_unit(quantity->suffix))
		other = NULL;
	shared = quantity_shared(quantity, other);
	/* Degrees have no common zero, so Fahrenheit stays unless it meets Celsius. */
	if (shared == DIMENSION_CELSIUS && (!other || quantity_in(other, shared) != other->number))
		return quantity->number;
	if (shared != DIMENSION_NONE)
		return quantity_in(quantity, shared);
	return quantity->clock_fields ? NAN : quantity->number;
}

struct value quantity_to_value(const struct quantity *quantity)
{
	static const enum value_unit units[DIMENSION_NONE] = {
		UNIT_SECONDS,    UNIT_BYTES, UNIT_CELSIUS, UNIT_PERCENT, UNIT_WATTS,
		UNIT_WATT_HOURS, UNIT_VOLTS, UNIT_AMPERES, UNIT_HERTZ};
	const char *suffix = quantity->suffix;
	enum dimension dimension = *suffix || quantity->clock_fields
	                                   ? quantity_shared(quantity, NULL)
	                                   : DIMENSION_NONE;

	if (is_among(suffix, "°F ºF F ℉", true))
		return value_from_number(quantity->number, UNIT_FAHRENHEIT);
	/* A source's 5m may be metres. */
	if (dimension == DIMENSION_NONE || (!quantity->typed && is_among(suffix, "m w", false)))
		return value_from_number(quantity->number, quantity->unit);
	return value_from_number(quantity_in(quantity, dimension),
	                         dimension == DIMENSION_BYTES &&
	                                         (strchr(suffix, '/') || strstr(suffix, "ps"))
	                                 ? UNIT_BYTES_PER_SECOND
	                                 : units[dimension]);
}

double quantity_as_unit(const struct quantity *quantity, enum value_unit unit)
{
	struct value sample = value_from_number(1, unit);
	struct quantity other;

	quantity_of(&sample, &other);
	return quantity_beside(quantity, &other);
}

bool quantity_clashes(const struct quantity *typed, const struct quantity *builtin)
{
	return typed->typed && !is_plain(typed) && builtin->unit &&
	       quantity_shared(typed, builtin) == DIMENSION_NONE;
}

/* Copies a number's digits and marks, with ' for each that can only group. Returns its end. */
static const char *copy_digits(const char *text, char out[NUMBER_SIZE])
{
	size_t length = 0;

	while (*text && length + 1 < NUMBER_SIZE) {
		const char *next = text;
		uint32_t c = utf8_next(&next, text + strnlen(text, UTF8_MAX_BYTES));

		if (length && isdigit((unsigned char)*next) &&
		    (c == '\'' || c == 0x2019 || c == 0xa0 || c == 0x202f || c == 0x2009))
			c = '\'';
		else if (c > '9' || !strchr(DIGITS ".,", (int)c))
			break;
		out[length++] = (char)c;
		text = next;
	}
	/* A last point or comma belongs to the sentence or the list. */
	out[length - (length > 1 && !isdigit(out[length - 1]))] = '\0';
	return text;
}

/* How many groups of thousands the first `length` bytes are; 0 if they are no such groups. */
static int count_groups(const char *digits, size_t length)
{
	size_t first = strspn(digits, DIGITS), at = first;
	int count = 1;

	for (; at < length && digits[at] == digits[first] && strspn(digits + at + 1, DIGITS) == 3;
	     at += 4)
		count++;
	return at == length && (count == 1 || (first >= 1 && first <= 3 && *digits != '0')) ? count
	                                                                                    : 0;
}

/* Leaves only digits and a decimal point. */
static int remove_groups(char *digits, enum decimal_mark decimal)
{
	char *point = strrchr(digits, '.'), *comma = strrchr(digits, ','), *mark, *out = digits;
	int groups = count_groups(digits, strlen(digits));

	if (decimal == DECIMAL_POINT || decimal == DECIMAL_COMMA) {
		mark = decimal == DECIMAL_POINT ? point : comma;
	} else if (comma && groups == 2 && decimal == DECIMAL_UNKNOWN) {
		return -EDOM;
	} else if (point && groups == 4) {
		return -EINVAL; /* an IP address */
	} else {
		mark = groups > 2 ? NULL : !comma || (point && point > comma) ? point : comma;
	}
	if (mark && (mark[1 + strspn(mark + 1, DIGITS)] || strchr(digits, *mark) != mark))
		return -EINVAL;
	if (!count_groups(digits, mark ? (size_t)(mark - digits) : strlen(digits)))
		return -EINVAL;
	for (const char *at = digits; *at; at++)
		if (at == mark || isdigit(*at))
			*out++ = (char)(at == mark ? '.' : *at);
	*out = '\0';
	return 0;
}

/* One number and its unit. Sets *rest to what follows them. */
static int scan_one(const char *text, enum decimal_mark decimal, struct quantity *quantity,
                    const char **rest)
{
	bool long_minus = strncmp(text, "\u2212", 3) == 0, negative = long_minus || *text == '-';
	char digits[NUMBER_SIZE], plain[2 * NUMBER_SIZE];
	const char *end = copy_digits(text + (long_minus ? 3 : negative || *text == '+'), digits);
	int r = remove_groups(digits, decimal), length;
	struct number number;

	if (r < 0 || !strpbrk(digits, DIGITS) || strspn(end, DIGITS "+-"))
		return r < 0 ? r : -EINVAL;
	length = snprintf(plain, sizeof(plain), "%s%.100s", digits, end) - (int)strnlen(end, 100);
	if (!number_scan(plain, NUMBER_EXPONENT, &number) || !isfinite(number.value))
		return -EINVAL;
	/* 12e4ab is a checksum. */
	if (number.end > plain + length && isalpha((unsigned char)*number.end))
		return -EINVAL;
	*quantity = (struct quantity){negative ? -number.value : number.value,
	                              .typed = decimal == DECIMAL_TYPED};
	memcpy(quantity->suffix, number.unit, sizeof(quantity->suffix));
	*rest = end + (number.rest - plain - length);
	return 0;
}

/* 7:00, 07:00:30 and 7:00 pm. */
static bool scan_clock(const char *text, struct quantity *quantity)
{
	size_t length = strspn(text, DIGITS);
	double hours = strtod(text, NULL), seconds = 0;
	int fields = 1;

	if (length < 1 || length > 3)
		return false;
	for (text += length;
	     fields < 3 && *text == ':' && strspn(text + 1, DIGITS) == 2 && text[1] < '6';
	     text += 3)
		seconds += ((text[1] - '0') * 10 + text[2] - '0') * (fields++ == 1 ? MINUTE : 1);
	text = utf8_skip_space(text);
	if (is_among(text, "am pm", true) && hours <= 12)
		hours = fmod(hours, 12) + ((*text | 0x20) == 'p' ? 12 : 0);
	else if (*text || fields == 1)
		return false;
	*quantity = (struct quantity){hours * HOUR + seconds, .clock_fields = MAX(fields, 2)};
	return true;
}

int quantity_scan(const char *text, enum decimal_mark decimal, struct quantity *quantity)
{
	struct quantity more;
	int r = 0;

	/* Most are whole numbers in conditions, which are read at every update. */
	if (*text && !text[strspn(text, DIGITS)] && strlen(text) < NUMBER_SIZE) {
		*quantity =
			(struct quantity){strtod(text, NULL), .typed = decimal == DECIMAL_TYPED};
		return 0;
	}
	text = utf8_skip_space(text);
	if (scan_clock(text, quantity)) {
		quantity->typed = decimal == DECIMAL_TYPED;
		return 0;
	}
	r = scan_one(text, decimal, quantity, &text);
	/* "1h 30min" */
	while (r == 0 && seconds_in(quantity->suffix) > 0 && isdigit((unsigned char)*text) &&
	       (r = scan_one(text, decimal, &more, &text)) == 0) {
		quantity->number =
			quantity_in(quantity, DIMENSION_SECONDS) +
			copysign(quantity_in(&more, DIMENSION_SECONDS), quantity->number);
		memcpy(quantity->suffix, "s", sizeof("s"));
	}
	if (r < 0)
		return r;
	quantity->has_words = text[strspn(text, "; ")];
	return isfinite(quantity->number) && !strpbrk(text, DIGITS) ? 0 : -EINVAL;
}

int quantity_of(const struct value *value, struct quantity *quantity)
{
	if (value->type == VALUE_LIST && value->size == 1)
		value = value->items;
	if (value->type == VALUE_TEXT)
		return quantity_scan(value->text, value->decimal, quantity);
	*quantity = (struct quantity){value->number, value->unit,
	                              .typed = value->decimal == DECIMAL_TYPED};
	if (stpcpy(quantity->suffix, unit_symbol(value->unit)) > quantity->suffix)
		quantity->unit = UNIT_NONE;
	return value->type == VALUE_NUMBER ? 0 : -EINVAL;
}

/* Adds the numbers between `separators`. One that is no number may be several with commas. */
static int split_text(const char *text, const char *separators, enum decimal_mark decimal,
                      struct quantity *list, int count)
{
	for (size_t length;
	     count >= 0 && count < (int)VALUE_NUMBERS_MAX && *(text += strspn(text, separators));
	     text += length) {
		char *piece = strndup(text, length = strcspn(text, separators));
		int r = piece ? quantity_scan(piece, decimal, &list[count]) : -ENOMEM;

		if (r == -EINVAL && *separators != ',' && decimal != DECIMAL_COMMA)
			count = split_text(piece, ",", decimal, list, count);
		else
			count = r < 0 ? r : count + 1;
		free(piece);
	}
	return count;
}

int quantity_list(const struct value *value, struct quantity list[VALUE_NUMBERS_MAX],
                  bool *doubtful)
{
	int count = 0, found = 0;

	if (value->type == VALUE_TEXT) {
		/* Where something else separates the numbers, a comma is part of one. */
		bool by_commas = value->decimal != DECIMAL_COMMA && !strpbrk(value->text, "; \n");

		count = split_text(value->text, by_commas ? "," : "; \n", value->decimal, list, 0);
		*doubtful = by_commas && count == 2 && value->decimal == DECIMAL_UNKNOWN &&
		            !strchr(value->text, '.');
		if (count != -EINVAL)
			return count;
	}
	if (value->type != VALUE_LIST)
		return quantity_of(value, list) < 0 ? -EINVAL : 1;
	for (; count < (int)MIN(value->size, VALUE_NUMBERS_MAX); count++) {
		int r = quantity_of(&value->items[count], &list[count]);

		if (r == -EDOM)
			return r;
		if (r < 0)
			list[count] = (struct quantity){NAN};
		found += r == 0;
	}
	return found ? count : -EINVAL;
}
