/* The device, the address and the GPIO lines: found, asked for, or the usual ones. */

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "bus/backlight.h"
#include "bus/gpio/gpio_lookup.h"
#include "common/parse.h"
#include "model/boards.h"
#include "setup/host/devices.h"
#include "setup/host/pi_config.h"
#include "setup/steps/dialog.h"

#define RESET_QUESTION "The line wired to RES, or none"

static bool is_used(const struct setup *setup, const char *device)
{
	for (size_t i = 0; i < setup->others.count; i++)
		if (strcmp(setup->others.panels[i].panel.bus.device, device) == 0)
			return true;
	return false;
}

/* Whether the other panels' places are out of the question. Flags that describe one of those panels
 * again must find it again. */
static bool is_adding(const struct setup *setup)
{
	if (setup_find_other(setup, setup->name))
		return false;
	return setup->context->options.panel || strcmp(setup->name, SETUP_DEFAULT_NAME) != 0;
}

static int choose_device(struct setup *setup, const char *usual)
{
	struct bus_settings *bus = &setup->wired.bus;
	struct answer choices[MAX_DEVICES];
	struct device_list devices;
	int index = 0;

	if (*bus->device)
		return 0;
	devices_list(&devices, bus->type == BUS_I2C);
	for (int i = 0; i < devices.count; i++) {
		choices[i] = (struct answer){devices.paths[i],
		                             is_used(setup, devices.paths[i]) ? "has a panel" : ""};
		if (strcmp(devices.paths[i], usual) == 0)
			index = i;
	}
	if (bus->type != BUS_I2C && is_adding(setup))
		while (index + 1 < devices.count && is_used(setup, devices.paths[index]))
			index++;
	if (devices.count > 0 && setup->bus_state == BUS_ON && !setup->file_only)
		usual = devices.paths[index];
	if (devices.count > 1 && setup->bus_state == BUS_ON && !setup->yes) {
		index = ask_choice(setup, "Which device is it wired to? On SPI, .0 is CE0.",
		                   choices, devices.count, index);
		if (index < 0)
			return index;
		usual = devices.paths[index];
	}
	snprintf(bus->device, sizeof(bus->device), "%s", usual);
	return 0;
}

/* Returns how many places could be the panel's. */
static int find_places(struct setup *setup, struct i2c_place *places)
{
	const struct bus_settings *bus = &setup->wired.bus;
	struct config taken = {setup->others.panels, is_adding(setup) ? setup->others.count : 0};
	int count = i2c_probe(bus->device, &taken, places), kept = 0;

	for (int i = 0; i < count; i++) {
		if (bus->address && places[i].address != bus->address)
			continue;
		if (places[i].claimed)
			say("A kernel driver holds 0x%02x on %s. If that is the panel, remove its "
			    "overlay, such as dtoverlay=ssd1306.",
			    places[i].address, places[i].device);
		else
			places[kept++] = places[i];
	}
	return kept;
}

static int ask_place(struct setup *setup, const struct i2c_place *places, int count)
{
	char names[MAX_I2C_PLACES][8];
	struct answer choices[MAX_I2C_PLACES];

	for (int i = 0; i < count; i++) {
		snprintf(names[i], sizeof(names[i]), "0x%02x", places[i].address);
		choices[i] = (struct answer){names[i], places[i].device};
	}
	return count == 1 ? 0 : ask_choice(setup, "Which of these is it?", choices, count, 0);
}

static bool line_exists(const char *name)
{
	struct gpio_address address;
	struct error error;
	bool is_line = !parse_same_word(name, "none") && backlight_kind(name) == BACKLIGHT_GPIO;
	int r = is_line ? gpio_lookup(name, &address, &error) : 0;

	if (r != -ENOENT && r != -ENOTUNIQ)
		return true;
	say("%s: %s", name, error.message);
	say("Give another line, or the same again to use it anyway.");
	return false;
}

static int choose_line(struct setup *setup, enum setup_option option, const char *question,
                       const char *usual)
{
	struct bus_settings *bus = &setup->wired.bus;
	char *line = option == SETUP_BACKLIGHT
	                     ? bus->backlight
	                     : bus->lines[option == SETUP_DC ? BUS_LINE_DC : BUS_LINE_RESET];
	char answer[ANSWER_SIZE];
	bool repeated;
	int number;

	if (option != SETUP_BACKLIGHT && setup_option(setup, option))
		return 0;
	do {
		if (ask_text(setup, question, usual, answer) < 0)
			return -ECANCELED;
		if (parse_int(answer, 0, 999, &number) == 0) {
			snprintf(answer, sizeof(answer), "GPIO%d", number);
			say("Taking that for %s, not for the header's pin %d.", answer, number);
		}
		repeated = strcmp(line, answer) == 0;
		snprintf(line, BUS_LINE_SIZE, "%s", answer);
	} while (!setup->yes && !repeated && !line_exists(line));
	return 0;
}

/* Where no bus can be opened, silence says nothing about the wiring. */
static bool can_search(const struct setup *setup)
{
	struct device_list buses;

	if (setup->bus_state != BUS_ON || (setup->file_only && setup->yes))
		return false;
	if (*setup->wired.bus.device)
		return access(setup->wired.bus.device, R_OK | W_OK) == 0;
	devices_list(&buses, true);
	for (int i = 0; i < buses.count; i++)
		if (access(buses.paths[i], R_OK | W_OK) == 0)
			return true;
	return false;
}

static int find_on_i2c(struct setup *setup)
{
	struct bus_settings *bus = &setup->wired.bus;
	struct i2c_place places[MAX_I2C_PLACES];
	int count = 0, r = can_search(setup);

	while (r > 0 && (count = find_places(setup, places)) == 0) {
		/* Such a board may be silent until the daemon drives that line. */
		if (setup->wired.board && board_value(setup->wired.board, "bus", "reset"))
			break;
		say("Nothing answers on I2C. Check the supply, and that SDA and SCL are not swapped "
		    "(on a Raspberry Pi, pins 3 and 5). A module with a reset pin may answer only "
		    "once oledd drives it.");
		r = setup->yes ? 0 : ask_yes_no(setup, "Look again?", true);
		if (r == 0 && !setup->yes && !setup->wired.board)
			r = choose_line(setup, SETUP_RESET, RESET_QUESTION, "none");
	}
	if (count == 0)
		return r < 0 ? r : choose_device(setup, "/dev/i2c-1");
	r = ask_place(setup, places, count);
	if (r < 0)
		return r;
	memcpy(bus->device, places[r].device, sizeof(bus->device));
	bus->address = places[r].address;
	say("Using 0x%02x on %s.", bus->address, bus->device);
	return 0;
}

int setup_ask_backlight(struct setup *setup, const char *usual)
{
	if (!setup->yes)
		say("The backlight's pin is marked BL, BLK or LED. Wire it to a GPIO line, or to 3.3V "
		    "to have it always on. If the module has no transistor for that pin, it draws too "
		    "much for a GPIO line.");
	return choose_line(setup, SETUP_BACKLIGHT, "The line wired to the backlight, or none",
	                   usual);
}

static int find_on_spi(struct setup *setup)
{
	bool lcd = model_is_lcd(setup->wired.model);
	struct pi_config pi;
	int r = choose_device(setup, "/dev/spidev0.0");

	if (r == 0 && !setup->yes && lcd)
		say("CLK may be marked SCL or SCK, DIN may be SDA or SDI, and DC may be A0. A module "
		    "with no CS pin needs RES, and the bus to itself.");
	if (r == 0 && !setup->yes)
		say(pi_config_read(&pi)
		            ? "The usual wiring is CLK to pin 23, DIN to pin 19, CS to pin 24, "
		              "DC to GPIO24 (pin 18)%s and RES to GPIO25 (pin 22)."
		            : "Name a line as 'gpioinfo' does, or as CHIP-LABEL:OFFSET.",
		    lcd ? ", BL to GPIO13 (pin 33)" : "");
	if (r == 0 && setup->wired.bus.type == BUS_SPI)
		r = choose_line(setup, SETUP_DC, "The line wired to DC", "GPIO24");
	if (r == 0)
		r = choose_line(setup, SETUP_RESET, RESET_QUESTION, "GPIO25");
	/* GPIO13 can have PWM, and unlike GPIO18 is not needed by a sound card. */
	if (r == 0 && lcd && !setup_option(setup, SETUP_BACKLIGHT))
		r = setup_ask_backlight(setup,
		                        !setup->yes && pi_config_read(&pi) ? "GPIO13" : "none");
	return r;
}

int setup_find_wiring(struct setup *setup)
{
	const struct wired_panel *wired = &setup->wired;

	if (wired->bus.type == BUS_I2C)
		return find_on_i2c(setup);
	if (wired->board || wired->bus.type == BUS_VIRTUAL || wired->bus.type == BUS_FRAMEBUFFER)
		return 0;
	return find_on_spi(setup);
}
