/* The hours of [care] night. */

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "common/parse.h"
#include "config/key_types.h"
#include "panel/care.h"

#define MINUTES_A_DAY (24 * 60)
#define EN_DASH "\xe2\x80\x93"

static bool skip(const char **text, const char *word)
{
	if (strncmp(*text, word, strlen(word)) != 0)
		return false;
	*text += strlen(word);
	return true;
}

/* -1 unless there are `least` to two digits. */
static int take_number(const char **text, int least)
{
	int value = 0, digits = 0;

	for (; digits < 2 && isdigit((unsigned char)**text); digits++)
		value = 10 * value + *(*text)++ - '0';
	return digits < least ? -1 : value;
}

/* The minutes after midnight, or -1. */
static int take_time(const char **text)
{
	int hour, minute;

	*text += strspn(*text, " \t");
	hour = take_number(text, 1);
	minute = skip(text, ":") ? take_number(text, 2) : -1;
	*text += strspn(*text, " \t");
	if (hour < 0 || minute < 0 || minute > 59 || hour * 60 + minute > MINUTES_A_DAY)
		return -1;
	return (hour * 60 + minute) % MINUTES_A_DAY;
}

static int read_night(const struct key_input *input, void *field, struct error *error)
{
	struct night_hours *hours = field;
	const char *rest = input->text;
	int start, end;

	*hours = (struct night_hours){0};
	if (parse_same_word(rest, "off"))
		return 0;
	start = take_time(&rest);
	end = skip(&rest, "-") || skip(&rest, EN_DASH) ? take_time(&rest) : -1;
	if (start < 0 || end < 0 || *rest)
		return key_refuse(input, error,
		                  "two times on the 24-hour clock, like 23:00-07:00, or off");
	if (start == end)
		return error_set(error, -EINVAL, "the night starts and ends at the same time");
	*hours = (struct night_hours){start, end};
	return 0;
}

const struct key_type key_night = {read_night};
