#include "values/values.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/parse.h"

#define MAX_NUMBER_TEXT 64
#define MAX_RATE 10000

_Static_assert(COLOR_TRANSPARENT == OLED_TRANSPARENT, "colours go to liboled unchanged");

const char *value_name(const struct named_value *choices, int value)
{
	for (; choices->name; choices++)
		if (choices->value == value)
			return choices->name;
	return "unknown";
}

static const struct named_value *find_name(const struct named_value *choices,
                                           struct suggestion *typed)
{
	for (; choices->name; choices++) {
		if (parse_same_word(typed->typed, choices->name))
			return choices;
		if (!choices->alias)
			suggestion_offer(typed, choices->name);
	}
	return NULL;
}

int value_from_name(const char *text, const struct named_value *choices, int *value,
                    struct error *error)
{
	struct suggestion suggestion = {.typed = text};
	const struct named_value *found = find_name(choices, &suggestion);

	if (found) {
		*value = found->value;
		return 0;
	}
	error_format(error, "'%.60s' is not one of %s", text, choices->name);
	while ((++choices)->name)
		if (!choices->alias)
			error_format(error, "%s, %s", error->message, choices->name);
	error_suggest(error, "", &suggestion);
	return -EINVAL;
}

int value_int(const char *text, int min, int max, int *value, struct error *error)
{
	if (parse_int(text, min, max, value) == 0)
		return 0;
	return error_set(error, -EINVAL, "'%.60s' is not a whole number from %d to %d", text, min,
	                 max);
}

/* Reads decimal numbers with one of `separators[i]` after number i, and nothing else. */
static bool scan_numbers(const char *text, const char *const *separators, int count, int *numbers)
{
	for (int i = 0; i < count; i++) {
		char *end;
		long long number = strtoll(text, &end, 10);

		if (end == text || number < INT_MIN || number > INT_MAX)
			return false;
		numbers[i] = (int)number;
		text = end + strspn(end, " ");
		if (i + 1 < count && (!*text || !strchr(separators[i], *text++)))
			return false;
	}
	return !*text;
}

/* The first `length` bytes as a decimal. Tools such as top and bc print "12,5" and ".5". */
static bool scan_decimal(const char *text, size_t length, double min, double max, double *value)
{
	char copy[MAX_NUMBER_TEXT], *comma;

	for (; length && isspace((unsigned char)*text); length--)
		text++;
	while (length && isspace((unsigned char)text[length - 1]))
		length--;
	if (length + 2 > sizeof(copy))
		return false;
	snprintf(copy, sizeof(copy), "%s%.*s", *text == '.' && length > 1 ? "0" : "", (int)length,
	         text);
	comma = strchr(copy, ',');
	if (comma)
		*comma = '.';
	return parse_real(copy, min, max, value) == 0;
}

int value_percent(const char *text, double *percent, struct error *error)
{
	size_t length = strcspn(text, "%");

	if ((!text[length] || !text[length + 1]) && scan_decimal(text, length, 0, 100, percent))
		return 0;
	return error_set(error, -EINVAL, "'%.60s' is not a percentage from 0 to 100", text);
}

int value_opacity(const char *text, int *opacity, struct error *error)
{
	double part;

	if (parse_int(text, 0, 255, opacity) == 0)
		return 0;
	if (strchr(text, '%') && value_percent(text, &part, error) == 0)
		*opacity = (int)(part * 255 / 100 + 0.5);
	else if (scan_decimal(text, strlen(text), 0, 1, &part))
		*opacity = (int)(part * 255 + 0.5);
	else
		return error_set(error, -EINVAL,
		                 "'%.60s' is not an opacity (0 to 255, or 0%% to 100%%)", text);
	return 0;
}

int value_rate(const char *text, double *rate, struct error *error)
{
	int n[2];

	if (scan_numbers(text, (const char *[]){"/"}, 2, n) && n[1] > 0)
		*rate = (double)n[0] / n[1];
	else if (!scan_decimal(text, strlen(text), 0, MAX_RATE, rate))
		*rate = 0;
	if (*rate >= 0.001 && *rate <= MAX_RATE)
		return 0;
	return error_set(error, -EINVAL, "'%.60s' is not a rate from 0.001 to %d", text, MAX_RATE);
}

int value_milliseconds(const char *text, int *milliseconds, struct error *error)
{
	uint64_t usec;

	if (parse_duration(text, &usec) < 0 || usec > INT_MAX * USEC_PER_MSEC)
		return error_set(error, -EINVAL,
		                 "'%.60s' is not a time such as 500ms, 5s or 2min, up to 24d",
		                 text);
	/* Rounded up, since 0 means never. */
	*milliseconds = (int)((usec + USEC_PER_MSEC - 1) / USEC_PER_MSEC);
	return 0;
}

static int check_position(const char *text, const int *n, struct error *error)
{
	if (MIN(n[0], n[1]) >= -OLED_MAX_COORDINATE && MAX(n[0], n[1]) <= OLED_MAX_COORDINATE)
		return 0;
	return error_set(error, -EINVAL, "'%.60s': X and Y go from -%d to %d", text,
	                 OLED_MAX_COORDINATE, OLED_MAX_COORDINATE);
}

int value_point(const char *text, struct oled_point *point, struct error *error)
{
	int n[2];

	if (!scan_numbers(text, (const char *[]){","}, 2, n))
		return error_set(error, -EINVAL, "'%.60s' is not X,Y, such as 10,20", text);
	*point = (struct oled_point){n[0], n[1]};
	return check_position(text, n, error);
}

int value_rect(const char *text, struct oled_rect *rect, struct error *error)
{
	int n[4];

	if (!scan_numbers(text, (const char *[]){",", ",", "xX,"}, 4, n))
		return error_set(error, -EINVAL, "'%.60s' is not X,Y,WxH, such as 0,0,128x32",
		                 text);
	if (MIN(n[2], n[3]) < 1 || MAX(n[2], n[3]) > OLED_MAX_LAYER_SIDE ||
	    n[2] * n[3] > OLED_MAX_LAYER_AREA)
		return error_set(error, -EINVAL,
		                 "'%.60s': a layer is 1 to %d pixels a side, and at most %d in all",
		                 text, OLED_MAX_LAYER_SIDE, OLED_MAX_LAYER_AREA);
	*rect = (struct oled_rect){n[0], n[1], n[2], n[3]};
	return check_position(text, n, error);
}
