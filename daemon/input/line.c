#include "input/line.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>

#include "bus/gpio/gpio_lookup.h"
#include "common/clock.h"

#define CONSUMER_PREFIX "oledd:"

static int watch(struct input_line *line, const struct gpio_address *address, bool pull_up,
                 const char *panel, struct error *error)
{
	int r = gpio_check_free(line->chip, address, error);
	char consumer[GPIO_NAME_SIZE];

	if (r == -EBUSY) {
		struct gpio_line_info info = gpio_chip_line_info(line->chip, address->offset);

		if (!info.held ||
		    strncmp(info.holder, CONSUMER_PREFIX, strlen(CONSUMER_PREFIX)) == 0)
			return -EAGAIN;
	}
	if (r < 0)
		return r;
	snprintf(consumer, sizeof(consumer), CONSUMER_PREFIX "%s", panel);
	line->fd = gpio_chip_watch(line->chip, address->offset, pull_up, consumer);
	if (line->fd == -ENXIO || line->fd == -ENODEV)
		return error_set(
			error, line->fd,
			"this line of %s has no interrupt, so it cannot report a press; use another line",
			address->chip);
	if (line->fd < 0)
		return error_set(error, line->fd,
		                 "cannot take a line of %s as an input: %s; see 'gpioinfo'",
		                 address->chip, strerror(-line->fd));
	return 0;
}

int input_line_open(struct input_line *line, const char *name, bool pull_up, const char *panel,
                    struct error *error)
{
	struct gpio_address address;
	int r = gpio_lookup(name, &address, error);

	if (r >= 0)
		r = gpio_lookup_chip(address.chip, &line->chip, error);
	if (r >= 0)
		r = watch(line, &address, pull_up, panel, error);
	if (r < 0)
		input_line_close(line);
	return r;
}

void input_line_close(struct input_line *line)
{
	gpio_chip_close(line->chip);
	*line = (struct input_line){0};
}

const struct gpio_edge *input_line_peek(const struct input_line *line)
{
	return line->next < line->count ? &line->edges[line->next] : NULL;
}

static int explain(int r, struct error *error)
{
	return r < 0 ? error_set(error, r, "cannot read the line: %s", strerror(-r)) : r;
}

int input_line_read(struct input_line *line, struct error *error)
{
	int count = gpio_chip_read_edges(line->chip, line->edges);
	uint64_t now = clock_now();

	if (count < 0)
		return explain(count, error);
	/* Before Linux 5.7 the times are the wall clock's, which is far ahead. */
	for (int i = 0; i < count; i++)
		line->edges[i].time = MIN(line->edges[i].time, now);
	line->next = 0;
	line->count = count;
	line->may_have_lost_edges |= count == GPIO_MAX_EDGES;
	return 0;
}

int input_line_level(struct input_line *line, struct error *error)
{
	return explain(gpio_chip_read_level(line->chip), error);
}

int input_line_catch_up(struct input_line *line, struct error *error)
{
	uint64_t now = clock_now();
	int level;

	if (!line->may_have_lost_edges)
		return 0;
	level = input_line_level(line, error);
	if (level < 0)
		return level;
	/* Edges that came meanwhile are older than this reading, so they go first. */
	if (poll(&(struct pollfd){line->fd, POLLIN}, 1, 0) != 0)
		return 1;
	line->may_have_lost_edges = false;
	if (level == line->edges[line->count - 1].level)
		return 0;
	line->edges[0] = (struct gpio_edge){now, level};
	line->next = 0;
	line->count = 1;
	return 1;
}
