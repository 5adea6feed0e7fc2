#include "setup/doctor/checks.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bus/backlight.h"
#include "bus/boot_flash.h"
#include "bus/gpio/gpio_lookup.h"
#include "setup/host/devices.h"
#include "setup/host/host.h"
#include "setup/host/pi_config.h"

#define OUR_CONSUMER "oledd:" /* and the panel's name, cut to the kernel's size */
#define I2C_CLOCKS_PER_BYTE 9
#define I2C_FAST_HZ 400000
#define PI_CONFIG "/boot/firmware/config.txt"

static bool panel_works(const struct doctor *doctor, const char *name)
{
	const struct oled_panel_info *panel = doctor_find_panel(doctor, name);

	return panel && panel->state == OLED_PANEL_OK;
}

static const char *pi_config_path(void)
{
	static struct pi_config pi;

	return pi_config_read(&pi) ? pi.path : PI_CONFIG;
}

/* In Hz, from the time that the daemon finds a byte to take; 0 if it has not said. */
static unsigned measured_i2c_clock(const struct doctor *doctor, const char *name, const char *path)
{
	const struct oled_panel_info *panel = doctor_find_panel(doctor, name);

	if (!panel || strcmp(panel->device, path) != 0 || !panel->byte_ns)
		return 0;
	return MIN(I2C_CLOCKS_PER_BYTE * UINT64_C(1000000000) / panel->byte_ns, UINT32_MAX / 2);
}

/* The clock is set at boot, by the device tree, but a Raspberry Pi's slows down with its CPU. */
static void check_i2c_clock(struct doctor *doctor, const char *panel, const char *path)
{
	unsigned hertz = devices_i2c_clock(path),
		 measured = measured_i2c_clock(doctor, panel, path);
	bool measured_fast = measured >= I2C_FAST_HZ / 4 * 3;
	unsigned kilohertz = (measured + 500) / 1000;

	if (measured_fast && !hertz) {
		doctor_ok(doctor, "%s: the I2C clock measures %u kHz", panel, kilohertz);
		return;
	}
	if (measured && !measured_fast && hertz >= I2C_FAST_HZ) {
		doctor_note(doctor, "%s: the I2C clock is set to %u kHz, but measures %u kHz",
		            panel, hertz / 1000, kilohertz);
		doctor_fix(
			"on a Raspberry Pi it slows down with the core clock; set core_freq_min to core_freq's value in %s and reboot",
			pi_config_path());
		return;
	}
	if (hertz >= I2C_FAST_HZ) {
		doctor_ok(doctor, "%s: the I2C clock is %u kHz", panel, hertz / 1000);
		return;
	}
	if (measured && !measured_fast)
		doctor_note(doctor,
		            "%s: the I2C clock measures %u kHz; the panel is faster at 400 kHz",
		            panel, kilohertz);
	else if (hertz)
		doctor_note(doctor, "%s: the I2C clock is %u kHz; the panel is faster at 400 kHz",
		            panel, hertz / 1000);
	else
		doctor_note(doctor,
		            "%s: the system does not report the I2C clock, which is often 100 kHz",
		            panel);
	doctor_fix("on a Raspberry Pi, add dtparam=i2c_arm_baudrate=400000 to %s"
	           " and reboot; elsewhere set the adapter's clock-frequency in the device tree",
	           pi_config_path());
}

/* config.txt counts too, as a reboot may be all that is missing for it to apply. */
static void check_clock_for_ds1307(struct doctor *doctor, const char *panel, const char *path)
{
	unsigned hertz = devices_i2c_clock(path);
	struct pi_config pi;

	if (strcmp(path, "/dev/i2c-1") == 0 && pi_config_read(&pi))
		hertz = MAX(hertz, (unsigned)pi.i2c_hertz);
	if (hertz <= DS1307_HERTZ) {
		doctor_ok(doctor,
		          "%s: the I2C clock has to stay at 100 kHz, for the DS1307 on this bus",
		          panel);
		return;
	}
	doctor_problem(
		doctor,
		"%s: the I2C clock is set to %u kHz, but the DS1307 on this bus takes only 100",
		panel, hertz / 1000);
	doctor_fix("set it back and reboot; on a Raspberry Pi, 'sudo oledctl setup' offers to");
}

static void suggest_nodes(bool i2c)
{
	struct error list = {""};
	struct device_list devices;

	devices_list(&devices, i2c);
	for (int i = 0; i < devices.count; i++)
		error_format(&list, "%s %s", list.message, devices.paths[i]);
	if (list.message[0])
		doctor_fix("or set 'device' to the one that is wired, out of%s", list.message);
}

void doctor_check_device(struct doctor *doctor, const char *panel, const char *path, bool i2c)
{
	struct error error;
	struct framebuffer_list taken;
	struct stat node;

	devices_list_framebuffers(&taken, path);
	if (!i2c && spidev_refuse_boot_flash(path, &error) < 0) {
		doctor_problem(doctor, "%s: %s", panel, error.message);
		doctor_fix("sudo oledctl setup --replace");
	} else if (taken.count) {
		doctor_problem(doctor,
		               "%s: there is no %s, because a kernel driver has a display there",
		               panel, path);
		doctor_fix(
			"use 'type = framebuffer' with 'device = %s', as 'sudo oledctl setup --replace' "
			"does; or remove its overlay and reboot",
			taken.items[0].name);
	} else if (stat(path, &node) < 0) {
		doctor_problem(doctor, "%s: %s: %m", panel, path);
		doctor_fix(
			"enable %s: 'sudo oledctl setup' offers to. On a Raspberry Pi, add %s to %s and reboot; "
			"elsewhere use a device tree overlay",
			i2c ? "I2C" : "SPI", i2c ? "dtparam=i2c_arm=on" : "dtparam=spi=on",
			pi_config_path());
		doctor_fix("if it is enabled, load its driver: sudo modprobe %s",
		           i2c ? "i2c-dev" : "spidev");
		suggest_nodes(i2c);
	} else if (!S_ISCHR(node.st_mode)) {
		doctor_problem(doctor, "%s: %s is not a device", panel, path);
		doctor_fix("set 'device' to a node such as %s",
		           i2c ? "/dev/i2c-1" : "/dev/spidev0.0");
	} else {
		doctor_ok(doctor, "%s: %s is there", panel, path);
		doctor_check_access(doctor, panel, path, panel_works(doctor, panel));
		if (i2c && devices_i2c_has_ds1307(path))
			check_clock_for_ds1307(doctor, panel, path);
		else if (i2c)
			check_i2c_clock(doctor, panel, path);
	}
}

/* Finds the line as the daemon does, and reads its state. */
static int read_line_info(const char *name, struct gpio_address *address,
                          struct gpio_line_info *info, struct error *error)
{
	struct gpio_chip *chip;
	int r = gpio_lookup(name, address, error);

	if (r >= 0)
		r = gpio_lookup_chip(address->chip, &chip, error);
	if (r < 0)
		return r;
	if (address->offset < gpio_chip_line_count(chip))
		*info = gpio_chip_line_info(chip, address->offset);
	else
		r = error_set(error, -ENOENT, "%s has only %u lines", address->chip,
		              gpio_chip_line_count(chip));
	gpio_chip_close(chip);
	return r;
}

static bool is_holder(const char *holder, const char *panel)
{
	char name[GPIO_NAME_SIZE];

	snprintf(name, sizeof(name), OUR_CONSUMER "%s", panel);
	return strcmp(holder, name) == 0;
}

/* A line that two panels share is held in the name of one. */
static bool is_own_holder(const struct doctor *doctor, const char *panel, const char *holder)
{
	for (int i = 0; i < doctor->panel_count; i++)
		if (is_holder(holder, doctor->panels[i].name))
			return true;
	return is_holder(holder, panel);
}

static void report_found_line(struct doctor *doctor, const char *panel, const char *what,
                              const struct gpio_address *address, const struct gpio_line_info *info)
{
	if (info->held && !is_own_holder(doctor, panel, info->holder)) {
		doctor_problem(doctor, "%s is busy, held by '%s'", what,
		               info->holder[0] ? info->holder : "the kernel");
		doctor_fix("stop that program or remove that overlay, or wire another line");
		if (strcasestr(what, "= GPIO9") && address->offset == 9)
			doctor_fix(
				"on a Raspberry Pi that is SPI0's MISO, which dtoverlay=spi0-2cs,no_miso in %s frees",
				pi_config_path());
		return;
	}
	doctor_ok(doctor, "%s is line %u of %s", what, address->offset, address->chip);
	doctor_check_access(doctor, panel, address->chip, panel_works(doctor, panel));
}

void doctor_check_line(struct doctor *doctor, const char *panel, const char *role, const char *name)
{
	struct gpio_line_info info = {0};
	struct gpio_address address;
	struct error error;
	char what[ERROR_MESSAGE_SIZE];
	int r = read_line_info(name, &address, &info, &error);
	bool denied = r == -EACCES || r == -EPERM;

	snprintf(what, sizeof(what), "%s: %s = %s", panel, role, name);
	if (r >= 0) {
		report_found_line(doctor, panel, what, &address, &info);
	} else if (denied && panel_works(doctor, panel)) {
		doctor_ok(doctor, "%s is in use by the daemon", what);
	} else if (denied) {
		doctor_note(doctor, "%s: not checked, as you may not read GPIO chips", what);
		doctor_fix("sudo oledctl doctor");
	} else {
		doctor_problem(doctor, "%s: %s", what, error.message);
		if (!host_has_file("/dev/gpiochip*"))
			doctor_fix(
				"'gpiodetect' lists no GPIO chip: load the driver of the board's GPIO controller");
		else if (r == -ENOTUNIQ)
			doctor_fix("write CHIP-LABEL:OFFSET; 'gpiodetect' lists the labels");
		else
			doctor_fix(
				"'gpioinfo' lists the lines; write a name such as GPIO24 (not the "
				"header's pin number), or CHIP-LABEL:OFFSET");
	}
}

static void check_file(struct doctor *doctor, const char *panel, const char *path, const char *fix)
{
	if (access(path, F_OK) < 0) {
		doctor_problem(doctor, "%s: %s: %m", panel, path);
		doctor_fix("%s", fix);
		return;
	}
	doctor_ok(doctor, "%s: %s is there", panel, path);
	doctor_check_access(doctor, panel, path, panel_works(doctor, panel));
}

void doctor_check_framebuffer(struct doctor *doctor, const char *panel, const char *name)
{
	const char *fix =
		"load the display's driver or overlay, or take 'device' from 'cat /proc/fb'";
	struct framebuffer_list list;

	devices_list_framebuffers(&list, NULL);
	for (int i = 0; i < list.count; i++)
		if (strcmp(list.items[i].name, name) == 0)
			name = list.items[i].path;
	if (*name == '/') {
		check_file(doctor, panel, name, fix);
		return;
	}
	doctor_problem(doctor, "%s: no framebuffer, or more than one, has the id '%s'", panel,
	               name);
	doctor_fix("%s", fix);
}

void doctor_check_backlight(struct doctor *doctor, const char *panel, const char *name)
{
	enum backlight_kind kind = backlight_kind(name);
	char path[PATH_MAX];

	if (kind == BACKLIGHT_GPIO) {
		doctor_check_line(doctor, panel, "backlight", name);
	} else if (kind == BACKLIGHT_PWM) {
		snprintf(path, sizeof(path), "/sys/class/pwm/pwmchip%ld/export",
		         strtol(strchr(name, ':') + 1, NULL, 10));
		check_file(doctor, panel, path,
		           "'ls /sys/class/pwm' lists the chips; on a Raspberry Pi, add a "
		           "line such as dtoverlay=pwm,pin=13,func=4 to config.txt, and reboot");
	} else if (kind == BACKLIGHT_FOLDER) {
		snprintf(path, sizeof(path), "%s%s/brightness",
		         *name == '/' ? "" : "/sys/class/backlight/", name);
		check_file(doctor, panel, path, "'ls /sys/class/backlight' lists the backlights");
	}
}
