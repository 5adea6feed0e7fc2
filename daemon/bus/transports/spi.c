/* 4-wire SPI: D/C is a GPIO line, so each run is a message of its own. */

#include "bus/transport.h"
#include "bus/transports/spidev.h"

/* On a slow clock, a panel gives the D/C line up this often a second. One that shares the line then
 * gets its turn, and sees that the frame is no hang. */
#define TURNS_A_SECOND 4

/* A wrong bit in a pixel is hard to see, but one in a command spoils the picture until the next
 * refresh. So a run no longer than the longest list of arguments goes at the slower clock. */
#define MOST_COMMAND_BYTES 16

struct spi_bus {
	struct bus bus;
	struct spidev *device;
	struct line_user dc;
	size_t most, turn; /* bytes in a message, and in one turn with the D/C line */
};

struct bus_costs spi_costs(struct call_times times, size_t max_message)
{
	return (struct bus_costs){
		.run = times.call + times.gpio,
		.byte = times.byte + times.call / max_message,
	};
}

static struct bus_costs costs(const struct bus *bus, struct call_times times)
{
	return spi_costs(times, CONTAINER_OF(bus, struct spi_bus, bus)->most);
}

static int spi_open(struct bus *bus, struct error *error)
{
	struct spi_bus *spi = CONTAINER_OF(bus, struct spi_bus, bus);
	int r = spidev_open(bus->settings->device, bus->target.speed, bus->settings->spi_mode,
	                    &spi->device, error);

	if (r < 0)
		return r;
	spi->turn = howmany(bus->target.speed, 8 * TURNS_A_SECOND);
	spi->most = MIN(spidev_max_message(spi->device), spi->turn);
	timing_set_bus(&bus->timing, bus->target.speed, 8, 0);
	return bus_open_shared_line(bus, BUS_LINE_DC, false, &spi->dc, error);
}

static void spi_close(struct bus *bus)
{
	struct spi_bus *spi = CONTAINER_OF(bus, struct spi_bus, bus);

	spidev_close(spi->device);
	shared_line_close(&spi->dc);
	spi->device = NULL;
}

static int send_message(struct spi_bus *spi, const uint8_t *bytes, size_t size, struct error *error)
{
	timing_begin_transfer(&spi->bus.timing, size);
	return timing_end(&spi->bus.timing, spidev_transfer(spi->device, bytes, NULL, size, error));
}

static int spi_send(struct bus *bus, const struct batch_run *runs, size_t count,
                    const uint8_t *bytes, struct error *error)
{
	struct spi_bus *spi = CONTAINER_OF(bus, struct spi_bus, bus);
	int r = shared_line_take(&spi->dc, error);
	size_t sent = 0; /* in this turn */

	if (r < 0)
		return r;
	for (const struct batch_run *run = runs; r >= 0 && run < runs + count; run++) {
		bool slow = bus->target.command_speed && run->size <= MOST_COMMAND_BYTES;

		spidev_set_speed(spi->device,
		                 slow ? MIN(bus->target.command_speed, bus->target.speed)
		                      : bus->target.speed);
		/* Only a change of level is a call. */
		if (run > runs && run->dc != run[-1].dc)
			timing_begin_gpio(&bus->timing);
		r = timing_end(&bus->timing, shared_line_set(&spi->dc, run->dc, error));
		for (size_t at = 0; r >= 0 && at < run->size; at += spi->most) {
			size_t size = MIN(spi->most, run->size - at);

			if (sent + size > spi->turn) {
				shared_line_give(&spi->dc);
				r = shared_line_take(&spi->dc, error);
				if (r < 0)
					return r;
				r = shared_line_set(&spi->dc, run->dc, error);
				sent = 0;
			}
			if (r >= 0)
				r = send_message(spi, bytes + at, size, error);
			sent += size;
		}
		bytes += run->size;
	}
	shared_line_give(&spi->dc);
	return r;
}

const struct transport spi_transport = {
	.size = sizeof(struct spi_bus),
	.open = spi_open,
	.close = spi_close,
	.costs = costs,
	.send = spi_send,
};
