/* libgpiod 1.6 */

#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

#include "bus/gpio/gpio_chip.h"
#include "common/clock.h"

struct gpio_chip {
	struct gpiod_chip *chip;
	struct gpiod_line_bulk lines;
	struct gpiod_line *watched;
};

int gpio_chip_open(const char *path, struct gpio_chip **chip)
{
	struct gpio_chip *made = calloc(1, sizeof(*made));

	if (!made)
		return -ENOMEM;
	made->chip = gpiod_chip_open(path);
	if (!made->chip) {
		int r = -errno;

		free(made);
		return r;
	}
	*chip = made;
	return 0;
}

void gpio_chip_close(struct gpio_chip *chip)
{
	if (chip)
		gpiod_chip_close(chip->chip);
	free(chip);
}

const char *gpio_chip_label(const struct gpio_chip *chip)
{
	return gpiod_chip_label(chip->chip);
}

unsigned gpio_chip_line_count(const struct gpio_chip *chip)
{
	return gpiod_chip_num_lines(chip->chip);
}

struct gpio_line_info gpio_chip_line_info(struct gpio_chip *chip, unsigned offset)
{
	struct gpiod_line *line = gpiod_chip_get_line(chip->chip, offset);
	struct gpio_line_info info = {0};

	if (line) {
		snprintf(info.name, sizeof(info.name), "%s", gpiod_line_name(line) ?: "");
		snprintf(info.holder, sizeof(info.holder), "%s", gpiod_line_consumer(line) ?: "");
		info.held = gpiod_line_is_used(line);
	}
	return info;
}

int gpio_chip_request(struct gpio_chip *chip, const unsigned *offsets, const int *levels,
                      size_t count, const char *consumer)
{
	for (size_t i = 0; i < count; i++) {
		struct gpiod_line *line = gpiod_chip_get_line(chip->chip, offsets[i]);

		if (!line)
			return -errno;
		gpiod_line_bulk_add(&chip->lines, line);
	}
	return gpiod_line_request_bulk_output(&chip->lines, consumer, levels) < 0 ? -errno : 0;
}

int gpio_chip_set(struct gpio_chip *chip, const int *levels)
{
	/* Always the whole request: setting one line of it would drive the others low. */
	return gpiod_line_set_value_bulk(&chip->lines, levels) < 0 ? -errno : 0;
}

static int bias(bool up)
{
	return up ? GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP : GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN;
}

void gpio_chip_pull(struct gpio_chip *chip, const unsigned *offsets, bool up)
{
	int levels[GPIO_MAX_LINES];

	for (size_t i = 0; i < GPIO_MAX_LINES; i++)
		levels[i] = up;
	gpiod_line_set_config_bulk(&chip->lines, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT, bias(up),
	                           levels);
}

int gpio_chip_watch(struct gpio_chip *chip, unsigned offset, bool pull_up, const char *consumer)
{
	chip->watched = gpiod_chip_get_line(chip->chip, offset);
	if (!chip->watched ||
	    gpiod_line_request_both_edges_events_flags(chip->watched, consumer, bias(pull_up)) < 0)
		return -errno;
	return gpiod_line_event_get_fd(chip->watched);
}

int gpio_chip_read_edges(struct gpio_chip *chip, struct gpio_edge edges[GPIO_MAX_EDGES])
{
	struct gpiod_line_event events[GPIO_MAX_EDGES];
	int count = gpiod_line_event_read_multiple(chip->watched, events, GPIO_MAX_EDGES);

	for (int i = 0; i < count; i++)
		edges[i] = (struct gpio_edge){(uint64_t)events[i].ts.tv_sec * USEC_PER_SEC +
		                                      (uint64_t)events[i].ts.tv_nsec / 1000,
		                              events[i].event_type == GPIOD_LINE_EVENT_RISING_EDGE};
	return count < 0 ? -errno : count;
}

int gpio_chip_read_level(struct gpio_chip *chip)
{
	int level = gpiod_line_get_value(chip->watched);

	return level < 0 ? -errno : level;
}
