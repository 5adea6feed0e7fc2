#pragma once

/* The light behind an LCD: a GPIO line, a PWM channel or a kernel backlight. Calls may block. */

#include "bus/gpio/gpio.h"
#include "bus/settings.h"

#define BACKLIGHTS "/sys/class/backlight/"

/* Levels run from 0 to this in steps that look even, as the values of pixels do. */
#define BACKLIGHT_FULL 256

enum backlight_kind {
	BACKLIGHT_NONE,
	BACKLIGHT_GPIO,
	BACKLIGHT_PWM,
	BACKLIGHT_FOLDER,
};

/* All zeroes is closed, and stands for no backlight. */
struct backlight {
	enum backlight_kind kind;
	int most;        /* the device's highest value; up to 1 if it is only on or off */
	bool looks_even; /* its values are not in proportion to the light */
	bool inverted;   /* a PWM whose duty cycle is the time that its pin is low */
	struct gpio *gpio;
	char folder[2 * BUS_PATH_SIZE];
};

/* `name` is the value in a panel file. */
enum backlight_kind backlight_kind(const char *name);

/* Follow it with backlight_set(). It needs closing after a failure too. */
int backlight_open(struct backlight *light, const char *name, const char *panel,
                   struct error *error);
int backlight_set(struct backlight *light, int level, struct error *error);

/* A PWM channel stays exported, so that it goes on driving its pin. */
void backlight_close(struct backlight *light, bool leave_on);
