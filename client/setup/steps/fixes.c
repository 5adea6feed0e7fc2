#include "setup/steps/fixes.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/parse.h"
#include "model/frame_layout.h"
#include "model/geometry.h"
#include "setup/host/devices.h"
#include "setup/host/panel_text.h"
#include "setup/steps/dialog.h"

#define SLOWEST_SPI 1000000
#define SH1106_MODEL "sh1106-128x64"

/* With each line and device in one use only. `others` may hold this panel as it was. */
static bool is_acceptable(const struct setup *setup, const struct text_file *text)
{
	struct panel_config config, *others = setup->others.panels;
	bool good = panel_text_parse(text, NULL, &(struct config){0}, &config) == 0;

	for (size_t i = 0; good && i < setup->others.count; i++)
		good = strcmp(others[i].panel.name, setup->name) == 0 ||
		       panel_text_parse(text, NULL, &(struct config){&others[i], 1}, &config) == 0;
	return good;
}

/* Makes the change only if the daemon would accept it. Returns 1 if so. */
static PRINTF_LIKE(4, 5) int try_setting(struct setup *setup, const char *section, const char *key,
                                         const char *format, ...)
{
	struct text_file changed = setup->text;
	va_list arguments;
	char value[BUS_PATH_SIZE];

	va_start(arguments, format);
	vsnprintf(value, sizeof(value), format, arguments);
	va_end(arguments);
	if (panel_text_set(&changed, section, key, value) < 0 || !is_acceptable(setup, &changed))
		return 0;
	setup->text = changed;
	say("Trying %s = %s.", key, value);
	return 1;
}

static bool has_controller(const struct setup *setup, const char *name)
{
	return strcasecmp(model_controller_name(setup->config.panel.model), name) == 0;
}

static bool has_init(const struct setup *setup, uint8_t opcode)
{
	for (int i = 0; i < setup->config.panel.init_commands; i++)
		if (setup->config.panel.init[i].bytes[0] == opcode)
			return true;
	return false;
}

/* Sellers often call an SH1106 by the name of one of these. */
static int try_sh1106(struct setup *setup)
{
	const struct model *model = setup->config.panel.model;

	return (has_controller(setup, "ssd1306") || has_controller(setup, "ssd1309")) &&
	       model->width == 128 && model->height == 64 &&
	       try_setting(setup, "panel", "model", SH1106_MODEL);
}

int fix_model(struct setup *setup)
{
	static const char *const glass_keys[] = {"height", "column-offset", "row-offset",
	                                         "inverted-glass", "color-order"};
	const struct text_file before = setup->text;
	const struct model *model = NULL;
	int r = setup_ask_model(setup, setup->config.panel.bus.type, &model);

	if (r < 0 || model == setup->config.panel.model)
		return r;
	/* Corrections for one LCD's glass are wrong for another's. */
	for (size_t i = 0; model_is_lcd(setup->config.panel.model) && i < ARRAY_SIZE(glass_keys);
	     i++)
		panel_text_unset(&setup->text, "panel", glass_keys[i]);
	if (try_setting(setup, "panel", "model", "%s", model->name))
		return 1;
	setup->text = before;
	say("Other lines of the file do not suit %s; 'sudo oledctl setup --replace' starts again.",
	    model->name);
	return 0;
}

/* With --yes only a device that is missing is replaced. */
static int fix_i2c_place(struct setup *setup)
{
	const struct bus_settings *bus = &setup->config.panel.bus;
	struct i2c_place places[MAX_I2C_PLACES];
	int r = i2c_probe("", &setup->others, places);

	if (r != 1 || places[0].claimed ||
	    (places[0].address == bus->address && strcmp(places[0].device, bus->device) == 0))
		return 0;
	say("Something answers at 0x%02x on %s.", places[0].address, places[0].device);
	r = ask_yes_no(setup, "Change the panel file to use that?",
	               !setup->yes || (setup->keeping && setup->bus_state == BUS_OFF));
	if (r == 0 && setup->yes)
		say("To use that, run setup without --yes.");
	if (r <= 0)
		return r;
	return try_setting(setup, "bus", "device", "%s", places[0].device) &&
	       try_setting(setup, "bus", "address", "0x%02x", places[0].address);
}

/* SPI cannot be searched, so only the user can tell. */
static int fix_spi_device(struct setup *setup)
{
	struct answer answers[MAX_DEVICES + 1];
	struct device_list devices;
	int r;

	devices_list(&devices, false);
	if (setup->bus_state != BUS_OFF || devices.count == 0)
		return 0;
	for (int i = 0; i < devices.count; i++)
		answers[i] = (struct answer){devices.paths[i], ""};
	answers[devices.count] = (struct answer){"none", "Keep the panel file as it is"};
	say("%s is not there.", setup->config.panel.bus.device);
	r = ask_choice(setup, "Is the panel wired to one of these?", answers, devices.count + 1,
	               devices.count);
	if (r < 0 || r == devices.count)
		return MIN(r, 0);
	return try_setting(setup, "bus", "device", "%s", devices.paths[r]);
}

int fix_device(struct setup *setup)
{
	return setup->config.panel.bus.type == BUS_I2C ? fix_i2c_place(setup)
	                                               : fix_spi_device(setup);
}

int fix_refused_mode(struct setup *setup, const char *fault)
{
	if (!strstr(fault, "to mode 3") || setup->config.panel.bus.spi_mode != 3)
		return 0;
	say("This bus has no mode 3, so a module with no CS pin needs another bus.");
	setup->tried_guess = true;
	return try_setting(setup, "bus", "mode", "0");
}

static int fix_backlight(struct setup *setup)
{
	const char *old = setup->config.panel.bus.backlight, *line = setup->wired.bus.backlight;
	int r;

	if (*old)
		say("The panel file has backlight = %s.", old);
	r = setup_ask_backlight(setup, *old ? old : "none");
	if (r < 0)
		return r;
	if (strcasecmp(line, *old ? old : "none") == 0)
		say("Then check that wire and the supply, and that 'oledctl status' shows the panel on.");
	else if (!try_setting(setup, "bus", "backlight", "%s", line))
		say("oledd would refuse that: it is no line, or it is in use already.");
	return 1;
}

static int fix_dark(struct setup *setup)
{
	const struct bus_settings *bus = &setup->config.panel.bus;

	if (bus->type == BUS_FRAMEBUFFER) {
		say("Check that %s is this display ('cat /proc/fb'), the lines that its overlay names, "
		    "and 'dmesg'. If oledd is to switch its light, give --backlight.",
		    bus->device);
		return 0;
	}
	if (model_is_lcd(setup->config.panel.model)) {
		int lit = ask_yes_no(
			setup, "Is the backlight on? Even a black screen then glows in the dark.",
			true);

		if (lit <= 0)
			return lit < 0 ? lit : fix_backlight(setup);
		/* A module with no CS pin needs mode 3. */
		if (bus->type == BUS_SPI && !setup->tried_guess &&
		    try_setting(setup, "bus", "mode", "%d", 3 - bus->spi_mode))
			return FIX_GUESSED;
	}
	/* On some boards the controller's GPIO pin enables the converter for the screen. */
	if (has_controller(setup, "ssd1327") && !has_init(setup, 0xb5) && !setup->tried_guess)
		return try_setting(setup, "panel", "init", "B5 03") ? FIX_GUESSED : 0;
	if (bus->type == BUS_I2C)
		say("The module answers, so its wires are right. Check its supply voltage, and that "
		    "a reset pin, if it has one, is high or named as 'reset' in the panel file.");
	else
		say("This bus cannot be read back, so check each wire: the supply, the clock, the "
		    "data, CS, DC (%s) and RES (%s). Check the module's jumpers for the bus, too.",
		    *bus->lines[BUS_LINE_DC] ? bus->lines[BUS_LINE_DC] : "none",
		    *bus->lines[BUS_LINE_RESET] ? bus->lines[BUS_LINE_RESET] : "none");
	return 0;
}

/* A mirror reverses the direction of a turn. */
static int turn(struct setup *setup, int clockwise)
{
	const struct panel_settings *panel = &setup->config.panel;

	if (panel->mirror_x != panel->mirror_y)
		clockwise = 360 - clockwise;
	return try_setting(setup, "panel", "rotate", "%d", (panel->rotate + clockwise) % 360);
}

static int fix_upside_down(struct setup *setup)
{
	return turn(setup, 180);
}

static int fix_sideways(struct setup *setup)
{
	static const struct answer corners[] = {{"right", "At the top right"},
	                                        {"left", "At the bottom left"}};
	int corner = ask_choice(setup, "Where is TL?", corners, 2, -1);

	return corner < 0 ? corner : turn(setup, corner == 0 ? 270 : 90);
}

static int fix_mirrored(struct setup *setup)
{
	return try_setting(setup, "panel", "mirror-x", setup->config.panel.mirror_x ? "no" : "yes");
}

static int fix_flipped(struct setup *setup)
{
	return try_setting(setup, "panel", "mirror-y", setup->config.panel.mirror_y ? "no" : "yes");
}

static int fix_colors(struct setup *setup)
{
	return try_setting(setup, "panel", "color-order", setup->config.panel.bgr ? "rgb" : "bgr");
}

static int fix_noise(struct setup *setup)
{
	const struct panel_settings *panel = &setup->config.panel;
	uint32_t speed = panel->bus.speed ? panel->bus.speed
	                                  : model_default_speed(panel->model, panel->bus.type);

	if (!setup->tried_guess && try_sh1106(setup))
		return FIX_GUESSED;
	return panel->bus.type != BUS_I2C && speed > SLOWEST_SPI &&
	       try_setting(setup, "bus", "speed", "%ukHz", MAX(speed / 4, SLOWEST_SPI) / 1000);
}

static int fix_negative(struct setup *setup)
{
	return try_setting(setup, "panel", "inverted-glass",
	                   panel_settings_inverted_glass(&setup->config.panel) ? "no" : "yes");
}

static int ask_step(struct setup *setup)
{
	char answer[ANSWER_SIZE];
	int step;

	do {
		if (ask_text(setup, "By about how many pixels? Give 1 unless much is cut off", "1",
		             answer) < 0)
			return -ECANCELED;
	} while (parse_int(answer, 1, 320, &step) < 0);
	return step;
}

/* Pixels that are sent to addresses before the screen's first do not show. Only an LCD can also be
 * out along the rows of its glass. */
static int fix_shifted(struct setup *setup)
{
	static const struct answer sides[2][2] = {
		{{"left", "The one beside TL and BL"}, {"right", "The one beside TR and BR"}},
		{{"top", "The one beside TL and TR"}, {"bottom", "The one beside BL and BR"}},
	};
	const struct panel_settings *panel = &setup->config.panel;
	struct frame_layout layout = frame_layout_of(panel);
	struct geometry geometry = geometry_of(panel);
	const struct answer *columns = sides[layout.transposed], *rows = sides[!layout.transposed];
	const struct answer choices[] = {
		columns[0],
		columns[1],
		rows[0],
		rows[1],
		{"both", layout.transposed ? "The left and the right" : "The top and the bottom"}};
	bool lcd = model_is_lcd(panel->model);
	int side = ask_choice(setup, "Which border is missing?", choices, lcd ? 5 : 2, -1);
	const char *key = side < 2 ? "column-offset" : "row-offset";
	int offset = side < 2 ? geometry.first_column : geometry.first_row, step;

	if (side < 0)
		return side;
	/* Smaller glass, such as 320x170 in place of 320x172. */
	if (side == 4)
		return try_setting(setup, "panel", "height", "%d", layout.glass_height - 2) &&
		       try_setting(setup, "panel", key, "%d", offset + 1);
	step = lcd ? ask_step(setup) : layout.format == PIXEL_MONO_PAGES ? 2 : 1;
	if (step < 0)
		return step;
	if ((side % 2 == 0) == (side < 2 ? layout.flip_x : layout.flip_y))
		return offset > 0 && try_setting(setup, "panel", key, "%d", MAX(offset - step, 0));
	/* A guess that is too large stops at the end of the RAM. */
	for (int by = step; by >= (lcd ? 1 : step); by--)
		if (try_setting(setup, "panel", key, "%d", offset + by))
			return 1;
	return try_sh1106(setup);
}

const struct symptom symptoms[] = {
	{"dark", "No picture at all", fix_dark},
	{"negative", "The letters in the corners are black on white", fix_negative,
         NEEDS_LCD | NEEDS_CONTROLLER},
	{"upside-down", "TL is at the bottom right", fix_upside_down},
	{"mirrored", "TL is at the top right, and the letters are backwards", fix_mirrored},
	{"flipped", "TL is at the bottom left, and the letters are upside down", fix_flipped},
	{"sideways", "The letters lie on their side", fix_sideways},
	{"noise", "Random dots, over all or most of it", fix_noise, NEEDS_CONTROLLER},
	{"shifted", "A border is missing, perhaps with dots on the far side", fix_shifted,
         NEEDS_CONTROLLER},
	{"module", "Stretched, striped or cut off: choose another module", fix_model,
         NEEDS_CONTROLLER},
	{"colours", "The bar marked R is blue", fix_colors, NEEDS_COLOR},
	{0},
};
