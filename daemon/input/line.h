#pragma once

/* One input line, and the edges that have been read from it. Any call may wait for the chip. */

#include "bus/gpio/gpio_chip.h"
#include "common/error.h"

/* Starts zeroed. */
struct input_line {
	struct gpio_chip *chip; /* NULL while closed */
	int fd;
	struct gpio_edge edges[GPIO_MAX_EDGES];
	int next, count;
	bool may_have_lost_edges;
};

/* -EAGAIN means that oledd itself holds it, perhaps for settings that a reload has replaced. */
int input_line_open(struct input_line *line, const char *name, bool pull_up, const char *panel,
                    struct error *error);
void input_line_close(struct input_line *line);

/* The oldest edge that has been read and not taken, or NULL. */
const struct gpio_edge *input_line_peek(const struct input_line *line);

/* Reads more edges. For when `fd` is readable and all have been taken. */
int input_line_read(struct input_line *line, struct error *error);

/* Returns 1 for high and 0 for low. */
int input_line_level(struct input_line *line, struct error *error);

/* If the kernel may have dropped the last edges, adds one to the line's present level. For when
 * all have been taken. Returns 1 if the line has edges again, read or not. */
int input_line_catch_up(struct input_line *line, struct error *error);
