#pragma once

/* From a line as a panel file names it to a chip and an offset. */

#include "bus/gpio/gpio_chip.h"
#include "bus/settings.h"
#include "common/error.h"

struct gpio_address {
	char chip[BUS_PATH_SIZE];
	unsigned offset;
};

int gpio_lookup(const char *name, struct gpio_address *address, struct error *error);

/* gpio_chip_open(), with advice if it fails. */
int gpio_lookup_chip(const char *path, struct gpio_chip **chip, struct error *error);

/* Whether the open chip has that line, and nothing holds it. */
int gpio_check_free(struct gpio_chip *chip, const struct gpio_address *address,
                    struct error *error);
