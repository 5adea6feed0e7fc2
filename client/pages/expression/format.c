#include "pages/expression/format.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/suggest.h"
#include "pages/expression/json.h"
#include "pages/expression/quantity.h"
#include "pages/expression/text.h"

#define DIGITS "0123456789"
#define EARLIEST_DAY 1e8
#define MAX_WIDTH 32
#define MAX_DECIMALS 9
#define LARGEST_PLAIN 1e15 /* above it, a double no longer holds every whole number */

struct number_format {
	bool sign, zeros;
	int width, decimals;
};

/* In steps of 1024, with a decimal below 10, as df -h has it. */
static void write_bytes(double bytes, char *out)
{
	const char *unit = "BKMGTPE";

	for (; fabs(bytes) >= 999.5 && unit[1]; unit++)
		bytes /= 1024;
	snprintf(out, FORMAT_SIZE, "%.*f%c", *unit != 'B' && fabs(bytes) < 9.95, bytes, *unit);
}

static void write_duration(double seconds, char *out)
{
	long long whole = (long long)fabs(seconds);
	const char *sign = seconds <= -1 ? "-" : "";

	if (whole >= 3600)
		snprintf(out, FORMAT_SIZE, "%s%lld:%02lld:%02lld", sign, whole / 3600,
		         whole / 60 % 60, whole % 60);
	else
		snprintf(out, FORMAT_SIZE, "%s%lld:%02lld", sign, whole / 60, whole % 60);
}

static void write_uptime(double seconds, char *out)
{
	long long minutes = (long long)(seconds / 60), hours = minutes / 60;

	if (hours >= 24)
		snprintf(out, FORMAT_SIZE, "%lldd %lldh", hours / 24, hours % 24);
	else if (hours)
		snprintf(out, FORMAT_SIZE, "%lldh %lldm", hours, minutes % 60);
	else
		snprintf(out, FORMAT_SIZE, "%lldm", minutes);
}

/* So that -0.04 is not written as -0.0. */
static double without_minus_zero(double number, int decimals)
{
	return fabs(number) * pow(10, decimals) < 0.5 ? 0 : number;
}

static void write_fahrenheit(double celsius, char *out)
{
	snprintf(out, FORMAT_SIZE, "%.0f°F", without_minus_zero(celsius * 1.8 + 32, 0));
}

static const struct {
	const char *name;
	void (*write)(double number, char *out);
	enum dimension dimension;
} named_formats[] = {
	{"bytes", write_bytes, DIMENSION_BYTES},
	{"duration", write_duration, DIMENSION_SECONDS},
	{"fahrenheit", write_fahrenheit, DIMENSION_CELSIUS},
};

static bool take_count(const char **cursor, int most, int *count)
{
	for (*count = 0; **cursor >= '0' && **cursor <= '9' && *count <= most; ++*cursor)
		*count = *count * 10 + **cursor - '0';
	return *count <= most;
}

static bool parse_number_format(const char *text, struct number_format *format)
{
	*format = (struct number_format){.sign = *text == '+'};
	text += format->sign;
	format->zeros = *text == '0';
	if (!take_count(&text, MAX_WIDTH, &format->width))
		return false;
	if (*text != '.')
		return strcmp(text, "d") == 0 || strcmp(text, "f") == 0;
	text++;
	return strspn(text, DIGITS) && take_count(&text, MAX_DECIMALS, &format->decimals) &&
	       strcmp(text, "f") == 0;
}

bool format_is_for_time(const char *format)
{
	const char *at = format ? strchr(format, '%') : NULL;

	/* %d is the day of the month, but %02d and %.1f are slips. */
	return at && (isalpha((unsigned char)at[1]) || (at[1] && strchr("-_^", at[1]))) &&
	       strcmp(format, "%f") != 0;
}

int format_check(const char *format, struct error *error)
{
	struct suggestion suggestion = {.typed = format};
	struct number_format unused;

	if (parse_number_format(format, &unused) || format_is_for_time(format))
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(named_formats); i++) {
		if (strcmp(format, named_formats[i].name) == 0)
			return 0;
		suggestion_offer(&suggestion, named_formats[i].name);
	}
	if (*format == '%' && parse_number_format(format + 1, &unused))
		suggestion.best = format + 1;
	error_format(error,
	             "'%.40s' is not a format such as .1f, 02d, bytes, duration or fahrenheit",
	             format);
	error_suggest(error, "", &suggestion);
	return -EINVAL;
}

bool format_is_attempt(const char *text)
{
	struct suggestion suggestion = {.typed = text};
	const char *point = text + strspn(text, DIGITS);

	for (size_t i = 0; i < ARRAY_SIZE(named_formats); i++)
		suggestion_offer(&suggestion, named_formats[i].name);
	return suggestion.best || ispunct((unsigned char)*text) || *text == ' ' ||
	       (*point == '.' && isdigit((unsigned char)point[1]) && strlen(point) <= 3);
}

/* Returns false if the number is too large. */
static bool write_formatted(const struct quantity *quantity, const char *text, char *out)
{
	double number = quantity->number;
	struct number_format f;

	for (size_t i = 0; i < ARRAY_SIZE(named_formats); i++) {
		double converted;

		if (strcmp(text, named_formats[i].name) != 0)
			continue;
		converted = quantity_in(quantity, named_formats[i].dimension);
		number = isnan(converted) ? number : converted;
		if (fabs(number) > LARGEST_PLAIN)
			return false;
		named_formats[i].write(number, out);
		return true;
	}
	if (fabs(number) > LARGEST_PLAIN)
		return false;
	parse_number_format(text, &f);
	number = without_minus_zero(number, f.decimals);
	snprintf(out, FORMAT_SIZE,
	         f.sign    ? f.zeros ? "%+0*.*f" : "%+*.*f"
	         : f.zeros ? "%0*.*f"
	                   : "%*.*f",
	         f.width, f.decimals, number);
	return true;
}

static void write_with_unit(double number, enum value_unit unit, char *out)
{
	switch (unit) {
	case UNIT_PERCENT:
	case UNIT_CELSIUS:
		/* Rounded as %.0f would, which takes much longer. */
		snprintf(out, FORMAT_SIZE, "%lld%s", llrint(number),
		         unit == UNIT_PERCENT ? "%" : "°C");
		break;
	case UNIT_LOAD:
		snprintf(out, FORMAT_SIZE, "%.2f", number);
		break;
	case UNIT_HERTZ: {
		static const char *const prefixes[] = {"", "k", "M", "G"};
		size_t step = 0;

		for (; fabs(number) >= 1000 && step + 1 < ARRAY_SIZE(prefixes); step++)
			number /= 1000;
		snprintf(out, FORMAT_SIZE, "%.4g %sHz", number, prefixes[step]);
		break;
	}
	case UNIT_BYTES:
		write_bytes(number, out);
		break;
	case UNIT_BYTES_PER_SECOND:
		write_bytes(number, out);
		snprintf(out + strlen(out), FORMAT_SIZE - strlen(out), "/s");
		break;
	case UNIT_SECONDS:
		write_duration(number, out);
		break;
	case UNIT_LONG_SECONDS:
		write_uptime(number, out);
		break;
	default:
		snprintf(out, FORMAT_SIZE, "%s%s%s",
		         text_from_number((char[TEXT_NUMBER_SIZE]){0}, number),
		         isalpha((unsigned char)*unit_symbol(unit)) ? " " : "", unit_symbol(unit));
	}
}

/* A larger number keeps all its whole digits. */
static double to_six_digits(double number)
{
	char text[TEXT_NUMBER_SIZE];

	snprintf(text, sizeof(text), "%.6g", number);
	return fabs(number) < 1e5 ? strtod(text, NULL) : round(number);
}

/* Numbers with commas between them, and all else as JSON. */
static const char *write_items(const struct value *value, char *out)
{
	json_t *json;
	char *text;

	if (value_is_number_list(value)) {
		for (size_t i = 0, used = 0;
		     i < MIN(value->size, VALUE_NUMBERS_MAX) && used < FORMAT_SIZE; i++) {
			const struct value *item = &value->items[i];

			used += snprintf(out + used, FORMAT_SIZE - used, "%s%s", i ? ", " : "",
			                 item->text ? item->text
			                            : text_from_number((char[TEXT_NUMBER_SIZE]){0},
			                                               item->number));
		}
		return out;
	}
	json = value_to_json(value);
	text = json_dumps(json, JSON_REAL_PRECISION(15));
	text_clean(out, FORMAT_SIZE, text ? text : "");
	free(text);
	json_decref(json);
	return out;
}

const char *format_value(const struct value *value, const char *format, char buffer[FORMAT_SIZE])
{
	struct quantity quantity;

	if (value->type == VALUE_TIME || format_is_for_time(format)) {
		double time;

		/* {x:%d} of a small number is a slip for {x:d}, and no day in 1970. */
		if (!value_to_time(value, &time) ||
		    (value->type != VALUE_TIME && fabs(time) < EARLIEST_DAY &&
		     strcmp(format, "%d") == 0))
			return NULL;
		return *text_from_time(buffer, format, (time_t)floor(time)) ? buffer : NULL;
	}
	if (value->text && !format)
		return value->text;
	if (value_has_items(value) && !format)
		return write_items(value, buffer);
	if (quantity_of(value, &quantity) < 0 ||
	    (quantity.clock_fields && (!format || strcmp(format, "duration") != 0)))
		return NULL;
	if (format && write_formatted(&quantity, format, buffer))
		return buffer;
	if (value->text && text_is_long_integer(value->text) && format &&
	    parse_number_format(format, &(struct number_format){0}))
		return value->text;
	if (format || fabs(quantity.number) > LARGEST_PLAIN)
		snprintf(buffer, FORMAT_SIZE, "%.3g", quantity.number);
	else if (value->divided && !value->unit)
		text_from_number(buffer, to_six_digits(quantity.number));
	else
		write_with_unit(quantity.number, value->unit, buffer);
	return buffer;
}
