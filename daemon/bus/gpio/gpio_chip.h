#pragma once

/* All that is needed of libgpiod, whose versions 1 and 2 share no API: gpio_chip_v1.c or
 * gpio_chip_v2.c is built. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define GPIO_MAX_LINES 16
#define GPIO_NAME_SIZE 32 /* the kernel's, for names, labels and consumers */

struct gpio_chip;

/* Either string may be empty. */
struct gpio_line_info {
	char name[GPIO_NAME_SIZE];
	char holder[GPIO_NAME_SIZE];
	bool held;
};

int gpio_chip_open(const char *path, struct gpio_chip **chip);

/* Also releases its lines. */
void gpio_chip_close(struct gpio_chip *chip);

const char *gpio_chip_label(const struct gpio_chip *chip);
unsigned gpio_chip_line_count(const struct gpio_chip *chip);

/* All empty if the line cannot be read. */
struct gpio_line_info gpio_chip_line_info(struct gpio_chip *chip, unsigned offset);

/* Takes the lines as outputs, at these levels. Once for each open chip. */
int gpio_chip_request(struct gpio_chip *chip, const unsigned *offsets, const int *levels,
                      size_t count, const char *consumer);

/* Sets all the requested lines in one call. */
int gpio_chip_set(struct gpio_chip *chip, const int *levels);

/* Makes the requested lines, which `offsets` lists, outputs with a pull towards their level. */
void gpio_chip_pull(struct gpio_chip *chip, const unsigned *offsets, bool up);

/* The most that one read returns, and all that the kernel keeps for a line under libgpiod 1. */
#define GPIO_MAX_EDGES 16

struct gpio_edge {
	uint64_t time; /* microseconds; monotonic from Linux 5.7 */
	bool level;    /* after it */
};

/* Takes one line as an input with a pull-up or a pull-down, in place of gpio_chip_request().
 * Returns a descriptor, which the chip owns, that is readable when the line has had an edge. */
int gpio_chip_watch(struct gpio_chip *chip, unsigned offset, bool pull_up, const char *consumer);

/* These are for the watched line. The first returns the number of edges, and waits for one. */
int gpio_chip_read_edges(struct gpio_chip *chip, struct gpio_edge edges[GPIO_MAX_EDGES]);
int gpio_chip_read_level(struct gpio_chip *chip);
