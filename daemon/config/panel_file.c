#include "config/panel_file.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "common/hash.h"
#include "config/key_types.h"
#include "model/settings_check.h"

#define FONT_ROM_RATED_SPEED 30000000

struct parsing {
	struct panel_file *file;
	int checked_section_line;
};

static int line_of(const struct panel_file *file, const char *section, const char *name)
{
	return given_keys_line(&file->given, panel_key_find(section, name, NULL));
}

/* "B3 91; CA 3F" reads like two commands, and would silently be one. */
static void check_init_comment(struct report *report, const struct key *key,
                               const struct ini_entry *entry)
{
	struct panel_config scratch = {0};
	struct error unused;
	char comment[80];

	if (key->type != &key_init || !entry->comment)
		return;
	snprintf(comment, sizeof(comment), "%.*s", (int)strcspn(entry->comment, ";#"),
	         entry->comment);
	if (key_read(key, comment, &scratch, &unused) == 0 && scratch.panel.init_commands > 0)
		report_warning(report, entry->line,
		               "\"%.60s\" is taken as a comment; commas separate commands",
		               entry->comment + strspn(entry->comment, " "));
}

static void add_to_checksum(uint32_t *checksum, const char *text)
{
	*checksum = hash32_bytes(*checksum, text, strlen(text) + 1) ?: 1;
}

static void take_entry(void *data, const struct ini_entry *entry)
{
	struct parsing *parsing = data;
	struct panel_file *file = parsing->file;
	struct report *report = &file->report;
	struct error error;
	const struct panel_section *section = panel_section_find(entry->section, &error);
	const struct key *key;

	if (*entry->section && !section) {
		if (parsing->checked_section_line != entry->section_line)
			report_error(report, entry->section_line, "%s", error.message);
		parsing->checked_section_line = entry->section_line;
		return;
	}
	key = panel_key_find(entry->section, entry->key, &error);
	if (!section || !key) {
		report_error(report, entry->line, "%s", error.message);
		return;
	}
	add_to_checksum(&file->config.checksum, section->name);
	add_to_checksum(&file->config.checksum, key->name);
	add_to_checksum(&file->config.checksum, entry->value);
	key_read_entry(key, entry, &file->config, &file->given, report);
	check_init_comment(report, key, entry);
}

static bool is_input_line(const struct input_settings *input, const char *name)
{
	for (int i = 0; i < INPUT_LINES; i++)
		if (strcasecmp(input->lines[i], name) == 0)
			return true;
	return false;
}

/* Gives each key that the file leaves out the board's value. A board lists its `type` before what
 * depends on it. */
static void apply_board(struct panel_file *file)
{
	const struct board_setting *setting = file->config.board->settings;
	int line = line_of(file, "panel", "board");

	for (; setting->section; setting++) {
		const char *bus = bus_type_name(file->config.panel.bus.type);
		struct error error;
		const struct key *key = panel_key_find(setting->section, setting->key, &error);
		char value[INI_MAX_LINE];

		if (given_keys_line(&file->given, key) ||
		    (setting->bus && strcmp(setting->bus, bus) != 0))
			continue;
		/* The kernel has the screen and its light, which leaves the buttons. */
		if (file->config.panel.bus.type == BUS_FRAMEBUFFER &&
		    strcmp(setting->section, "input") != 0)
			continue;
		/* A board that is tried out without its hardware has no buttons either. A button
		 * whose line the file gives to another key has been renamed. */
		if (strcmp(setting->section, "input") == 0 &&
		    (file->config.panel.bus.type == BUS_VIRTUAL ||
		     is_input_line(&file->config.input, setting->value)))
			continue;
		snprintf(value, sizeof(value), "%s", setting->value);
		if (key)
			key_read_entry(key, &(struct ini_entry){.value = value, .line = line},
			               &file->config, &file->given, &file->report);
		else
			report_error(&file->report, line, "the board's \"%s\": %s", setting->key,
			             error.message);
	}
}

static const char *example_value(const struct key *key, enum bus_type type)
{
	if (type == BUS_FRAMEBUFFER)
		return "such as /dev/fb1, or an id from /proc/fb";
	if (key->type == &key_device)
		return type == BUS_I2C ? "such as /dev/i2c-1" : "such as /dev/spidev0.0";
	return key->type == &key_gpio ? "a line such as GPIO24" : "eight lines, D0 first";
}

static void refuse_key(struct panel_file *file, const struct key *key)
{
	report_error(&file->report, given_keys_line(&file->given, key),
	             "\"%s\" does not apply to type = %s; remove the line", key->name,
	             bus_type_name(file->config.panel.bus.type));
}

/* Its device gives the size and the format, and its driver sets the controller up. */
static void become_framebuffer(struct panel_file *file)
{
	for (const struct key *key = panel_section_find("panel", NULL)->keys; key->name; key++)
		if (given_keys_line(&file->given, key) &&
		    !(key->flags & KEY_ALLOWED_ON(BUS_FRAMEBUFFER)))
			refuse_key(file, key);
	file->config.panel.model = &framebuffer_16;
}

static void check_bus_keys(struct panel_file *file)
{
	enum bus_type type = file->config.panel.bus.type;
	int type_line = line_of(file, "bus", "type");

	for (const struct key *key = panel_section_find("bus", NULL)->keys; key->name; key++) {
		unsigned buses = key->flags;
		int line = given_keys_line(&file->given, key);

		if (line && buses && !type_line) {
			report_error(&file->report, line,
			             "[bus] needs a \"type\", such as spi or i2c");
			return;
		}
		if (!line && buses & KEY_REQUIRED_ON(type))
			report_error(&file->report, type_line, "type = %s needs \"%s\", %s",
			             bus_type_name(type), key->name, example_value(key, type));
		else if (line && buses && type != BUS_VIRTUAL && !(buses & KEY_ALLOWED_ON(type)))
			refuse_key(file, key);
	}
	if (!type_line)
		report_warning(&file->report, 1, "no bus is given, so the panel is virtual");
}

static void warn_of_speed(struct panel_file *file, const char *section, uint32_t speed,
                          uint32_t rated, const char *chip)
{
	if (speed > rated)
		report_warning(
			&file->report, line_of(file, section, "speed"),
			"%g MHz is above the %s's rated %g MHz; lower it if the picture is garbled",
			speed / 1e6, chip, rated / 1e6);
}

static void check_bus(struct panel_file *file)
{
	const struct model *model = file->config.panel.model;
	const struct bus_settings *bus = &file->config.panel.bus;
	const char *other_kind = bus->type == BUS_I2C ? "/dev/spidev" : "/dev/i2c-";

	if (*bus->backlight && !model->module.controller->lcd)
		report_error(&file->report, line_of(file, "bus", "backlight"),
		             "%s is an OLED, and has no backlight; remove the line", model->name);
	if (strncmp(bus->device, other_kind, strlen(other_kind)) == 0 ||
	    strncmp(bus->device, bus->type == BUS_FRAMEBUFFER ? "/dev/spidev" : "/dev/fb",
	            strlen("/dev/fb")) == 0)
		report_error(&file->report, line_of(file, "bus", "device"),
		             "%s is not a device for type = %s", bus->device,
		             bus_type_name(bus->type));
	if (bus->type == BUS_I2C && bus->address != 0x3c && bus->address != 0x3d)
		report_warning(&file->report, line_of(file, "bus", "address"),
		               "the %s answers at 0x3c or 0x3d, not at 0x%02x",
		               model_controller_name(model), bus->address);
	if (bus->speed > model_default_speed(model, bus->type))
		warn_of_speed(file, "bus", bus->speed, model_rated_speed(model, bus->type),
		              model_controller_name(model));
}

/* A relative path starts from the panel file's folder. */
static void resolve_dump_path(struct panel_file *file)
{
	const char *path = file->report.path, *slash = strrchr(path, '/');
	char *dump = file->config.font_rom.file;
	char joined[BUS_PATH_SIZE] = {0};

	if (!*dump || *dump == '/' || !slash)
		return;
	if (snprintf(joined, sizeof(joined), "%.*s/%s", (int)(slash - path), path, dump) >=
	    BUS_PATH_SIZE)
		report_error(&file->report, line_of(file, "font-rom", "file"),
		             "the full path is longer than %d bytes", BUS_PATH_SIZE - 1);
	memcpy(dump, joined, sizeof(joined));
}

static void check_font_rom(struct panel_file *file)
{
	const struct font_rom_settings *rom = &file->config.font_rom;
	const struct model *model = file->config.panel.model;
	int device_line = line_of(file, "font-rom", "device");
	int file_line = line_of(file, "font-rom", "file");

	if (device_line && file_line)
		report_error(&file->report, MAX(device_line, file_line),
		             "[font-rom] takes \"device\" or \"file\", not both");
	else if (device_line && !model->font_rom)
		report_warning(&file->report, device_line, "the %s has no font ROM of its own",
		               model->name);
	warn_of_speed(file, "font-rom", rom->speed, FONT_ROM_RATED_SPEED, "font ROM");
	resolve_dump_path(file);
}

static void check_care(struct panel_file *file)
{
	const struct care_settings *care = &file->config.care;

	if (care->sleep_after && care->dim_after >= care->sleep_after)
		report_warning(&file->report, line_of(file, "care", "dim-after"),
		               "the panel never dims, because \"sleep-after\" comes first");
}

static bool check_model(struct panel_file *file)
{
	const char *name = "model";
	struct error error;
	int line;

	if (panel_settings_check(&file->config.panel, &name, &error) == 0)
		return true;
	line = MAX(line_of(file, "panel", name), line_of(file, "bus", name));
	report_error(&file->report, line ? line : line_of(file, "panel", "model"), "%s",
	             error.message);
	return false;
}

void panel_file_parse(struct panel_file *file, struct line_reader *reader)
{
	struct panel_settings *panel = &file->config.panel;
	struct parsing parsing = {.file = file};
	struct bus_settings unwired;

	panel_settings_init(panel);
	input_settings_init(&file->config.input);
	memcpy(&unwired, &panel->bus, sizeof(unwired));
	file->config.checksum = HASH32_START;
	ini_parse(reader, &file->report, take_entry, &parsing);
	if (file->config.board)
		apply_board(file);
	if (panel->bus.type == BUS_FRAMEBUFFER)
		become_framebuffer(file);
	else if (panel->bus.type != BUS_VIRTUAL && *panel->bus.device && *panel->bus.device != '/')
		report_error(
			&file->report, line_of(file, "bus", "device"),
			"device: '%.60s' is not a full path, such as /dev/spidev0.0 or /dev/i2c-1",
			panel->bus.device);
	/* After a faulty line, whatever is missing may only be that line. */
	if (file->report.errors > 0)
		return;
	if (!panel->model) {
		report_error(&file->report, 1,
		             "[panel] needs a \"model\", such as %s, or a \"board\"",
		             model_at(0)->name);
		return;
	}
	if (!line_of(file, "bus", "mode"))
		panel->bus.spi_mode = panel->model->spi_mode;
	/* The wiring may stay in the file while a panel is tried out without its hardware. */
	if (panel->bus.type == BUS_VIRTUAL)
		memcpy(&panel->bus, &unwired, sizeof(unwired));
	if (!file->config.input.enabled)
		memset(file->config.input.lines, 0, sizeof(file->config.input.lines));

	if (check_model(file)) {
		check_bus_keys(file);
		if (file->report.errors == 0)
			check_bus(file);
	}
	check_font_rom(file);
	check_care(file);
}
