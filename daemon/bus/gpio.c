#include "bus/gpio.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "bus/gpio_lookup.h"

/* The lines of a group that are on one chip, and so change in one call. */
struct bank {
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
	struct bank banks[];
};

static int check_line(const struct bank *bank, unsigned offset, struct error *error)
{
	unsigned lines = gpio_chip_line_count(bank->chip);
	struct gpio_line_info info;

	if (offset >= lines)
		return error_set(error, -EINVAL, "%s has only %u lines, counted from 0", bank->path,
		                 lines);
	for (size_t i = 0; i < bank->count; i++)
		if (bank->offsets[i] == offset)
			return error_set(error, -EBUSY,
			                 "this line is named twice; each signal needs its own");
	info = gpio_chip_line_info(bank->chip, offset);
	if (info.held)
		return error_set(
			error, -EBUSY,
			"the line is busy, held by '%s'; stop that program, panel or driver, or use another line",
			info.holder[0] ? info.holder : "the kernel");
	return 0;
}

static int add_line(struct gpio *gpio, const char *name, size_t bit, struct error *error)
{
	struct bank *bank = gpio->banks;
	struct gpio_address address;
	int r = gpio_lookup(name, &address, error);

	if (r < 0)
		return r;
	while (bank < gpio->banks + gpio->count && strcmp(bank->path, address.chip) != 0)
		bank++;
	if (!bank->chip) {
		r = gpio_lookup_chip(address.chip, &bank->chip, error);
		if (r < 0)
			return r;
		memcpy(bank->path, address.chip, sizeof(bank->path));
		gpio->count++;
	}
	r = check_line(bank, address.offset, error);
	if (r < 0)
		return r;
	bank->offsets[bank->count] = address.offset;
	bank->bits[bank->count++] = bit;
	bank->mask |= 1u << bit;
	return 0;
}

static void spread(const struct bank *bank, uint32_t levels, int *values)
{
	for (size_t i = 0; i < bank->count; i++)
		values[i] = levels >> bank->bits[i] & 1;
}

static int request(const struct bank *bank, uint32_t levels, const char *consumer,
                   struct error *error)
{
	int values[GPIO_MAX_LINES] = {0}, r;

	spread(bank, levels, values);
	r = gpio_chip_request(bank->chip, bank->offsets, values, bank->count, consumer);
	if (r < 0)
		error_format(error, "cannot take lines of %s as outputs: %s; see 'gpioinfo'",
		             bank->path, strerror(-r));
	return r;
}

int gpio_open(const struct gpio_line *lines, size_t count, uint32_t levels, const char *consumer,
              struct gpio **gpio, struct error *error)
{
	struct gpio *made = calloc(1, sizeof(*made) + count * sizeof(struct bank));
	const struct gpio_line *blamed = lines;
	struct error cause;
	int r = 0;

	if (!made)
		return error_set(error, -ENOMEM, "out of memory");
	made->levels = levels;
	for (size_t i = 0; r >= 0 && i < count; i++) {
		blamed = &lines[i];
		r = add_line(made, lines[i].name, i, &cause);
	}
	for (size_t i = 0; r >= 0 && i < made->count; i++) {
		blamed = &lines[made->banks[i].bits[0]];
		r = request(&made->banks[i], levels, consumer, &cause);
	}
	if (r < 0) {
		gpio_close(made);
		return error_set(error, r, "%s = %s: %s", blamed->role, blamed->name,
		                 cause.message);
	}
	*gpio = made;
	return 0;
}

void gpio_close(struct gpio *gpio)
{
	for (size_t i = 0; gpio && i < gpio->count; i++)
		gpio_chip_close(gpio->banks[i].chip);
	free(gpio);
}

int gpio_set(struct gpio *gpio, uint32_t levels, struct error *error)
{
	for (const struct bank *bank = gpio->banks; bank < gpio->banks + gpio->count; bank++) {
		int values[GPIO_MAX_LINES] = {0}, r;

		if (!((levels ^ gpio->levels) & bank->mask))
			continue;
		spread(bank, levels, values);
		r = gpio_chip_set(bank->chip, values);
		if (r < 0)
			return error_set(error, r, "cannot set a line of %s: %s", bank->path,
			                 strerror(-r));
		gpio->levels = (gpio->levels & ~bank->mask) | (levels & bank->mask);
	}
	return 0;
}

uint32_t gpio_levels(const struct gpio *gpio)
{
	return gpio->levels;
}
