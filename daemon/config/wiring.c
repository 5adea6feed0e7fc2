/* The values that name a file, a device or a GPIO line. */

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "bus/backlight.h"
#include "common/parse.h"
#include "config/key_types.h"
#include "config/keys.h"

static int store(char *field, size_t size, const char *text, struct error *error)
{
	if (strlen(text) >= size)
		return error_set(error, -ENAMETOOLONG, "longer than %zu bytes", size - 1);
	memcpy(field, text, strlen(text) + 1);
	return 0;
}

/* The kernel's own names are in lower case, however they were typed. */
static void lower_node_name(char *text)
{
	static const char *const nodes[] = {"/dev/spidev", "/dev/i2c-", "/dev/gpiochip"};

	for (size_t i = 0; i < ARRAY_SIZE(nodes); i++) {
		size_t length = strlen(nodes[i]);

		if (strncasecmp(text, nodes[i], length) == 0 && text[length] >= '0' &&
		    text[length] <= '9')
			memcpy(text, nodes[i], length);
	}
}

static int read_file(const struct key_input *input, void *field, struct error *error)
{
	return store(field, BUS_PATH_SIZE, input->text, error);
}

static int read_device(const struct key_input *input, void *field, struct error *error)
{
	char *text = strdupa(input->text);

	/* A framebuffer's id will do, which is checked once the type is known. */
	if (*text != '/' && !(input->key->flags & KEY_ALLOWED_ON(BUS_FRAMEBUFFER)))
		return key_refuse(input, error,
		                  "a full path, such as /dev/spidev0.0 or /dev/i2c-1");
	lower_node_name(text);
	return store(field, BUS_PATH_SIZE, text, error);
}

/* An offset is stored in plain decimal, so that two claims on a line compare equal. */
static int store_line(char field[BUS_LINE_SIZE], const char *typed, struct error *error)
{
	char *text = strdupa(typed), *colon = strrchr(text, ':');
	char plain[2 * BUS_LINE_SIZE];
	int offset;

	if (parse_int(text, 0, INT_MAX, &offset) == 0)
		return error_set(
			error, -EINVAL,
			"a number alone names no line; write a name such as GPIO%d, or CHIP-LABEL:%d",
			offset, offset);
	lower_node_name(text);
	if (colon && parse_int(colon + 1, 0, UINT16_MAX, &offset) == 0) {
		*colon = '\0';
		text = ini_trim(text);
		snprintf(plain, sizeof(plain), "%s:%d", text, offset);
		if (*text)
			return store(field, BUS_LINE_SIZE, plain, error);
	} else if (*text && *text != '/' && !colon) {
		return store(field, BUS_LINE_SIZE, text, error);
	}
	return error_set(error, -EINVAL,
	                 "'%.60s' is not a line name, CHIP-LABEL:OFFSET or /dev/gpiochipN:OFFSET",
	                 typed);
}

static int read_gpio(const struct key_input *input, void *field, struct error *error)
{
	if (parse_same_word(input->text, "none"))
		return error_set(error, -EINVAL, "this line must be wired");
	return store_line(field, input->text, error);
}

static int read_optional_gpio(const struct key_input *input, void *field, struct error *error)
{
	return parse_same_word(input->text, "none") ? 0 : store_line(field, input->text, error);
}

/* A channel is stored in plain decimal, like an offset. */
static int read_backlight(const struct key_input *input, void *field, struct error *error)
{
	char *text = strdupa(input->text), *colon = strrchr(text, ':'), folder[PATH_MAX];
	int chip, channel;

	if (*text == '/' && strncasecmp(text, "/dev/", strlen("/dev/")) != 0)
		return store(field, BUS_PATH_SIZE, text, error);
	if (strncasecmp(text, "pwm:", strlen("pwm:")) != 0) {
		/* A name such as soc:backlight has no offset, so it is no line. */
		if (*text == '/' || !colon || !isalpha((unsigned char)colon[1]) ||
		    (strncasecmp(colon, ":gpio", 5) == 0 && isdigit((unsigned char)colon[5])))
			return read_optional_gpio(input, field, error);
		snprintf(folder, sizeof(folder), BACKLIGHTS "%s", text);
		return store(field, BUS_PATH_SIZE, folder, error);
	}
	*colon = '\0';
	text += strlen("pwm:");
	if (colon < text || parse_int(text, 0, UINT16_MAX, &chip) < 0 ||
	    parse_int(colon + 1, 0, UINT16_MAX, &channel) < 0)
		return key_refuse(input, error,
		                  "pwm:CHIP:CHANNEL, such as pwm:0:1 for channel 1 of pwmchip0");
	snprintf(field, BUS_PATH_SIZE, "pwm:%d:%d", chip, channel);
	return 0;
}

static int read_knob(const struct key_input *input, void *field, struct error *error)
{
	char *text = strdupa(input->text), *separator = strchr(text, ',') ?: strchr(text, ' ');
	char(*lines)[BUS_LINE_SIZE] = field;
	int r;

	if (parse_same_word(text, "none"))
		return 0;
	if (!separator || strchr(separator + 1, ','))
		return key_refuse(input, error, "two lines, A and B, such as GPIO5, GPIO6");
	*separator = '\0';
	r = key_read_as(&key_gpio, 0, 0, ini_trim(text), lines[0], error);
	return r < 0 ? r : key_read_as(&key_gpio, 0, 0, ini_trim(separator + 1), lines[1], error);
}

static int read_data_lines(const struct key_input *input, void *field, struct error *error)
{
	char(*lines)[BUS_LINE_SIZE] = field;
	char *text = strdupa(input->text), *rest;
	const char *separators = strchr(text, ',') ? "," : " ";
	int count = 0;

	for (char *word = strtok_r(text, separators, &rest); word;
	     word = strtok_r(NULL, separators, &rest), count++)
		if (count < BUS_DATA_LINES && store_line(lines[count], ini_trim(word), error) < 0)
			return error_set(error, -EINVAL, "D%d: %s", count, error->message);
	if (count != BUS_DATA_LINES)
		return error_set(error, -EINVAL,
		                 "expected eight lines, D0 first, separated by commas; found %d",
		                 count);
	return 0;
}

const struct key_type key_file = {read_file};
const struct key_type key_device = {read_device};
const struct key_type key_gpio = {read_gpio};
const struct key_type key_optional_gpio = {read_optional_gpio};
const struct key_type key_backlight = {read_backlight};
const struct key_type key_knob = {read_knob};
const struct key_type key_data_lines = {read_data_lines};
