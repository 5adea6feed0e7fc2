#include "config/key_types.h"

#include <errno.h>
#include <string.h>

#include "common/parse.h"
#include "config/panel_config.h"

/* Anything slower is a slip in the unit. */
#define SLOWEST_CLOCK 1000

#define MIN_GAMMA 0.1
#define MAX_GAMMA 10.0

#define FIRST_I2C_ADDRESS 0x08
#define LAST_I2C_ADDRESS 0x77

static int read_int_bool(const struct key_input *input, void *field, struct error *error)
{
	bool value = false;
	int r = key_bool.read(input, &value, error);

	*(int *)field = value;
	return r;
}

static int read_speed(const struct key_input *input, void *field, struct error *error)
{
	uint32_t *hertz = field;

	if (parse_frequency(input->text, hertz) < 0 || *hertz == 0)
		return key_refuse(input, error, "a frequency such as 8MHz or 400kHz");
	if (*hertz < SLOWEST_CLOCK)
		return error_set(error, -ERANGE, "that is only %u Hz; add a unit, as in %u%s",
		                 *hertz, *hertz, *hertz < 100 ? "MHz" : "kHz");
	return 0;
}

static int read_gamma(const struct key_input *input, void *field, struct error *error)
{
	if (parse_real(input->text, MIN_GAMMA, MAX_GAMMA, field) < 0)
		return key_refuse(input, error, "a number from %g to %g, such as 2.2", MIN_GAMMA,
		                  MAX_GAMMA);
	return 0;
}

static int read_gray_table(const struct key_input *input, void *field, struct error *error)
{
	struct panel_settings *panel = field;
	char *text = strdupa(input->text), *rest;

	for (char *word = strtok_r(text, ", ", &rest); word; word = strtok_r(NULL, ", ", &rest)) {
		int width;

		if (parse_int(word, 0, UINT8_MAX, &width) < 0)
			return error_set(error, -EINVAL, "\"%.20s\" is not a number from 0 to 255",
			                 word);
		if (panel->gray_levels == PANEL_MAX_GRAY_LEVELS)
			return error_set(error, -E2BIG, "more than %d levels",
			                 PANEL_MAX_GRAY_LEVELS);
		panel->gray_table[panel->gray_levels++] = (uint8_t)width;
	}
	if (panel->gray_levels == 0)
		return key_refuse(input, error, "a list of rising numbers, separated by commas");
	return 0;
}

/* "3c", "0x3C" or, as datasheets print it, "3Ch". Returns the byte, or -1. */
static int hex_byte(const char *word)
{
	int byte = 0, digits = 0;

	if (word[0] == '0' && parse_same_letter(word[1], 'x'))
		word += 2;
	for (; digits < 2 && parse_hex_digit(*word) >= 0; digits++)
		byte = byte * 16 + parse_hex_digit(*word++);
	return digits > 0 && (!*word || parse_same_word(word, "h")) ? byte : -1;
}

static int read_command(char *text, struct panel_command *command, struct error *error)
{
	char *rest;

	for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
		int byte = hex_byte(word);

		if (byte < 0)
			return error_set(
				error, -EINVAL,
				"\"%.20s\" is not a byte in hex; write commands as in \"B3 91, CA 3F\"",
				word);
		if (command->size == PANEL_MAX_INIT_BYTES)
			return error_set(error, -E2BIG, "a command has more than %d bytes",
			                 PANEL_MAX_INIT_BYTES);
		command->bytes[command->size++] = (uint8_t)byte;
	}
	return 0;
}

static int read_init(const struct key_input *input, void *field, struct error *error)
{
	struct panel_settings *panel = field;
	char *text = strdupa(input->text);

	while (text) {
		struct panel_command command = {0};
		int r = read_command(strsep(&text, ","), &command, error);

		if (r < 0)
			return r;
		if (command.size == 0)
			continue;
		if (panel->init_commands == PANEL_MAX_INIT_COMMANDS)
			return error_set(error, -E2BIG, "more than %d commands",
			                 PANEL_MAX_INIT_COMMANDS);
		panel->init[panel->init_commands++] = command;
	}
	return 0;
}

static int read_board(const struct key_input *input, void *field, struct error *error)
{
	const struct board **board = (const struct board **)field;

	*board = board_find(input->text, error);
	return *board ? 0 : error_set(error, -ENOENT, "'%.60s': %s", input->text, error->message);
}

static int read_model(const struct key_input *input, void *field, struct error *error)
{
	const struct model **model = (const struct model **)field;

	*model = model_lookup(input->text, error);
	return *model ? 0 : error_set(error, -ENOENT, "'%.60s': %s", input->text, error->message);
}

static int read_rotation(const struct key_input *input, void *field, struct error *error)
{
	if (parse_int(input->text, 0, 270, field) < 0 || *(int *)field % 90 != 0)
		return key_refuse(input, error, "0, 90, 180 or 270");
	return 0;
}

static int read_spi_mode(const struct key_input *input, void *field, struct error *error)
{
	if (parse_int(input->text, 0, 3, field) < 0 || *(int *)field % 3 != 0)
		return key_refuse(input, error,
		                  "0 or 3; the controller samples on the rising edge");
	return 0;
}

static int read_knob_steps(const struct key_input *input, void *field, struct error *error)
{
	if (parse_int(input->text, 2, 4, field) < 0 || *(int *)field == 3)
		return key_refuse(input, error, "4, or 2 if only every other detent counts");
	return 0;
}

static int read_bus_type(const struct key_input *input, void *field, struct error *error)
{
	struct choice types[BUS_TYPE_COUNT + 1] = {0};

	for (enum bus_type type = 0; type < BUS_TYPE_COUNT; type++)
		types[type] = (struct choice){bus_type_name(type), type};
	return choice_parse(input->text, types, field, error);
}

static int read_address(const struct key_input *input, void *field, struct error *error)
{
	int *address = field;

	/* i2cdetect prints "3c". */
	if (parse_int(input->text, 0, UINT8_MAX, address) < 0)
		*address = hex_byte(input->text);
	if (*address == 0x78 || *address == 0x7a)
		return error_set(error, -ERANGE,
		                 "that is the 8-bit form that boards print; did you mean 0x%02x?",
		                 *address / 2);
	if (*address < FIRST_I2C_ADDRESS || *address > LAST_I2C_ADDRESS)
		return key_refuse(input, error, "a 7-bit address, 0x3c or 0x3d");
	return 0;
}

static int read_jis_layout(const struct key_input *input, void *field, struct error *error)
{
	static const struct choice layouts[] = {{"p", 'p'}, {"q", 'q'}, {"r", 'r'}, {0}};
	int layout = 0, r = choice_parse(input->text, layouts, &layout, error);

	*(char *)field = (char)layout;
	return r;
}

const struct key_type key_int_bool = {read_int_bool};
const struct key_type key_speed = {read_speed};
const struct key_type key_gamma = {read_gamma};
const struct key_type key_gray_table = {read_gray_table};
const struct key_type key_init = {read_init};
const struct key_type key_board = {read_board};
const struct key_type key_model = {read_model};
const struct key_type key_rotation = {read_rotation};
const struct key_type key_spi_mode = {read_spi_mode};
const struct key_type key_knob_steps = {read_knob_steps};
const struct key_type key_bus_type = {read_bus_type};
const struct key_type key_address = {read_address};
const struct key_type key_jis_layout = {read_jis_layout};
