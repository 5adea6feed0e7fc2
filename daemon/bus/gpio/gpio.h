#pragma once

/* A group of output lines, on one chip or on several. Bit i of `levels` is line i. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bus/gpio/gpio_chip.h"
#include "common/error.h"

struct gpio;

struct gpio_line {
	const char *role; /* its key in the panel file, for messages */
	const char *name; /* a line name, CHIP-LABEL:OFFSET or /dev/gpiochipN:OFFSET */
};

/* The kernel shows the lines as held by `panel`. */
int gpio_open(const struct gpio_line *lines, size_t count, uint32_t levels, const char *panel,
              struct gpio **gpio, struct error *error);
void gpio_close(struct gpio *gpio);

/* Makes one call for each chip on which something changes. */
int gpio_set(struct gpio *gpio, uint32_t levels, struct error *error);

/* Drives the lines high or low and pulls them the same way, where the chip can. Many hosts make a
 * released line an input, but leave its pull as it is. Only gpio_close() may follow. */
void gpio_pull(struct gpio *gpio, bool up);

uint32_t gpio_levels(const struct gpio *gpio);
