#include "bus/backlight.h"

#include <errno.h>
#include <limits.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bus/sysfs.h"
#include "common/parse.h"

#define PWM_PREFIX "pwm:"
#define PWM_PERIOD_NSEC 1000000

/* udev hears of a new channel only once it is exported, and then has yet to give us its files. */
#define EXPORT_TRIES 50
#define EXPORT_WAIT_USEC 20000

enum backlight_kind backlight_kind(const char *name)
{
	char folder[PATH_MAX];

	if (!*name)
		return BACKLIGHT_NONE;
	if (strncmp(name, PWM_PREFIX, strlen(PWM_PREFIX)) == 0)
		return BACKLIGHT_PWM;
	if (*name == '/')
		return strncmp(name, "/dev/", strlen("/dev/")) ? BACKLIGHT_FOLDER : BACKLIGHT_GPIO;
	snprintf(folder, sizeof(folder), BACKLIGHTS "%s", name);
	return access(folder, F_OK) == 0 ? BACKLIGHT_FOLDER : BACKLIGHT_GPIO;
}

static int export_channel(const char *chip, int channel, const char *folder, struct error *error)
{
	char enable[PATH_MAX];
	int r = sysfs_write(chip, "export", channel, error);

	if (r == -ENOENT)
		return error_set(
			error, r,
			"there is no %s; see 'ls /sys/class/pwm', and on a Raspberry Pi add a line such as dtoverlay=pwm,pin=13,func=4 to config.txt",
			chip);
	if (r == -ENODEV)
		return error_set(error, r, "%s has no channel %d", chip, channel);
	if (r == -EBUSY)
		return error_set(
			error, r,
			"a kernel driver holds this channel; if it is a backlight's, name its folder in " BACKLIGHTS);
	snprintf(enable, sizeof(enable), "%s/enable", folder);
	for (int i = 0; r >= 0 && i < EXPORT_TRIES && access(enable, W_OK) < 0; i++)
		usleep(EXPORT_WAIT_USEC);
	return r;
}

static int open_pwm(struct backlight *light, const char *numbers, struct error *error)
{
	char chip[BUS_PATH_SIZE], polarity[SYSFS_VALUE_SIZE], *folder = light->folder, *colon;
	long number = strtol(numbers, &colon, 10);
	int channel = (int)strtol(colon + 1, NULL, 10), r;

	snprintf(chip, sizeof(chip), "/sys/class/pwm/pwmchip%ld", number);
	snprintf(light->folder, sizeof(light->folder), "%s/pwm%d", chip, channel);
	light->most = PWM_PERIOD_NSEC;
	r = access(folder, F_OK) == 0 ? 0 : export_channel(chip, channel, folder, error);
	if (r < 0)
		return r;
	sysfs_read(folder, "polarity", polarity, NULL);
	light->inverted = strcmp(polarity, "inversed") == 0;
	if (sysfs_write(folder, "period", PWM_PERIOD_NSEC, NULL) == 0)
		return 0;
	/* An old duty cycle may be longer than the new period. */
	sysfs_write(folder, "duty_cycle", 0, NULL);
	return sysfs_write(folder, "period", PWM_PERIOD_NSEC, error);
}

static int open_folder(struct backlight *light, const char *name, struct error *error)
{
	char value[SYSFS_VALUE_SIZE];
	int r;

	snprintf(light->folder, sizeof(light->folder), "%s%s", *name == '/' ? "" : BACKLIGHTS,
	         name);
	sysfs_read(light->folder, "scale", value, NULL);
	light->looks_even = strcmp(value, "non-linear") == 0;
	r = sysfs_read(light->folder, "max_brightness", value, error);
	if (r < 0)
		return error_set(error, r, "%s; see 'ls " BACKLIGHTS "'", error->message);
	if (parse_int(value, 0, INT_MAX, &light->most) < 0)
		return error_set(error, -EINVAL, "its max_brightness, '%s', is no number", value);
	return 0;
}

int backlight_open(struct backlight *light, const char *name, const char *panel,
                   struct error *error)
{
	int r = 0;

	light->kind = backlight_kind(name);
	if (light->kind == BACKLIGHT_GPIO)
		return gpio_open(&(struct gpio_line){"backlight", name}, 1, 0, panel, &light->gpio,
		                 error);
	if (light->kind == BACKLIGHT_PWM)
		r = open_pwm(light, name + strlen(PWM_PREFIX), error);
	else if (light->kind == BACKLIGHT_FOLDER)
		r = open_folder(light, name, error);
	return r < 0 ? error_set(error, r, "backlight = %s: %s", name, error->message) : 0;
}

int backlight_set(struct backlight *light, int level, struct error *error)
{
	/* Light looks about as bright as its square root. Only level 0 gives none. */
	int64_t share = (int64_t)level * (light->looks_even ? BACKLIGHT_FULL : level);
	int value = (int)howmany(share * light->most, (int64_t)BACKLIGHT_FULL * BACKLIGHT_FULL);

	switch (light->kind) {
	case BACKLIGHT_GPIO:
		return gpio_set(light->gpio, level > 0, error);
	case BACKLIGHT_PWM:
		value = light->inverted ? light->most - value : value;
		/* It stays enabled while it is dark, as a disabled pin may have any level. */
		return sysfs_write(light->folder, "duty_cycle", value, error)
		               ?: sysfs_write(light->folder, "enable", 1, error);
	case BACKLIGHT_FOLDER:
		/* Some are lit at brightness 0, and fbtft's has no other. */
		return sysfs_write(light->folder, "brightness", value, error)
		               ?: sysfs_write(light->folder, "bl_power",
		                              level ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN, error);
	default:
		return 0;
	}
}

void backlight_close(struct backlight *light, bool leave_on)
{
	if (light->gpio)
		gpio_pull(light->gpio, leave_on);
	gpio_close(light->gpio);
	*light = (struct backlight){0};
}
