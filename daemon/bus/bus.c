#include "bus/bus.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "bus/clock.h"
#include "bus/transport.h"
#include "common/clock.h"

/* This meets the minimum of every supported controller. */
#define RESET_LOW_USEC 10000

static const struct transport *const transports[BUS_TYPE_COUNT] = {
	[BUS_VIRTUAL] = &virtual_transport,     [BUS_SPI] = &spi_transport,
	[BUS_SPI_3WIRE] = &spi_3wire_transport, [BUS_I2C] = &i2c_transport,
	[BUS_8080] = &parallel_transport,       [BUS_6800] = &parallel_transport,
};

int bus_create(const struct bus_settings *settings, const struct bus_target *target,
               struct bus **bus, struct error *error)
{
	const struct transport *transport = transports[settings->type];
	struct bus *made = calloc(1, transport->size);
	int r;

	if (!made)
		return error_set(error, -ENOMEM, "out of memory");
	*made = (struct bus){.transport = transport, .settings = settings, .target = *target};
	made->reset.wakeup = target->reset_wakeup;
	r = transport->init ? transport->init(made, error) : 0;
	if (r < 0) {
		free(made);
		return r;
	}
	*bus = made;
	return 0;
}

void bus_destroy(struct bus *bus)
{
	if (!bus)
		return;
	bus_close(bus);
	if (bus->transport->finish)
		bus->transport->finish(bus);
	free(bus);
}

bool bus_has_line(const struct bus *bus, enum bus_line line)
{
	return bus->settings->type != BUS_VIRTUAL && bus->settings->lines[line][0];
}

int bus_open(struct bus *bus, struct error *error)
{
	int r = bus->transport->open(bus, error);

	/* Another panel's pulse will do if it is still waiting for the chips. */
	bus->reset_due = clock_now() - BUS_RESET_WAIT_USEC;
	if (r >= 0 && bus_has_line(bus, BUS_LINE_POWER))
		r = bus_open_shared_line(bus, BUS_LINE_POWER, bus->target.left_on, &bus->power,
		                         error);
	if (r >= 0 && bus_has_line(bus, BUS_LINE_RESET))
		r = bus_open_shared_line(bus, BUS_LINE_RESET, true, &bus->reset, error);
	if (r < 0) {
		bus_close(bus);
		return r;
	}
	bus->target.left_on = false;
	bus->costs = bus->transport->costs(bus, bus->timing.planned);
	return r;
}

void bus_close(struct bus *bus)
{
	if (bus->transport->close)
		bus->transport->close(bus);
	shared_line_close(&bus->reset);
	shared_line_close(&bus->power);
}

void bus_leave_on(struct bus *bus)
{
	shared_line_leave_high(&bus->reset);
	shared_line_leave_high(&bus->power);
}

int bus_reset(struct bus *bus, struct error *error)
{
	if (!bus->reset.line)
		return 0;
	return shared_line_pulse(&bus->reset, bus->reset_due, RESET_LOW_USEC, BUS_RESET_WAIT_USEC,
	                         error);
}

bool bus_shares_reset(struct bus *bus)
{
	return shared_line_has_others(&bus->reset);
}

bool bus_was_reset(const struct bus *bus)
{
	return bus->reset.was_reset;
}

int bus_set_power(struct bus *bus, bool on, uint32_t settle, struct error *error)
{
	uint64_t rose_at;
	int r;

	if (!bus->power.line)
		return 0;
	r = shared_line_want(&bus->power, on, &rose_at, error);
	if (r < 0 || !on)
		return r;
	bus->reset_due = MAX(bus->reset_due, rose_at + settle);
	if (settle)
		delay(settle);
	return 0;
}

static int send_runs(struct bus *bus, const struct batch *batch, struct error *error)
{
	size_t first = 0, start = 0, end = 0;

	for (size_t i = 0; i < batch->count; i++) {
		uint32_t wait = bus->transport->instant ? 0 : batch->runs[i].wait;
		int r;

		end += batch->runs[i].size;
		if (!wait && i + 1 < batch->count)
			continue;
		r = bus->transport->send(bus, batch->runs + first, i + 1 - first,
		                         batch->bytes + start, error);
		if (r < 0)
			return r;
		if (wait)
			delay(wait);
		first = i + 1;
		start = end;
	}
	return 0;
}

int bus_send(struct bus *bus, const struct batch *batch, struct error *error)
{
	int r;

	if (batch->out_of_memory)
		return error_set(error, -ENOMEM, "out of memory");
	if (!shared_line_begin_sending(&bus->reset))
		return 0;
	r = send_runs(bus, batch, error);
	shared_line_end_sending(&bus->reset);
	timing_end_batch(&bus->timing);
	bus->costs = bus->transport->costs(bus, bus->timing.planned);
	return r;
}

uint64_t bus_cost(const struct bus *bus, const struct batch *batch)
{
	uint64_t cost = batch->count * bus->costs.run + batch->size * bus->costs.byte;

	for (size_t i = 0; i < batch->count; i++)
		cost += batch->runs[i].wait * UINT64_C(1000);
	return cost;
}

struct call_times bus_planned_times(const struct bus *bus)
{
	return bus->timing.planned;
}

struct call_times bus_measured_times(const struct bus *bus)
{
	return bus->timing.measured;
}

uint64_t bus_likely_time(const struct bus *bus, size_t runs, size_t bytes)
{
	struct bus_costs costs = bus->transport->costs(bus, timing_best_guess(&bus->timing));

	return runs * costs.run + bytes * costs.byte;
}
