/* A GPIO character device, with both versions of the uAPI. */

#include <errno.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>

#include "gpio_edges.h"
#include "standin.h"

#define DEFAULT_LINES 54
#define CALL_NSEC 3000
#define ALL_LINES UINT64_MAX

/* A line request in either version's terms: bit n of each mask is about offsets[n]. */
struct line_request {
	const uint32_t *offsets;
	uint32_t count;
	const char *consumer;
	uint64_t outputs, active_low, values;
	int uapi;
	bool edges, pull_up, pull_down; /* of an input */
};

static uint32_t line_count(const struct node *node)
{
	return MIN(node_number(node, "lines", DEFAULT_LINES), NODE_MAX_LINES);
}

/* True if this process holds the line, or the options say that something else does. */
static bool find_holder(const struct node *node, uint32_t offset, char *holder)
{
	char key[NODE_NAME_SIZE];

	(void)snprintf(key, sizeof(key), "busy-%u", offset);
	node_text(node, key, node->lines[offset].consumer, holder, GPIO_MAX_NAME_SIZE);
	return node->lines[offset].held || node_option(node, key);
}

static void name_line(const struct node *node, uint32_t offset, char *name)
{
	char prefix[16];

	node_text(node, "names", "GPIO", prefix, sizeof(prefix));
	if (*prefix)
		(void)snprintf(name, GPIO_MAX_NAME_SIZE, "%s%u", prefix, offset);
}

/* By hand, as a parallel bus logs twenty lines for each byte. */
static char *append_number(char *end, int number)
{
	int power = 1;

	while (power * 10 <= number)
		power *= 10;
	for (; power; power /= 10)
		*end++ = (char)('0' + number / power % 10);
	return end;
}

static void log_lines(const struct file *file, const char *event, uint64_t mask)
{
	char text[GPIO_V2_LINES_MAX * sizeof(" 100000=1")], *end = text;

	if (!log_is_on())
		return;
	for (int i = 0; i < file->line_count; i++) {
		const struct chip_line *line = &file->node->lines[file->lines[i]];

		if (!(mask >> i & 1))
			continue;
		*end++ = ' ';
		end = append_number(end, file->node->number * NODE_MAX_LINES + file->lines[i]);
		if (line->output)
			end = stpcpy(end, line->level ? "=1" : "=0");
	}
	*end = '\0';
	log_event(NULL, 0, "%s%s", event, text);
}

static long request_lines(struct file *chip, const struct line_request *request, int *fd)
{
	struct node *node = chip->node;
	char holder[GPIO_MAX_NAME_SIZE];

	if (request->count == 0 || request->count > GPIO_V2_LINES_MAX)
		return -EINVAL;
	for (uint32_t i = 0; i < request->count; i++) {
		if (request->offsets[i] >= line_count(node))
			return -EINVAL;
		if (find_holder(node, request->offsets[i], holder))
			return -EBUSY;
		for (uint32_t earlier = 0; earlier < i; earlier++)
			if (request->offsets[earlier] == request->offsets[i])
				return -EBUSY;
	}

	if (request->edges && (request->count != 1 || request->outputs))
		return -EINVAL;
	if (request->edges && node_option(node, "no-interrupt"))
		return request->uapi == 1 ? -ENODEV : -ENXIO;

	struct file *file =
		request->edges ? file_clone_as(chip, gpio_edges_open(node, request->offsets[0]))
			       : file_clone(chip);
	file->uapi = request->uapi;
	file->line_count = (int)request->count;
	for (uint32_t i = 0; i < request->count; i++) {
		struct chip_line *line = &node->lines[request->offsets[i]];

		file->lines[i] = request->offsets[i];
		*line = (struct chip_line){
			.held = true,
			.output = request->outputs >> i & 1,
			.active_low = request->active_low >> i & 1,
			.level = (request->values ^ request->active_low) >> i & 1,
			.pulled_up = request->pull_up || node_option(node, "pull-up"),
		};
		memcpy(line->consumer, request->consumer, GPIO_MAX_NAME_SIZE - 1);
	}
	if (request->edges)
		log_event(NULL, 0, "watch %d %s", node->number * NODE_MAX_LINES + file->lines[0],
		          request->pull_up     ? "pull-up"
		          : request->pull_down ? "pull-down"
		                               : "floating");
	else
		log_lines(file, "request", ALL_LINES);
	*fd = file->fd;
	return 0;
}

static long set_values(struct file *file, uint64_t mask, uint64_t values)
{
	for (int i = 0; i < file->line_count; i++)
		if (mask >> i & 1 && !file->node->lines[file->lines[i]].output)
			return -EPERM;
	for (int i = 0; i < file->line_count; i++) {
		struct chip_line *line = &file->node->lines[file->lines[i]];

		if (mask >> i & 1)
			line->level = (values >> i & 1) != line->active_low;
	}
	file->wire_time = file->node->call_time ?: CALL_NSEC;
	log_lines(file, "gpio", mask);
	return 0;
}

static uint64_t get_values(const struct file *file)
{
	uint64_t values = 0;

	for (int i = 0; i < file->line_count; i++) {
		const struct chip_line *line = &file->node->lines[file->lines[i]];
		bool level =
			line->output ? line->level : gpio_edges_level(file->node, file->lines[i]);

		values |= (uint64_t)(level != line->active_low) << i;
	}
	return values;
}

static uint64_t pack_v1_values(const uint8_t *values)
{
	uint64_t bits = 0;

	for (int i = 0; i < GPIOHANDLES_MAX; i++)
		bits |= (uint64_t)(values[i] != 0) << i;
	return bits;
}

static long request_v1(struct file *chip, struct gpiohandle_request *handle)
{
	if (handle->flags & GPIOHANDLE_REQUEST_INPUT && handle->flags & GPIOHANDLE_REQUEST_OUTPUT)
		return -EINVAL;

	struct line_request request = {
		.offsets = handle->lineoffsets,
		.count = handle->lines,
		.consumer = handle->consumer_label,
		.outputs = handle->flags & GPIOHANDLE_REQUEST_OUTPUT ? ALL_LINES : 0,
		.active_low = handle->flags & GPIOHANDLE_REQUEST_ACTIVE_LOW ? ALL_LINES : 0,
		.values = pack_v1_values(handle->default_values),
		.uapi = 1,
	};
	return request_lines(chip, &request, &handle->fd);
}

static long request_v1_edges(struct file *chip, struct gpioevent_request *event)
{
	struct line_request request = {
		.offsets = &event->lineoffset,
		.count = 1,
		.consumer = event->consumer_label,
		.active_low = event->handleflags & GPIOHANDLE_REQUEST_ACTIVE_LOW ? ALL_LINES : 0,
		.uapi = 1,
		.edges = true,
		.pull_up = event->handleflags & GPIOHANDLE_REQUEST_BIAS_PULL_UP,
		.pull_down = event->handleflags & GPIOHANDLE_REQUEST_BIAS_PULL_DOWN,
	};

	if (event->eventflags != GPIOEVENT_REQUEST_BOTH_EDGES)
		return -EINVAL;
	return request_lines(chip, &request, &event->fd);
}

/* The first attribute of a kind that covers the line wins. */
static uint64_t find_attribute(const struct gpio_v2_line_config *config, uint32_t id, int line,
                               uint64_t fallback)
{
	for (uint32_t i = 0; i < config->num_attrs; i++)
		if (config->attrs[i].attr.id == id && config->attrs[i].mask >> line & 1)
			return config->attrs[i].attr.values;
	return fallback;
}

static long request_v2(struct file *chip, struct gpio_v2_line_request *lines)
{
	const struct gpio_v2_line_config *config = &lines->config;
	struct line_request request = {lines->offsets, lines->num_lines, lines->consumer,
	                               .uapi = 2};

	if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX)
		return -EINVAL;
	for (int i = 0; i < GPIO_V2_LINES_MAX; i++) {
		uint64_t flags =
			find_attribute(config, GPIO_V2_LINE_ATTR_ID_FLAGS, i, config->flags);
		uint64_t bit = UINT64_C(1) << i;

		if (flags & GPIO_V2_LINE_FLAG_INPUT && flags & GPIO_V2_LINE_FLAG_OUTPUT)
			return -EINVAL;
		request.outputs |= flags & GPIO_V2_LINE_FLAG_OUTPUT ? bit : 0;
		request.active_low |= flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW ? bit : 0;
		request.values |=
			find_attribute(config, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, i, 0) & bit;
	}

	uint64_t first = find_attribute(config, GPIO_V2_LINE_ATTR_ID_FLAGS, 0, config->flags);

	request.edges =
		first & GPIO_V2_LINE_FLAG_EDGE_RISING && first & GPIO_V2_LINE_FLAG_EDGE_FALLING;
	request.pull_up = first & GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
	request.pull_down = first & GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN;
	return request_lines(chip, &request, &lines->fd);
}

static long describe_v1(const struct node *node, struct gpioline_info *info)
{
	uint32_t offset = info->line_offset;

	if (offset >= line_count(node))
		return -EINVAL;
	*info = (struct gpioline_info){.line_offset = offset};
	name_line(node, offset, info->name);
	info->flags = (find_holder(node, offset, info->consumer) ? GPIOLINE_FLAG_KERNEL : 0) |
	              (node->lines[offset].output ? GPIOLINE_FLAG_IS_OUT : 0);
	return 0;
}

static long describe_v2(const struct node *node, struct gpio_v2_line_info *info)
{
	uint32_t offset = info->offset;

	if (offset >= line_count(node))
		return -EINVAL;
	*info = (struct gpio_v2_line_info){.offset = offset};
	name_line(node, offset, info->name);
	info->flags =
		(find_holder(node, offset, info->consumer) ? GPIO_V2_LINE_FLAG_USED : 0) |
		(node->lines[offset].output ? GPIO_V2_LINE_FLAG_OUTPUT : GPIO_V2_LINE_FLAG_INPUT);
	return 0;
}

static long describe_chip(const struct node *node, struct gpiochip_info *info)
{
	*info = (struct gpiochip_info){.lines = line_count(node)};
	memcpy(info->name, node->name, sizeof(info->name));
	node_text(node, "label", "pinctrl-bcm2711", info->label, sizeof(info->label));
	return 0;
}

static long chip_ioctl(struct file *file, unsigned request, void *argument)
{
	bool has_v1 = !node_option(file->node, "no-v1");

	switch (request) {
	case GPIO_GET_CHIPINFO_IOCTL:
		return describe_chip(file->node, argument);
	case GPIO_GET_LINEINFO_IOCTL:
		return has_v1 ? describe_v1(file->node, argument) : -EINVAL;
	case GPIO_GET_LINEHANDLE_IOCTL:
		return has_v1 ? request_v1(file, argument) : -EINVAL;
	case GPIO_GET_LINEEVENT_IOCTL:
		return has_v1 ? request_v1_edges(file, argument) : -EINVAL;
	case GPIO_V2_GET_LINEINFO_IOCTL:
		return describe_v2(file->node, argument);
	case GPIO_V2_GET_LINE_IOCTL:
		return request_v2(file, argument);
	default:
		return -EINVAL;
	}
}

/* Outputs stay outputs; only their levels and pull-ups can change. */
static long reconfigure(struct file *file, bool pull_up, uint64_t values)
{
	for (int i = 0; i < file->line_count; i++)
		file->node->lines[file->lines[i]].pulled_up = pull_up;
	return set_values(file, ALL_LINES, values);
}

static long reconfigure_v1(struct file *file, const struct gpiohandle_config *config)
{
	return reconfigure(file, config->flags & GPIOHANDLE_REQUEST_BIAS_PULL_UP,
	                   pack_v1_values(config->default_values));
}

static long reconfigure_v2(struct file *file, const struct gpio_v2_line_config *config)
{
	uint64_t flags = find_attribute(config, GPIO_V2_LINE_ATTR_ID_FLAGS, 0, config->flags);

	return reconfigure(file, flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP,
	                   find_attribute(config, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, 0, 0));
}

/* Version 1 can only set all the lines of a request at once. */
static long handle_ioctl(struct file *file, unsigned request, struct gpiohandle_data *data)
{
	if (request == GPIOHANDLE_SET_LINE_VALUES_IOCTL)
		return set_values(file, ALL_LINES, pack_v1_values(data->values));
	if (request != GPIOHANDLE_GET_LINE_VALUES_IOCTL)
		return -EINVAL;

	uint64_t values = get_values(file);
	for (int i = 0; i < GPIOHANDLES_MAX; i++)
		data->values[i] = values >> i & 1;
	return 0;
}

static long line_ioctl(struct file *file, unsigned request, struct gpio_v2_line_values *values)
{
	if (request != GPIO_V2_LINE_SET_VALUES_IOCTL && request != GPIO_V2_LINE_GET_VALUES_IOCTL)
		return -EINVAL;
	if (!(values->mask & ALL_LINES >> (GPIO_V2_LINES_MAX - file->line_count)))
		return -EINVAL;
	if (request == GPIO_V2_LINE_SET_VALUES_IOCTL)
		return set_values(file, values->mask, values->bits);
	values->bits = get_values(file) & values->mask;
	return 0;
}

static long gpio_ioctl(struct file *file, unsigned request, void *argument)
{
	if (!file->line_count)
		return chip_ioctl(file, request, argument);
	if (file->uapi == 1 && request == GPIOHANDLE_SET_CONFIG_IOCTL)
		return reconfigure_v1(file, argument);
	if (file->uapi == 2 && request == GPIO_V2_LINE_SET_CONFIG_IOCTL)
		return reconfigure_v2(file, argument);
	return file->uapi == 1 ? handle_ioctl(file, request, argument)
	                       : line_ioctl(file, request, argument);
}

static void gpio_close(struct file *file)
{
	bool pulled = node_option(file->node, "pull-down") || node_option(file->node, "pull-up");

	for (int i = 0; i < file->line_count; i++) {
		struct chip_line *line = &file->node->lines[file->lines[i]];

		*line = (struct chip_line){.output = pulled, .level = line->pulled_up};
	}
	if (file->line_count)
		log_lines(file, "release", ALL_LINES);
}

const struct kernel_driver gpio_driver = {
	.prefix = "gpiochip",
	.major = 254,
	.gone = ENODEV,
	.close = gpio_close,
	.ioctl = gpio_ioctl,
	.read = gpio_edges_read,
};
