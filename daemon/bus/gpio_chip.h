#pragma once

/* All that is needed of libgpiod, whose versions 1 and 2 share no API: gpio_chip_v1.c or
 * gpio_chip_v2.c is built. */

#include <stdbool.h>
#include <stddef.h>

#include "bus/gpio.h"

struct gpio_chip;

int gpio_chip_open(const char *path, struct gpio_chip **chip);

/* Also releases its lines. */
void gpio_chip_close(struct gpio_chip *chip);

const char *gpio_chip_label(const struct gpio_chip *chip);
unsigned gpio_chip_line_count(const struct gpio_chip *chip);

/* The offset of the first line with this name, or a negative errno. */
int gpio_chip_find_line(struct gpio_chip *chip, const char *name);

/* Whether the line is in use, and if so by whom; the holder may have no name. */
bool gpio_chip_line_is_held(struct gpio_chip *chip, unsigned offset, char holder[GPIO_NAME_SIZE]);

/* Takes the lines as outputs, at these levels. Once for each open chip. */
int gpio_chip_request(struct gpio_chip *chip, const unsigned *offsets, const int *levels,
                      size_t count, const char *consumer);

/* Sets all the requested lines in one call. */
int gpio_chip_set(struct gpio_chip *chip, const int *levels);
