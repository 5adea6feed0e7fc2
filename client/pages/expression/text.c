#include "pages/expression/text.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/escape.h"
#include "common/line_reader.h"
#include "common/number.h"
#include "common/utf8.h"

#define SPACES " \t\n"
#define TEXT_MAX 4096

static void trim(char *text)
{
	const char *start = text + strspn(text, SPACES);
	size_t length = strlen(start);

	while (length > 0 && strchr(SPACES, start[length - 1]))
		length--;
	memmove(text, start, length);
	text[length] = '\0';
}

bool text_equal(const char *a, const char *b)
{
	return a && b ? strcmp(a, b) == 0 : a == b;
}

int text_own(char **text)
{
	return *text && !(*text = strdup(*text)) ? -ENOMEM : 0;
}

int text_make_absolute(char **path, const char *folder)
{
	char *absolute;

	if (!*path || **path == '/')
		return 0;
	if (asprintf(&absolute, "%s/%s", folder, *path) < 0)
		return -ENOMEM;
	free(*path);
	*path = absolute;
	return 0;
}

char *text_decode(const void *bytes, size_t size)
{
	size_t room = size * UTF8_LEGACY_GROWTH + 2 * (size_t)UTF8_MAX_BYTES, length = 0;
	struct line_reader *reader = line_reader_create_from_memory(bytes, size, room);
	char *text = reader ? calloc(1, room) : NULL, *line;

	/* A line with a NUL in it comes without, as /proc/device-tree/model needs. */
	while (text && length + 2 < room && line_reader_next(reader, &line, NULL) != 0) {
		utf8_copy_legacy(text + length, room - length - 1, line);
		length += strlen(text + length);
		while (length > 0 && strchr(" \t", text[length - 1]))
			length--;
		text[length++] = '\n';
		text[length] = '\0';
	}
	line_reader_destroy(reader);
	if (text)
		trim(text);
	return text;
}

void text_clean(char *out, size_t size, const char *text)
{
	const char *end = text + strlen(text);
	size_t length = 0;

	while (text < end) {
		uint32_t character = utf8_next(&text, end);
		char bytes[UTF8_MAX_BYTES];
		size_t count;

		if (character == ESCAPE)
			text = escape_skip(text);
		else if (character == '\t')
			character = ' ';
		if (character != '\n' && utf8_is_control(character))
			continue;
		count = utf8_put(bytes, character);
		if (length + count >= size)
			break;
		memcpy(out + length, bytes, count);
		length += count;
	}
	out[length] = '\0';
	trim(out);
}

char *text_from_time(char out[TEXT_TIME_SIZE], const char *format, time_t time)
{
	char text[TEXT_TIME_SIZE];
	struct tm local;

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* it takes no arguments to misread */
	if (!localtime_r(&time, &local) ||
	    strftime(text, sizeof(text), format ? format : "%H:%M", &local) == 0)
		text[0] = '\0';
#pragma GCC diagnostic pop
	text_clean(out, TEXT_TIME_SIZE, text);
	return out;
}

bool text_to_time(const char *text, double *seconds)
{
	struct tm fields = {.tm_isdst = -1}, date;
	const char *at =
		strspn(text, "0123456789") == 4 ? strptime(text, "%Y-%m-%d", &fields) : NULL;
	struct number fraction = {0};
	const char *end;
	long offset;

	if (at && *at && strchr("Tt ", *at))
		at = (end = strptime(at + 1, "%H:%M:%S", &fields))
		             ? end
		             : strptime(at + 1, "%H:%M", &fields);
	if (at && (*at == '.' || *at == ',') && number_scan(at, NUMBER_COMMA, &fraction))
		at = fraction.end;
	end = at && *at ? strptime(at, "%z", &fields) : at;
	offset = fields.tm_gmtoff;
	date = (struct tm){
		.tm_year = fields.tm_year, .tm_mon = fields.tm_mon, .tm_mday = fields.tm_mday};
	timegm(&date); /* turns 30 February into March */
	if (!end || *end || date.tm_mday != fields.tm_mday)
		return false;
	*seconds = (double)(*at ? timegm(&fields) - offset : mktime(&fields)) + fraction.value;
	return true;
}

size_t text_append(char *text, size_t used, const char *more)
{
	size_t length = utf8_complete_length(more, strnlen(more, TEXT_MAX - used));

	memcpy(text + used, more, length);
	text[used + length] = '\0';
	return used + length;
}

char *text_from_number(char out[TEXT_NUMBER_SIZE], double number)
{
	int length;

	snprintf(out, TEXT_NUMBER_SIZE, "%.15g", number);
	if (!strstr(out, "e-") || fabs(number) < 1e-20)
		return out;
	length = snprintf(out, TEXT_NUMBER_SIZE, "%.*f", 14 - (int)floor(log10(fabs(number))),
	                  number);
	while (out[length - 1] == '0')
		out[--length] = '\0';
	return out;
}

bool text_is_long_integer(const char *text)
{
	size_t digits = strspn(text += *text == '-', "0123456789");

	return digits > 15 && !text[digits];
}

bool text_to_number(const char *text, double *number)
{
	struct number found;

	if (!number_scan(text + strspn(text, " "), NUMBER_COMMA, &found) ||
	    strspn(found.end, "+-.,") || strpbrk(found.end, "0123456789"))
		return false;
	*number = found.value;
	return isfinite(*number);
}
