/* The 8080 and 6800 buses on GPIO lines. A byte takes two calls: one presents it and starts the
 * strobe, the other ends the strobe, which latches it (/WR rising, or E falling). */

#include "bus/transport.h"

/* Bits of the line group. The data lines come first, and the optional lines last. */
#define LEVEL_DC (1u << BUS_DATA_LINES)
#define LEVEL_STROBE (LEVEL_DC << 1)

struct parallel_bus {
	struct bus bus;
	struct gpio *lines;
	uint32_t rest;       /* the strobe, and /RD or R/W, between bytes */
	uint32_t deselected; /* /CS, if it is wired */
};

static int parallel_open(struct bus *bus, struct error *error)
{
	struct parallel_bus *parallel = CONTAINER_OF(bus, struct parallel_bus, bus);
	bool is_8080 = bus->settings->type == BUS_8080;
	enum bus_line lines[GPIO_MAX_LINES], read = is_8080 ? BUS_LINE_RD : BUS_LINE_RW;
	size_t count = 0;

	for (int i = 0; i < BUS_DATA_LINES; i++)
		lines[count++] = BUS_LINE_D0 + i;
	lines[count++] = BUS_LINE_DC;
	lines[count++] = is_8080 ? BUS_LINE_WR : BUS_LINE_ENABLE;
	parallel->rest = is_8080 ? LEVEL_STROBE : 0;
	if (bus->settings->lines[read][0]) {
		parallel->rest |= (uint32_t)is_8080 << count;
		lines[count++] = read;
	}
	if (bus->settings->lines[BUS_LINE_CS][0]) {
		parallel->deselected = 1u << count;
		lines[count++] = BUS_LINE_CS;
	}
	timing_set_bus(&bus->timing, 0, 0, 0);
	return bus_open_lines(bus, lines, count, parallel->rest | parallel->deselected,
	                      &parallel->lines, error);
}

static struct bus_costs costs(const struct bus *bus, struct call_times times)
{
	return (struct bus_costs){.run = times.gpio, .byte = UINT64_C(2) * times.gpio};
}

static void parallel_close(struct bus *bus)
{
	struct parallel_bus *parallel = CONTAINER_OF(bus, struct parallel_bus, bus);

	gpio_close(parallel->lines);
	parallel->lines = NULL;
}

static int parallel_send(struct bus *bus, const struct batch_run *runs, size_t count,
                         const uint8_t *bytes, struct error *error)
{
	struct parallel_bus *parallel = CONTAINER_OF(bus, struct parallel_bus, bus);
	uint32_t levels = parallel->rest;
	int r = 0;

	for (const struct batch_run *run = runs; r >= 0 && run < runs + count; run++) {
		uint32_t control = parallel->rest | (run->dc ? LEVEL_DC : 0);

		/* Unlike the data, D/C and /CS must be settled before the strobe starts. */
		r = gpio_set(parallel->lines, control | (gpio_levels(parallel->lines) & 0xff),
		             error);
		for (size_t i = 0; r >= 0 && i < run->size; i++) {
			levels = control | *bytes++;
			r = gpio_set(parallel->lines, levels ^ LEVEL_STROBE, error);
			if (r < 0)
				break;
			timing_begin_gpio(&bus->timing);
			r = timing_end(&bus->timing, gpio_set(parallel->lines, levels, error));
		}
	}
	return r < 0 ? r : gpio_set(parallel->lines, levels | parallel->deselected, error);
}

const struct transport parallel_transport = {
	.size = sizeof(struct parallel_bus),
	.open = parallel_open,
	.close = parallel_close,
	.costs = costs,
	.send = parallel_send,
};
