/* The types of key.h. */

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "common/clock.h"
#include "common/color.h"
#include "common/key.h"
#include "common/number.h"
#include "common/parse.h"

#define MIN_RATE 0.001
#define MAX_RATE 10000
#define DEFAULT_MIN_TIME (100 * USEC_PER_MSEC)
#define DEFAULT_MAX_TIME (365 * USEC_PER_DAY)

static int read_bool(const struct key_input *input, void *field, struct error *error)
{
	if (parse_bool(input->text ?: "yes", field) < 0)
		return key_refuse(input, error, "yes or no");
	return 0;
}

static int read_int(const struct key_input *input, void *field, struct error *error)
{
	int min = input->key->min, max = input->key->max;

	if (parse_int(input->text, min, max, field) < 0)
		return key_refuse(input, error, "a whole number from %d to %d", min, max);
	return 0;
}

static int read_choice(const struct key_input *input, void *field, struct error *error)
{
	return choice_parse(input->text, input->key->choices, field, error);
}

static int read_either(const struct key_input *input, void *field, struct error *error)
{
	int value = 0, r = read_choice(input, &value, error);

	*(bool *)field = value;
	return r;
}

static int read_color(const struct key_input *input, void *field, struct error *error)
{
	return color_parse(input->text, field, error);
}

/* From 0 to `max`, with that unit. Tools such as top and bc print "12,5" and ".5". */
static bool scan_amount(const char *text, const char *unit, double max, double *amount)
{
	struct number number;

	if (!number_scan(text, NUMBER_TYPED | NUMBER_COMMA, &number) || *number.rest)
		return false;
	*amount = number.value;
	return strcmp(number.unit, unit) == 0 && *amount >= 0 && *amount <= max;
}

static int read_percent(const struct key_input *input, void *field, struct error *error)
{
	if (!scan_amount(input->text, "%", 100, field) && !scan_amount(input->text, "", 100, field))
		return key_refuse(input, error, "a percentage from 0 to 100");
	return 0;
}

static int read_opacity(const struct key_input *input, void *field, struct error *error)
{
	int *opacity = field;
	double part;

	if (parse_int(input->text, 0, 255, opacity) == 0)
		return 0;
	if (scan_amount(input->text, "%", 100, &part))
		*opacity = (int)(part * 255 / 100 + 0.5);
	else if (scan_amount(input->text, "", 1, &part))
		*opacity = (int)(part * 255 + 0.5);
	else
		return key_refuse(input, error, "an opacity (0 to 255, or 0%% to 100%%)");
	return 0;
}

static int read_rate(const struct key_input *input, void *field, struct error *error)
{
	double *rate = field;
	int ratio[2];

	if (parse_ints(input->text, (const char *[]){"/", NULL}, ratio) == 0 && ratio[1] > 0)
		*rate = (double)ratio[0] / ratio[1];
	else if (!scan_amount(input->text, "", MAX_RATE, rate))
		*rate = 0;
	if (*rate < MIN_RATE || *rate > MAX_RATE)
		return key_refuse(input, error, "a rate from %g to %d", MIN_RATE, MAX_RATE);
	return 0;
}

/* Every time is read here, so that one mistake has one message wherever it is made. */
static int scan_time(const struct key_input *input, uint64_t min, uint64_t max, bool may_be_off,
                     uint64_t *usec, struct error *error)
{
	int r = parse_duration(input->text, usec);

	if (r == -EINVAL)
		return key_refuse(input, error, "a time such as 500ms, 30s, 10min or 1h");
	if (r < 0 || *usec > max || (*usec ? *usec < min : !may_be_off))
		return key_refuse(input, error, "a time from %dms to %dd%s",
		                  (int)(min / USEC_PER_MSEC), (int)(max / USEC_PER_DAY),
		                  may_be_off ? ", or off" : "");
	return 0;
}

static int read_time(const struct key_input *input, void *field, struct error *error)
{
	const struct key *key = input->key;

	return scan_time(input, key->max ? (uint64_t)key->min : DEFAULT_MIN_TIME,
	                 (uint64_t)key->max ?: DEFAULT_MAX_TIME, key->type != &key_period, field,
	                 error);
}

static int read_milliseconds(const struct key_input *input, void *field, struct error *error)
{
	uint64_t usec;
	int r = scan_time(input, 0, INT_MAX * USEC_PER_MSEC, true, &usec, error);

	/* Rounded up, since 0 means never. */
	if (r == 0)
		*(int *)field = (int)((usec + USEC_PER_MSEC - 1) / USEC_PER_MSEC);
	return r;
}

static int read_argument(const struct key_input *input, void *field, struct error *error)
{
	int64_t length = (int64_t)strlen(input->text);

	if (length < input->key->min)
		return error_set(error, -EINVAL, "the value is empty");
	if (input->key->max && length > input->key->max)
		return error_set(error, -EINVAL, "the value is longer than %d bytes",
		                 (int)input->key->max);
	*(const char **)field = input->text;
	return 0;
}

static void finish_string(void *field)
{
	free(*(char **)field);
	*(char **)field = NULL;
}

static int read_string(const struct key_input *input, void *field, struct error *error)
{
	const char *text = NULL;

	if (read_argument(input, (void *)&text, error) < 0)
		return -EINVAL;
	finish_string(field);
	*(char **)field = strdup(text);
	return *(char **)field ? 0 : error_set(error, -ENOMEM, "out of memory");
}

const struct key_type key_bool = {read_bool};
const struct key_type key_flag = {read_bool};
const struct key_type key_int = {read_int};
const struct key_type key_choice = {read_choice};
const struct key_type key_either = {read_either};
const struct key_type key_color = {read_color, INI_EXACT};
const struct key_type key_percent = {read_percent};
const struct key_type key_opacity = {read_opacity};
const struct key_type key_rate = {read_rate};
const struct key_type key_time = {read_time};
const struct key_type key_period = {read_time};
const struct key_type key_milliseconds = {read_milliseconds};
const struct key_type key_argument = {read_argument};
const struct key_type key_string = {read_string, INI_PLAIN, finish_string};
const struct key_type key_path = {read_string, INI_EXACT, finish_string};
const struct key_type key_command = {read_string, INI_COMMAND, finish_string};
