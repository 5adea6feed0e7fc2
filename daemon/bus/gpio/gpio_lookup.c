#include "bus/gpio/gpio_lookup.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bus/device.h"

#define CHIP_PREFIX "gpiochip"
#define PI_HEADER_LINES 28

/* A search of the chips, for a line name or for a label and an offset. */
struct line_lookup {
	const char *name;
	char label[BUS_LINE_SIZE]; /* empty if the name does not end in :OFFSET */
	unsigned offset;
	int (*compare)(const char *a, const char *b);
	size_t matches;
	struct gpio_address found[2];
	char pi_chip[BUS_PATH_SIZE]; /* that has a Raspberry Pi's header, or empty */
	int failure;                 /* of a chip that could not be looked at */
};

static const struct device_kind gpio_kind = {
	.group = "gpio",
	.if_absent = "'gpiodetect' lists the GPIO chips",
};

int gpio_lookup_chip(const char *path, struct gpio_chip **chip, struct error *error)
{
	int r = gpio_chip_open(path, chip);

	if (r == -ENOTTY)
		error_format(error, "%s is not a GPIO chip; %s", path, gpio_kind.if_absent);
	else if (r < 0)
		device_explain(path, &gpio_kind, r, error);
	return r;
}

int gpio_check_free(struct gpio_chip *chip, const struct gpio_address *address, struct error *error)
{
	unsigned lines = gpio_chip_line_count(chip);
	struct gpio_line_info info;

	if (address->offset >= lines)
		return error_set(error, -EINVAL, "%s has only %u lines, counted from 0",
		                 address->chip, lines);
	info = gpio_chip_line_info(chip, address->offset);
	if (info.held)
		return error_set(
			error, -EBUSY,
			"the line is busy, held by '%s'; stop that program, panel or driver, or use another line",
			info.holder[0] ? info.holder : "the kernel");
	return 0;
}

static bool is_number(const char *text)
{
	return *text && text[strspn(text, "0123456789")] == '\0';
}

/* A Raspberry Pi 5 has a link from its header's old chip number, which would match twice. */
static int is_chip(const struct dirent *entry)
{
	return entry->d_type != DT_LNK &&
	       strncmp(entry->d_name, CHIP_PREFIX, strlen(CHIP_PREFIX)) == 0;
}

static void add_match(struct line_lookup *search, const char *path, unsigned offset)
{
	struct gpio_address *address = &search->found[search->matches];

	if (search->matches == ARRAY_SIZE(search->found))
		return;
	snprintf(address->chip, sizeof(address->chip), "%s", path);
	address->offset = offset;
	search->matches++;
}

static bool is_pi_header(const char *label)
{
	return strcmp(label, "pinctrl-bcm2835") == 0 || strcmp(label, "pinctrl-bcm2711") == 0 ||
	       strcmp(label, "pinctrl-rp1") == 0;
}

/* Mainline kernels, and older ones for the Pi, name some of its lines after their functions: GPIO4
 * is GPIO_GCLK. The number is the offset all the same. */
static void match_pi_number(struct line_lookup *search)
{
	for (unsigned offset = 0; search->pi_chip[0] && offset < PI_HEADER_LINES; offset++) {
		char name[GPIO_NAME_SIZE];

		snprintf(name, sizeof(name), "GPIO%u", offset);
		if (strcasecmp(search->name, name) == 0)
			add_match(search, search->pi_chip, offset);
	}
}

static void search_chip(struct line_lookup *search, const char *node, struct error *error)
{
	char path[BUS_PATH_SIZE];
	struct gpio_chip *chip;
	int r;

	snprintf(path, sizeof(path), "/dev/%s", node);
	r = gpio_lookup_chip(path, &chip, error);
	if (r < 0) {
		search->failure = r;
		return;
	}
	if (is_pi_header(gpio_chip_label(chip)))
		memcpy(search->pi_chip, path, sizeof(path));
	if (search->label[0] && (search->compare(search->label, gpio_chip_label(chip)) == 0 ||
	                         search->compare(search->label, node) == 0))
		add_match(search, path, search->offset);
	for (unsigned offset = 0; offset < gpio_chip_line_count(chip); offset++) {
		struct gpio_line_info info = gpio_chip_line_info(chip, offset);

		if (info.name[0] && search->compare(search->name, info.name) == 0)
			add_match(search, path, offset);
	}
	gpio_chip_close(chip);
}

/* Letter case counts only if it tells two lines apart. Returns the number of chips. */
static int search_chips(struct line_lookup *search, struct error *error)
{
	struct dirent **nodes = NULL;
	int chips = scandir("/dev", &nodes, is_chip, versionsort);

	for (int pass = 0; pass < 2 && search->matches == 0; pass++) {
		search->compare = pass ? strcasecmp : strcmp;
		for (int i = 0; i < chips; i++)
			search_chip(search, nodes[i]->d_name, error);
	}
	for (int i = 0; i < chips; i++)
		free(nodes[i]);
	free(nodes);
	return chips;
}

static int explain_no_match(const struct line_lookup *search, int chips, struct error *error)
{
	if (search->failure)
		return search->failure;
	if (chips <= 0)
		return error_set(error, -ENOENT,
		                 "there is no /dev/gpiochip*; is the GPIO driver loaded?");
	if (search->label[0])
		return error_set(error, -ENOENT,
		                 "no GPIO chip has the label '%s'; 'gpiodetect' lists the labels",
		                 search->label);
	if (is_number(search->name))
		return error_set(
			error, -ENOENT,
			"a number alone names no GPIO line; write GPIO%s, or CHIP-LABEL:%s",
			search->name, search->name);
	return error_set(
		error, -ENOENT,
		"no GPIO line has this name; 'gpioinfo' lists the names, or write CHIP-LABEL:OFFSET");
}

int gpio_lookup(const char *name, struct gpio_address *address, struct error *error)
{
	struct line_lookup search = {.name = name};
	const char *colon = strrchr(name, ':');
	int chips;

	if (colon && is_number(colon + 1)) {
		unsigned long offset = strtoul(colon + 1, NULL, 10);

		snprintf(search.label, sizeof(search.label), "%.*s", (int)(colon - name), name);
		search.offset = MIN(offset, INT_MAX);
	}
	if (search.label[0] == '/') {
		snprintf(address->chip, sizeof(address->chip), "%s", search.label);
		address->offset = search.offset;
		return 0;
	}

	chips = search_chips(&search, error);
	if (search.matches == 0)
		match_pi_number(&search);
	if (search.matches == 0)
		return explain_no_match(&search, chips, error);
	if (search.matches > 1)
		return error_set(error, -ENOTUNIQ,
		                 "this fits both %s:%u and %s:%u; write the one that you mean",
		                 search.found[0].chip, search.found[0].offset, search.found[1].chip,
		                 search.found[1].offset);
	*address = search.found[0];
	return 0;
}
