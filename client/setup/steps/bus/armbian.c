/* armbianEnv.txt, whose "overlays" line names the overlays that U-Boot applies. They differ from
 * chip to chip, so the choice is among those that are installed. */

#include <ctype.h>
#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "common/parse.h"
#include "setup/host/devices.h"
#include "setup/host/host.h"
#include "setup/steps/bus/bus_switch.h"
#include "setup/steps/dialog.h"

#define OVERLAY_ENDING ".dtbo"
#define SPI_BUS_KEY "param_spidev_spi_bus="
#define SPI_CS_KEY "param_spidev_spi_cs="
#define MAX_SPI_BUS 9
#define DIGITS "0123456789"

/* Of the last line that sets it; or NULL. */
static const char *find_value(const struct text_file *file, const char *key)
{
	const char *found = NULL;

	for (const char *at = file->bytes; (at = strstr(at, key)); at++)
		if (at == file->bytes || at[-1] == '\n')
			found = at + strlen(key);
	return found;
}

static bool has_word(const char *list, const char *word)
{
	for (size_t length; list && (length = strcspn(list += strspn(list, " "), " \r\n"));
	     list += length)
		if (length == strlen(word) && strncmp(list, word, length) == 0)
			return true;
	return false;
}

static int add_line(struct text_file *file, const char *line)
{
	bool ended = file->size == 0 || file->bytes[file->size - 1] == '\n';
	int r = text_file_splice(file, file->size, 0, ended ? "" : "\n");

	return r < 0 ? r : text_file_splice(file, file->size, 0, line);
}

/* NULL if it is not set, or is empty. */
static const char *find_spi_bus(const struct text_file *file)
{
	const char *value = find_value(file, SPI_BUS_KEY);

	return value && isdigit((unsigned char)*value) ? value : NULL;
}

static bool changed_since_boot(const char *path)
{
	struct timespec uptime;
	struct stat status;

	clock_gettime(CLOCK_BOOTTIME, &uptime);
	return stat(path, &status) == 0 && status.st_mtime > time(NULL) - uptime.tv_sec;
}

/* Returns the number of the bus for an overlay that must be told it. */
static int choose_spi_bus(struct setup *setup, const struct text_file *file)
{
	const char *known = find_spi_bus(file);
	char answer[ANSWER_SIZE];
	int number;

	if (!known)
		known = strpbrk(setup->wired.bus.device, DIGITS);
	if (known && strtoul(known, NULL, 10) <= MAX_SPI_BUS)
		return (int)strtoul(known, NULL, 10);
	do {
		if (ask_text(setup, "The number of the SPI bus on those pins", "0", answer) < 0)
			return -ECANCELED;
	} while (parse_int(answer, 0, MAX_SPI_BUS, &number) < 0);
	return number;
}

/* The number straight after `word` in an overlay's name, or -1. */
static int number_after(const char *overlay, const char *word)
{
	for (const char *at = overlay; (at = strstr(at, word)); at++)
		if (isdigit((unsigned char)at[strlen(word)]))
			return (int)strtol(at + strlen(word), NULL, 10);
	return -1;
}

/* Names such as spidev1_1 and spi4-m0-cs1-spidev have the bus; spi-spidev has to be told it. */
static int spi_bus_of(const char *overlay)
{
	return MAX(number_after(overlay, "spidev"), number_after(overlay, "spi"));
}

static void expect_spi_device(struct bus_settings *bus, const struct text_file *file,
                              const char *overlay, int number)
{
	const char *set = spi_bus_of(overlay) < 0 ? find_value(file, SPI_CS_KEY) : NULL;
	int select =
		set ? *set == '1' : MAX(number_after(overlay, "_"), number_after(overlay, "-cs"));

	snprintf(bus->device, sizeof(bus->device), "/dev/spidev%d.%d", number, MAX(select, 0));
}

/* A bus with no alias in the device tree, such as i2c3-ph or i2cA, gets a free number whatever its
 * name. So this is a guess, which the next run corrects from where the panel answers. */
static void expect_i2c_device(struct bus_settings *bus, const char *overlay)
{
	int number = MAX(number_after(overlay, "i2c"), 0);

	do
		snprintf(bus->device, sizeof(bus->device), "/dev/i2c-%d", number++);
	while (access(bus->device, F_OK) == 0);
}

static int add_overlay(struct setup *setup, const char *path, struct text_file *file,
                       const char *overlay)
{
	struct bus_settings *bus = &setup->wired.bus;
	bool needs_bus = bus->type != BUS_I2C && spi_bus_of(overlay) < 0;
	int spi_bus = needs_bus ? choose_spi_bus(setup, file) : MAX(spi_bus_of(overlay), 0);
	const char *list = find_value(file, "overlays=");
	size_t length = list ? strcspn(list, "\r\n") : 0;
	char text[256], shown[512];
	int r = 0;

	if (spi_bus < 0)
		return spi_bus;
	/* The overlay is in force, so it is for the search to say what is wrong. */
	if (has_word(list, overlay) && bus->type == BUS_I2C && !*bus->device &&
	    !changed_since_boot(path)) {
		snprintf(text, sizeof(text), "/dev/i2c-%d", number_after(overlay, "i2c"));
		if (setup->yes && access(text, F_OK) == 0)
			snprintf(bus->device, sizeof(bus->device), "%s", text);
		return 0;
	}
	if (!*bus->device && bus->type == BUS_I2C)
		expect_i2c_device(bus, overlay);
	else if (!*bus->device)
		expect_spi_device(bus, file, overlay, spi_bus);
	/* Version 1.1 added some overlays without their parameter. */
	if (has_word(list, overlay) && (!needs_bus || find_spi_bus(file))) {
		struct device_list devices;

		/* With another SPI device there, the user is asked about that. */
		devices_list(&devices, false);
		if (bus->type != BUS_I2C && devices.count > 0)
			return 0;
		say("%s has the overlay %s, but the device is not there. If a reboot does not bring it, that overlay is not for this board's pins.",
		    path, overlay);
		return 1;
	}
	snprintf(text, sizeof(text), list ? " %s" : "overlays=%s\n", overlay);
	if (!has_word(list, overlay))
		r = list ? text_file_splice(file, (size_t)(list - file->bytes) + length, 0,
		                            text + !length)
		         : add_line(file, text);
	*text = '\0';
	if (needs_bus && !find_spi_bus(file))
		snprintf(text, sizeof(text), SPI_BUS_KEY "%d\n", spi_bus);
	if (r < 0 || add_line(file, text) < 0)
		return error_set(setup->error, -EFBIG, "%.300s is too long", path);
	list = find_value(file, "overlays=");
	snprintf(shown, sizeof(shown), "    overlays=%.*s\n%s%s", (int)strcspn(list, "\r\n"), list,
	         *text ? "    " : "", text);
	return setup_offer_edit(setup, path, file, shown);
}

/* Returns the index of the overlay, or `count` for none. */
static int choose_overlay(struct setup *setup, const struct text_file *file, struct answer *choices,
                          int count)
{
	const struct bus_settings *bus = &setup->wired.bus;
	const char *dash = strrchr(bus->device, '-');
	char fitting[32] = "spi-spidev";
	int usual = count;

	if (bus->type == BUS_I2C)
		snprintf(fitting, sizeof(fitting), "i2c%s", dash ? dash + 1 : "");
	for (int i = 0; i < count; i++)
		if (strcmp(choices[i].name, fitting) == 0 ||
		    (usual == count && (setup->keeping || !*bus->device) &&
		     has_word(find_value(file, "overlays="), choices[i].name)))
			usual = i;
	choices[count] = (struct answer){"none", "Switch nothing on"};
	return ask_choice(setup, "Which overlay is for the panel's pins? The board's pinout says.",
	                  choices, count + 1, usual);
}

static int offer_overlays(struct setup *setup, const char *path, struct text_file *file,
                          const char *prefix)
{
	const char *kind = setup->wired.bus.type == BUS_I2C ? "*i2c*" : "*spidev*";
	int prefix_length = (int)strcspn(prefix, "\r\n"), count = 0, r;
	struct answer choices[MAX_CHOICES + 1];
	char pattern[PATH_MAX];
	glob_t found;

	snprintf(pattern, sizeof(pattern), "%s/{,*/}overlay/%.*s-%s" OVERLAY_ENDING,
	         HOST_PATH("/boot/dtb"), prefix_length, prefix, kind);
	if (glob(pattern, GLOB_BRACE, NULL, &found) != 0)
		return 0;
	for (; count < MAX_CHOICES && (size_t)count < found.gl_pathc; count++) {
		char *name = strrchr(found.gl_pathv[count], '/') + 1;

		name[strlen(name) - strlen(OVERLAY_ENDING)] = '\0';
		choices[count] =
			(struct answer){name + MIN((size_t)prefix_length + 1, strlen(name)), ""};
	}
	r = choose_overlay(setup, file, choices, count);
	if (r >= 0)
		r = r < count ? add_overlay(setup, path, file, choices[r].name) : 0;
	globfree(&found);
	return r;
}

static bool lists_i2c_overlay(const struct text_file *file)
{
	const char *list = find_value(file, "overlays=");

	return list && memmem(list, strcspn(list, "\r\n"), "i2c", strlen("i2c"));
}

int armbian_switch_on(struct setup *setup)
{
	const char *path = HOST_PATH("/boot/armbianEnv.txt"), *prefix;
	const struct bus_settings *bus = &setup->wired.bus;
	struct i2c_place places[MAX_I2C_PLACES];
	struct text_file file;
	int r;

	if (text_file_read(&file, path, NULL) < 0 ||
	    !(prefix = find_value(&file, "overlay_prefix=")))
		return 0;
	/* Most boards have an I2C bus for their power chip, so that one exists proves nothing. */
	if (bus->type == BUS_I2C && !*bus->device ? i2c_probe("", &setup->others, places) > 0
	                                          : bus_switch_is_on(setup, NULL))
		return 1;
	/* After the reboot, the bus may have come under another number than the panel file has. */
	if (setup->keeping && bus->type == BUS_I2C && i2c_probe("", &setup->others, places) > 0)
		return 0;
	r = offer_overlays(setup, path, &file, prefix);
	if (r > 0)
		setup->bus_state = BUS_ON_AFTER_REBOOT;
	/* Or the panel file would get the power chip's bus. */
	if (r == 0 && bus->type == BUS_I2C && !*bus->device && !lists_i2c_overlay(&file))
		return error_set(
			setup->error, -ENODEV,
			"nothing answers on I2C, and %.200s has no overlay for it. Run setup without --yes and choose one; or, if the panel's bus is on already, give --device",
			path);
	return r;
}
