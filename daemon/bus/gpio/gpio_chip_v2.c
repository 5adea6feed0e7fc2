/* libgpiod 2 */

#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

#include "bus/gpio/gpio_chip.h"

#define KERNEL_EDGES 256 /* that it keeps for a watched line */

struct gpio_chip {
	struct gpiod_chip *chip;
	struct gpiod_chip_info *info;
	struct gpiod_line_request *request;
	size_t requested;
	struct gpiod_edge_event_buffer *edges;
};

int gpio_chip_open(const char *path, struct gpio_chip **chip)
{
	struct gpio_chip *made = calloc(1, sizeof(*made));

	if (!made)
		return -ENOMEM;
	made->chip = gpiod_chip_open(path);
	if (made->chip)
		made->info = gpiod_chip_get_info(made->chip);
	if (!made->info) {
		int r = -errno;

		gpio_chip_close(made);
		return r;
	}
	*chip = made;
	return 0;
}

void gpio_chip_close(struct gpio_chip *chip)
{
	if (!chip)
		return;
	gpiod_line_request_release(chip->request);
	gpiod_edge_event_buffer_free(chip->edges);
	gpiod_chip_info_free(chip->info);
	gpiod_chip_close(chip->chip);
	free(chip);
}

const char *gpio_chip_label(const struct gpio_chip *chip)
{
	return gpiod_chip_info_get_label(chip->info);
}

unsigned gpio_chip_line_count(const struct gpio_chip *chip)
{
	return gpiod_chip_info_get_num_lines(chip->info);
}

struct gpio_line_info gpio_chip_line_info(struct gpio_chip *chip, unsigned offset)
{
	struct gpiod_line_info *line = gpiod_chip_get_line_info(chip->chip, offset);
	struct gpio_line_info info = {0};

	if (line) {
		snprintf(info.name, sizeof(info.name), "%s", gpiod_line_info_get_name(line) ?: "");
		snprintf(info.holder, sizeof(info.holder), "%s",
		         gpiod_line_info_get_consumer(line) ?: "");
		info.held = gpiod_line_info_is_used(line);
		gpiod_line_info_free(line);
	}
	return info;
}

static enum gpiod_line_value value_of(int level)
{
	return level ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

static int request_lines(struct gpio_chip *chip, struct gpiod_line_config *lines,
                         const char *consumer)
{
	struct gpiod_request_config *config = gpiod_request_config_new();
	int r;

	if (!config)
		return -ENOMEM;
	gpiod_request_config_set_consumer(config, consumer);
	if (chip->edges)
		gpiod_request_config_set_event_buffer_size(config, KERNEL_EDGES);
	chip->request = gpiod_chip_request_lines(chip->chip, config, lines);
	r = chip->request ? 0 : -errno;
	gpiod_request_config_free(config);
	return r;
}

int gpio_chip_request(struct gpio_chip *chip, const unsigned *offsets, const int *levels,
                      size_t count, const char *consumer)
{
	struct gpiod_line_settings *settings = gpiod_line_settings_new();
	struct gpiod_line_config *lines = gpiod_line_config_new();
	int r = settings && lines ? 0 : -ENOMEM;

	for (size_t i = 0; r >= 0 && i < count; i++) {
		gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT);
		gpiod_line_settings_set_output_value(settings, value_of(levels[i]));
		if (gpiod_line_config_add_line_settings(lines, &offsets[i], 1, settings) < 0)
			r = -errno;
	}
	if (r >= 0)
		r = request_lines(chip, lines, consumer);
	chip->requested = count;
	gpiod_line_config_free(lines);
	gpiod_line_settings_free(settings);
	return r;
}

int gpio_chip_set(struct gpio_chip *chip, const int *levels)
{
	enum gpiod_line_value values[GPIO_MAX_LINES] = {GPIOD_LINE_VALUE_INACTIVE};

	for (size_t i = 0; i < chip->requested; i++)
		values[i] = value_of(levels[i]);
	return gpiod_line_request_set_values(chip->request, values) < 0 ? -errno : 0;
}

void gpio_chip_pull(struct gpio_chip *chip, const unsigned *offsets, bool up)
{
	struct gpiod_line_settings *settings = gpiod_line_settings_new();
	struct gpiod_line_config *lines = gpiod_line_config_new();

	if (settings && lines) {
		gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT);
		gpiod_line_settings_set_output_value(settings, value_of(up));
		gpiod_line_settings_set_bias(settings, up ? GPIOD_LINE_BIAS_PULL_UP
		                                          : GPIOD_LINE_BIAS_PULL_DOWN);
		if (!gpiod_line_config_add_line_settings(lines, offsets, chip->requested, settings))
			gpiod_line_request_reconfigure_lines(chip->request, lines);
	}
	gpiod_line_config_free(lines);
	gpiod_line_settings_free(settings);
}

int gpio_chip_watch(struct gpio_chip *chip, unsigned offset, bool pull_up, const char *consumer)
{
	struct gpiod_line_settings *settings = gpiod_line_settings_new();
	struct gpiod_line_config *lines = gpiod_line_config_new();
	int r = -ENOMEM;

	chip->edges = gpiod_edge_event_buffer_new(GPIO_MAX_EDGES);
	if (settings && lines && chip->edges) {
		gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_INPUT);
		gpiod_line_settings_set_edge_detection(settings, GPIOD_LINE_EDGE_BOTH);
		gpiod_line_settings_set_bias(settings, pull_up ? GPIOD_LINE_BIAS_PULL_UP
		                                               : GPIOD_LINE_BIAS_PULL_DOWN);
		r = gpiod_line_config_add_line_settings(lines, &offset, 1, settings) < 0
		            ? -errno
		            : request_lines(chip, lines, consumer);
	}
	gpiod_line_config_free(lines);
	gpiod_line_settings_free(settings);
	return r < 0 ? r : gpiod_line_request_get_fd(chip->request);
}

int gpio_chip_read_edges(struct gpio_chip *chip, struct gpio_edge edges[GPIO_MAX_EDGES])
{
	int count = gpiod_line_request_read_edge_events(chip->request, chip->edges, GPIO_MAX_EDGES);

	for (int i = 0; i < count; i++) {
		struct gpiod_edge_event *event = gpiod_edge_event_buffer_get_event(chip->edges, i);

		edges[i] = (struct gpio_edge){gpiod_edge_event_get_timestamp_ns(event) / 1000,
		                              gpiod_edge_event_get_event_type(event) ==
		                                      GPIOD_EDGE_EVENT_RISING_EDGE};
	}
	return count < 0 ? -errno : count;
}

int gpio_chip_read_level(struct gpio_chip *chip)
{
	enum gpiod_line_value value;

	if (gpiod_line_request_get_values(chip->request, &value) < 0)
		return -errno;
	return value == GPIOD_LINE_VALUE_ACTIVE;
}
