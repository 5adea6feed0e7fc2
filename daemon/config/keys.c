#include "config/keys.h"

#include "common/clock.h"
#include "common/parse.h"
#include "config/key_types.h"
#include "config/panel_config.h"

#define FIELD(member) offsetof(struct panel_config, member)
#define BUS(member) FIELD(panel.bus.member)
#define LINE(name) BUS(lines[BUS_LINE_##name])
#define BUTTON(key) FIELD(input.lines[OLED_KEY_##key])
#define REQUIRED(buses) ((buses) | (buses)*KEY_REQUIRED_ON(0))
/* Anything shorter is a slip in the unit. */
#define TIME_RANGE 10 * USEC_PER_MSEC, 36500 * USEC_PER_DAY
/* Each controller has a lower limit, which is checked once the model is known. */
#define MOST_SIDE 2048

enum {
	ON_SPI = KEY_ALLOWED_ON(BUS_SPI),
	ON_I2C = KEY_ALLOWED_ON(BUS_I2C),
	ON_8080 = KEY_ALLOWED_ON(BUS_8080),
	ON_6800 = KEY_ALLOWED_ON(BUS_6800),
	ON_SPIDEV = ON_SPI | KEY_ALLOWED_ON(BUS_SPI_3WIRE),
	ON_SERIAL = ON_SPIDEV | ON_I2C,
	ON_PARALLEL = ON_8080 | ON_6800,
	ON_ANY = ON_SERIAL | ON_PARALLEL,
	ON_FRAMEBUFFER = KEY_ALLOWED_ON(BUS_FRAMEBUFFER),
};

static const struct choice color_orders[] = {{"rgb", false}, {"bgr", true}, {0}};
static const struct choice stop_actions[] = {{"off", false}, {"keep", true}, {0}};
static const struct choice night_powers[] = {{"off", false}, {"dim", true}, {0}};
static const struct choice levels[] = {{"low", false}, {"high", true}, {0}};

static const struct key panel_keys[] = {
	{"board", &key_board, FIELD(board), .flags = ON_FRAMEBUFFER},
	{"model", &key_model, FIELD(panel.model)},
	{"rotate", &key_rotation, FIELD(panel.rotate), .flags = ON_FRAMEBUFFER},
	{"fps", &key_int, FIELD(panel.fps), 0, 1000, .flags = ON_FRAMEBUFFER},
	{"contrast", &key_int, FIELD(panel.contrast), 0, 255, .flags = ON_FRAMEBUFFER},
	{"refresh", &key_time, FIELD(panel.refresh), TIME_RANGE, .flags = ON_FRAMEBUFFER},
	{"master-current", &key_int, FIELD(panel.master_current), 0, 15},
	{"gamma", &key_gamma, FIELD(panel.gamma)},
	{"gray-table", &key_gray_table, FIELD(panel)},
	{"column-offset", &key_int, FIELD(panel.column_offset), 0, MOST_SIDE},
	{"row-offset", &key_int, FIELD(panel.row_offset), 0, MOST_SIDE},
	{"width", &key_int, FIELD(panel.width), 8, MOST_SIDE},
	{"height", &key_int, FIELD(panel.height), 8, MOST_SIDE},
	{"mirror-x", &key_bool, FIELD(panel.mirror_x), .flags = ON_FRAMEBUFFER},
	{"mirror-y", &key_bool, FIELD(panel.mirror_y), .flags = ON_FRAMEBUFFER},
	{"color-order", &key_either, FIELD(panel.bgr), .choices = color_orders,
         .flags = ON_FRAMEBUFFER},
	{"inverted-glass", &key_int_bool, FIELD(panel.inverted_glass)},
	{"init", &key_init, FIELD(panel), .repeats = true},
	{"accelerate", &key_bool, FIELD(panel.accelerate)},
	{"double-buffer", &key_bool, FIELD(panel.double_buffer)},
	{"hardware-scroll", &key_int_bool, FIELD(panel.hardware_scroll)},
	{"on-stop", &key_either, FIELD(panel.keep_on_stop), .choices = stop_actions,
         .flags = ON_FRAMEBUFFER},
	{0},
};

static const struct key bus_keys[] = {
	{"type", &key_bus_type, BUS(type)},
	{"device", &key_device, BUS(device), .flags = REQUIRED(ON_SERIAL | ON_FRAMEBUFFER)},
	{"speed", &key_speed, BUS(speed), .flags = ON_SERIAL},
	{"mode", &key_spi_mode, BUS(spi_mode), .flags = ON_SPIDEV},
	{"address", &key_address, BUS(address), .flags = ON_I2C},
	{"message-size", &key_int, BUS(message_size), 2, 8192, .flags = ON_I2C},
	{"ignore-nak", &key_bool, BUS(ignore_nak), .flags = ON_I2C},
	{"dc", &key_gpio, LINE(DC), .flags = REQUIRED(ON_SPI | ON_PARALLEL)},
	{"reset", &key_optional_gpio, LINE(RESET), .flags = ON_ANY},
	{"power", &key_optional_gpio, LINE(POWER), .flags = ON_ANY},
	{"backlight", &key_backlight, BUS(backlight), .flags = ON_ANY | ON_FRAMEBUFFER},
	{"cs", &key_optional_gpio, LINE(CS), .flags = ON_PARALLEL},
	{"wr", &key_gpio, LINE(WR), .flags = REQUIRED(ON_8080)},
	{"rd", &key_optional_gpio, LINE(RD), .flags = ON_8080},
	{"enable", &key_gpio, LINE(ENABLE), .flags = REQUIRED(ON_6800)},
	{"rw", &key_optional_gpio, LINE(RW), .flags = ON_6800},
	{"data", &key_data_lines, LINE(D0), .flags = REQUIRED(ON_PARALLEL)},
	{0},
};

static const struct key font_rom_keys[] = {
	{"device", &key_device, FIELD(font_rom.device)},
	{"file", &key_file, FIELD(font_rom.file)},
	{"speed", &key_speed, FIELD(font_rom.speed)},
	{"jis-layout", &key_jis_layout, FIELD(font_rom.jis_layout)},
	{0},
};

static const struct key care_keys[] = {
	{"dim-after", &key_time, FIELD(care.dim_after), TIME_RANGE},
	{"sleep-after", &key_time, FIELD(care.sleep_after), TIME_RANGE},
	{"shift-every", &key_time, FIELD(care.shift_every), TIME_RANGE},
	{"night", &key_night, FIELD(care.night)},
	{"night-power", &key_either, FIELD(care.night_dim), .choices = night_powers},
	{0},
};

static const struct key input_keys[] = {
	{"up", &key_optional_gpio, BUTTON(UP)},
	{"down", &key_optional_gpio, BUTTON(DOWN)},
	{"left", &key_optional_gpio, BUTTON(LEFT)},
	{"right", &key_optional_gpio, BUTTON(RIGHT)},
	{"select", &key_optional_gpio, BUTTON(SELECT)},
	{"back", &key_optional_gpio, BUTTON(BACK)},
	{"a", &key_optional_gpio, BUTTON(A)},
	{"b", &key_optional_gpio, BUTTON(B)},
	{"c", &key_optional_gpio, BUTTON(C)},
	{"knob", &key_knob, FIELD(input.lines[INPUT_KNOB])},
	{"knob-steps", &key_knob_steps, FIELD(input.knob_steps)},
	{"active", &key_either, FIELD(input.active_high), .choices = levels},
	{"debounce", &key_time, FIELD(input.debounce), TIME_RANGE},
	{"hold", &key_time, FIELD(input.hold), TIME_RANGE},
	{"night-wake", &key_time, FIELD(input.night_wake), TIME_RANGE},
	{"enabled", &key_bool, FIELD(input.enabled)},
	{0},
};

const struct panel_section panel_sections[] = {
	{"panel", panel_keys}, {"bus", bus_keys},     {"font-rom", font_rom_keys},
	{"care", care_keys},   {"input", input_keys}, {0},
};

const struct panel_section *panel_section_find(const char *name, struct error *error)
{
	struct suggestion suggestion = {.typed = name};

	for (const struct panel_section *section = panel_sections; section->name; section++) {
		if (parse_same_word(name, section->name))
			return section;
		suggestion_offer(&suggestion, section->name);
	}
	if (suggestion.best)
		error_format(error, "unknown section [%s]; did you mean [%s]?", name,
		             suggestion.best);
	else
		error_format(
			error,
			"unknown section [%s]; there are [panel], [bus], [font-rom], [care] and [input]",
			name);
	return NULL;
}

const struct key *panel_key_find(const char *section, const char *name, struct error *error)
{
	const struct panel_section *own = panel_section_find(section, NULL);
	struct suggestion here = {.typed = name}, anywhere = here;
	const struct key *key = own ? key_find(own->keys, &here) : NULL;
	const char *likely;

	if (key || !error)
		return key;
	for (const struct panel_section *other = panel_sections; other->name; other++) {
		if (key_find(other->keys, &anywhere)) {
			error_format(error, "\"%s\" belongs under [%s]", name, other->name);
			return NULL;
		}
	}
	error_format(error, "unknown key \"%.60s\"", name);
	likely = own ? here.best : anywhere.best;
	if (likely)
		error_format(error, "%s; did you mean \"%s\"?", error->message, likely);
	for (key = own && !likely ? own->keys : NULL; key && key->name; key++)
		error_format(error, "%s%s%s", error->message,
		             key == own->keys ? "; the keys here are " : ", ", key->name);
	return NULL;
}
