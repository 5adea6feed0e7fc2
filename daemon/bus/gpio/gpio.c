#include "bus/gpio/gpio.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bus/gpio/gpio_lookup.h"

/* The lines of a group that are on one chip, and so change in one call. */
struct chip_lines {
	struct gpio_chip *chip;
	char path[BUS_PATH_SIZE];
	size_t count;
	unsigned offsets[GPIO_MAX_LINES];
	uint8_t bits[GPIO_MAX_LINES]; /* each line's place in the group */
	uint32_t mask;
};

struct gpio {
	uint32_t levels;
	size_t count;
	struct chip_lines chips[];
};

static int check_line(const struct chip_lines *lines_of_chip, const struct gpio_address *address,
                      struct error *error)
{
	for (size_t i = 0; i < lines_of_chip->count; i++)
		if (lines_of_chip->offsets[i] == address->offset)
			return error_set(error, -EBUSY,
			                 "this line is named twice; each signal needs its own");
	return gpio_check_free(lines_of_chip->chip, address, error);
}

static int add_line(struct gpio *gpio, const char *name, size_t bit, struct error *error)
{
	struct chip_lines *lines_of_chip = gpio->chips;
	struct gpio_address address;
	int r = gpio_lookup(name, &address, error);

	if (r < 0)
		return r;
	while (lines_of_chip < gpio->chips + gpio->count &&
	       strcmp(lines_of_chip->path, address.chip) != 0)
		lines_of_chip++;
	if (!lines_of_chip->chip) {
		r = gpio_lookup_chip(address.chip, &lines_of_chip->chip, error);
		if (r < 0)
			return r;
		memcpy(lines_of_chip->path, address.chip, sizeof(lines_of_chip->path));
		gpio->count++;
	}
	r = check_line(lines_of_chip, &address, error);
	if (r < 0)
		return r;
	lines_of_chip->offsets[lines_of_chip->count] = address.offset;
	lines_of_chip->bits[lines_of_chip->count++] = bit;
	lines_of_chip->mask |= 1u << bit;
	return 0;
}

static void spread(const struct chip_lines *lines_of_chip, uint32_t levels, int *values)
{
	for (size_t i = 0; i < lines_of_chip->count; i++)
		values[i] = levels >> lines_of_chip->bits[i] & 1;
}

static int request(const struct chip_lines *lines_of_chip, uint32_t levels, const char *consumer,
                   struct error *error)
{
	int values[GPIO_MAX_LINES] = {0}, r;

	spread(lines_of_chip, levels, values);
	r = gpio_chip_request(lines_of_chip->chip, lines_of_chip->offsets, values,
	                      lines_of_chip->count, consumer);
	if (r < 0)
		error_format(error, "cannot take lines of %s as outputs: %s; see 'gpioinfo'",
		             lines_of_chip->path, strerror(-r));
	return r;
}

int gpio_open(const struct gpio_line *lines, size_t count, uint32_t levels, const char *panel,
              struct gpio **gpio, struct error *error)
{
	struct gpio *made = calloc(1, sizeof(*made) + count * sizeof(struct chip_lines));
	const struct gpio_line *failed_line = lines;
	char consumer[GPIO_NAME_SIZE];
	struct error cause;
	int r = 0;

	if (!made)
		return error_set(error, -ENOMEM, "out of memory");
	made->levels = levels;
	snprintf(consumer, sizeof(consumer), "oledd:%s", panel);
	for (size_t i = 0; r >= 0 && i < count; i++) {
		failed_line = &lines[i];
		r = add_line(made, lines[i].name, i, &cause);
	}
	for (size_t i = 0; r >= 0 && i < made->count; i++) {
		failed_line = &lines[made->chips[i].bits[0]];
		r = request(&made->chips[i], levels, consumer, &cause);
	}
	if (r < 0) {
		gpio_close(made);
		return error_set(error, r, "%s = %s: %s", failed_line->role, failed_line->name,
		                 cause.message);
	}
	*gpio = made;
	return 0;
}

void gpio_close(struct gpio *gpio)
{
	for (size_t i = 0; gpio && i < gpio->count; i++)
		gpio_chip_close(gpio->chips[i].chip);
	free(gpio);
}

int gpio_set(struct gpio *gpio, uint32_t levels, struct error *error)
{
	for (const struct chip_lines *lines_of_chip = gpio->chips;
	     lines_of_chip < gpio->chips + gpio->count; lines_of_chip++) {
		int values[GPIO_MAX_LINES] = {0}, r;

		if (!((levels ^ gpio->levels) & lines_of_chip->mask))
			continue;
		spread(lines_of_chip, levels, values);
		r = gpio_chip_set(lines_of_chip->chip, values);
		if (r < 0)
			return error_set(error, r, "cannot set a line of %s: %s",
			                 lines_of_chip->path, strerror(-r));
		gpio->levels =
			(gpio->levels & ~lines_of_chip->mask) | (levels & lines_of_chip->mask);
	}
	return 0;
}

void gpio_pull(struct gpio *gpio, bool up)
{
	for (size_t i = 0; i < gpio->count; i++)
		gpio_chip_pull(gpio->chips[i].chip, gpio->chips[i].offsets, up);
}

uint32_t gpio_levels(const struct gpio *gpio)
{
	return gpio->levels;
}
