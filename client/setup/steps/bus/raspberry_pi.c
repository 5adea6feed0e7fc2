/* config.txt. The firmware takes the last value of a parameter, so lines are only ever added. */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "bus/boot_flash.h"
#include "setup/host/devices.h"
#include "setup/host/host.h"
#include "setup/host/panel_text.h"
#include "setup/host/pi_config.h"
#include "setup/steps/bus/bus_switch.h"
#include "setup/steps/dialog.h"

#define FAST_HERTZ 400000
#define SLOW_CLOCK "i2c_arm_baudrate=100000"
#define FAST_CLOCK "i2c_arm_baudrate=400000"

/* One parameter a line, which is how raspi-config finds them. Returns 1 if they were added. */
static int add_lines(struct setup *setup, const char *path, const char *key,
                     const char *const *parameters)
{
	struct text_file file;
	char shown[256] = "", line[64];
	int r = text_file_read(&file, path, setup->error);
	const char *line_end = strstr(file.bytes, "\r\n") ? "\r\n" : "\n";

	if (r < 0)
		return r;
	r = text_file_add_line(&file, "", line_end);
	if (r == 0)
		r = text_file_add_line(&file, "# For the panel, by 'oledctl setup'", line_end);
	if (r == 0)
		r = text_file_add_line(&file, "[all]", line_end);
	for (; r == 0 && *parameters; parameters++) {
		snprintf(line, sizeof(line), "%s=%s", key, *parameters);
		snprintf(shown + strlen(shown), sizeof(shown) - strlen(shown), "    %s\n", line);
		r = text_file_add_line(&file, line, line_end);
	}
	return r < 0 ? error_set(setup->error, r, "%.300s is too long", path)
	             : setup_offer_edit(setup, path, &file, shown);
}

/* The parameter to add, or NULL. */
static const char *choose_clock(const struct pi_config *pi, const char *device)
{
	if (devices_i2c_has_ds1307(device)) {
		say("I2C has to run at 100 kHz, since the DS1307 clock on this bus takes no more.");
		return pi->i2c_hertz > DS1307_HERTZ ? SLOW_CLOCK : NULL;
	}
	if (pi->i2c_hertz && pi->i2c_hertz < FAST_HERTZ)
		say("%s sets I2C to %d kHz, perhaps for another chip, so that stays. The panel is "
		    "faster at 400 kHz.",
		    pi->path, pi->i2c_hertz / 1000);
	return !pi->i2c_hertz && devices_i2c_clock(device) < FAST_HERTZ ? FAST_CLOCK : NULL;
}

int raspberry_pi_switch_on(struct setup *setup)
{
	const struct bus_settings *bus = &setup->wired.bus;
	bool i2c = bus->type == BUS_I2C, present, enabled;
	const char *new_clock;
	const char *usual = i2c ? "/dev/i2c-1" : "/dev/spidev0.0";
	const char *words[4] = {"dtparam"}, **parameters = words + 1;
	struct pi_config pi;
	int count = 0, r = 0;
	unsigned clock;

	if (!pi_config_read(&pi) || pi.generated)
		return 0;
	/* The other buses each have an overlay of their own. */
	if (*bus->device && strcmp(bus->device, usual) != 0 &&
	    strcmp(bus->device, "/dev/spidev0.1") != 0)
		return 0;
	present = bus_switch_is_on(setup, usual);
	enabled = i2c ? pi.i2c_on : pi.spi_on;
	if (!present && !enabled)
		parameters[count++] = i2c ? "i2c_arm=on" : "spi=on";
	new_clock = i2c ? choose_clock(&pi, usual) : NULL;
	if (new_clock)
		parameters[count++] = new_clock;
	if (count > 0)
		r = add_lines(setup, pi.path, "dtparam", parameters);
	if (r < 0)
		return r;
	if (!present && r > 0 && !enabled) {
		/* Raspberry Pi OS can apply them at once. */
		if (host_run_words(NULL, -1, words) == 0)
			bus_switch_load_driver(setup);
		enabled = true;
	} else if (!present && enabled) {
		say("%s switches the bus on, but its device is not there. If a reboot does not "
		    "bring it, look there for an overlay that takes the bus.",
		    pi.path);
	}
	if (!bus_switch_is_on(setup, usual))
		setup->bus_state = enabled ? BUS_ON_AFTER_REBOOT : BUS_OFF;
	clock = i2c ? devices_i2c_clock(usual) : FAST_HERTZ;
	if (i2c && devices_i2c_has_ds1307(usual)) {
		if (r > 0 ? new_clock != NULL : !new_clock && clock > DS1307_HERTZ)
			setup->reboot_for_clock = "the slower I2C clock that the DS1307 needs";
	} else if (clock < FAST_HERTZ &&
	           ((r > 0 && new_clock) || (clock && pi.i2c_hertz >= FAST_HERTZ))) {
		setup->reboot_for_clock = "the faster I2C clock";
	}
	return 1;
}

static const struct pwm_pin {
	const char *line, *overlay, *channel;
} pwm_pins[] = {
	{"GPIO12", "pwm,pin=12,func=4", "pwm:0:0"},
	{"GPIO13", "pwm,pin=13,func=4", "pwm:0:1"},
	{"GPIO18", "pwm,pin=18,func=2", "pwm:0:0"},
	{"GPIO19", "pwm,pin=19,func=2", "pwm:0:1"},
};

/* A Pi 5, known by its boot flash, numbers its PWM chips differently from kernel to kernel. */
static const struct pwm_pin *find_pwm_pin(const struct setup *setup, struct pi_config *pi)
{
	for (size_t i = 0; i < ARRAY_SIZE(pwm_pins); i++)
		if (!strcasecmp(pwm_pins[i].line, setup->config.panel.bus.backlight) &&
		    pi_config_read(pi) && !spidev_is_boot_flash("/dev/spidev10.0"))
			return &pwm_pins[i];
	return NULL;
}

static int use_pwm(struct setup *setup, const struct pwm_pin *pin)
{
	int r = panel_text_set(&setup->text, "bus", "backlight", pin->channel);

	return r < 0 ? error_set(setup->error, -EFBIG, "%.300s is too long", setup->path) : 0;
}

/* As a GPIO line, the pin would be taken from the PWM that config.txt gives it. */
int setup_keep_pwm(struct setup *setup)
{
	struct pi_config pi;
	const struct pwm_pin *pin = find_pwm_pin(setup, &pi);

	if (!pin || strcmp(pi.pwm_overlay, pin->overlay) != 0 ||
	    setup_option(setup, SETUP_BACKLIGHT))
		return 0;
	return use_pwm(setup, pin);
}

/* After the test card, since the backlight is dark from here until the reboot. */
int setup_offer_pwm(struct setup *setup)
{
	struct pi_config pi;
	const struct pwm_pin *pin = find_pwm_pin(setup, &pi);
	int r;

	if (!pin || setup->yes || pi.generated || *pi.pwm_overlay)
		return 0;
	say("With PWM, %s can dim the backlight as well as switch it. That needs a reboot, and the "
	    "Pi's own headphone socket cannot be used with it.",
	    pin->line);
	r = ask_yes_no(setup, "Use PWM?", false);
	if (r > 0)
		r = add_lines(setup, pi.path, "dtoverlay",
		              (const char *const[]){pin->overlay, NULL});
	if (r <= 0)
		return r;
	if (setup->bus_state == BUS_ON) {
		setup->bus_state = BUS_ON_AFTER_REBOOT;
		setup->reboot_purpose = "the backlight";
	}
	return use_pwm(setup, pin) ?: setup_apply_text(setup);
}
