/* 3-wire SPI: each word is the D/C bit and then a byte. On a host with only 8-bit words, eight
 * words travel as nine bytes, and filler commands round the count up. */

#include <errno.h>
#include <string.h>

#include "bus/transport.h"
#include "bus/transports/spidev.h"

#define GROUP_WORDS 8
#define GROUP_BYTES 9
#define MAX_WORDS 16384 /* in one message, however large spidev's buffer is */

struct spi_3wire_bus {
	struct bus bus;
	struct spidev *device;
	bool native;
	size_t count, most; /* words in the message that is being built */
	uint16_t words[MAX_WORDS];
	uint8_t packed[MAX_WORDS / GROUP_WORDS * GROUP_BYTES];
};

static int spi_3wire_open(struct bus *bus, struct error *error)
{
	struct spi_3wire_bus *spi = CONTAINER_OF(bus, struct spi_3wire_bus, bus);
	int r = spidev_open(bus->settings->device, bus->target.speed, bus->settings->spi_mode,
	                    &spi->device, error);
	size_t bytes;

	if (r < 0)
		return r;
	bytes = spidev_max_message(spi->device);
	if (bytes < GROUP_BYTES)
		return error_set(error, -EMSGSIZE,
		                 "spidev's buffer of %zu bytes is too small; raise spidev.bufsiz",
		                 bytes);
	spi->native = spidev_try_9_bits(spi->device);
	spi->most = spi->native ? bytes / sizeof(uint16_t) : bytes / GROUP_BYTES * GROUP_WORDS;
	spi->most = MIN(spi->most, MAX_WORDS);
	spi->count = 0;
	timing_set_bus(&bus->timing, bus->target.speed, 9, 0);
	return 0;
}

static struct bus_costs costs(const struct bus *bus, struct call_times times)
{
	size_t most = CONTAINER_OF(bus, struct spi_3wire_bus, bus)->most;

	return (struct bus_costs){.byte = times.byte + times.call / most};
}

static void spi_3wire_close(struct bus *bus)
{
	struct spi_3wire_bus *spi = CONTAINER_OF(bus, struct spi_3wire_bus, bus);

	spidev_close(spi->device);
	spi->device = NULL;
}

static void pack_group(const uint16_t *words, uint8_t *bytes)
{
	bytes[0] = words[0] >> 1;
	for (int i = 1; i < GROUP_WORDS; i++)
		bytes[i] = words[i - 1] << (8 - i) | words[i] >> (i + 1);
	bytes[GROUP_WORDS] = words[GROUP_WORDS - 1];
}

static int flush(struct spi_3wire_bus *spi, struct error *error)
{
	size_t count = spi->count, groups = count / GROUP_WORDS;
	int r;

	spi->count = 0;
	if (count == 0)
		return 0;
	for (size_t i = 0; !spi->native && i < groups; i++)
		pack_group(spi->words + i * GROUP_WORDS, spi->packed + i * GROUP_BYTES);
	timing_begin_transfer(&spi->bus.timing, count);
	if (spi->native)
		r = spidev_transfer(spi->device, spi->words, NULL, count * sizeof(uint16_t), error);
	else
		r = spidev_transfer(spi->device, spi->packed, NULL, groups * GROUP_BYTES, error);
	return timing_end(&spi->bus.timing, r);
}

static int put(struct spi_3wire_bus *spi, bool dc, const uint8_t *restrict bytes, size_t size,
               struct error *error)
{
	int r = 0;

	while (r >= 0 && size > 0) {
		size_t part = MIN(size, spi->most - spi->count);
		uint16_t *words = spi->words + spi->count;

		for (size_t i = 0; i < part; i++)
			words[i] = dc << 8 | bytes[i];
		spi->count += part;
		bytes += part;
		size -= part;
		if (spi->count == spi->most)
			r = flush(spi, error);
	}
	return r;
}

static int spi_3wire_send(struct bus *bus, const struct batch_run *runs, size_t count,
                          const uint8_t *bytes, struct error *error)
{
	struct spi_3wire_bus *spi = CONTAINER_OF(bus, struct spi_3wire_bus, bus);
	uint8_t filler[GROUP_WORDS];
	size_t words = 0, missing;
	int r = 0;

	for (size_t i = 0; i < count; i++)
		words += runs[i].size;
	missing = spi->native ? 0 : -words % GROUP_WORDS;
	memset(filler, bus->target.filler, sizeof(filler));

	for (size_t i = 0; r >= 0 && i < count; i++) {
		r = put(spi, runs[i].dc, bytes, runs[i].size, error);
		bytes += runs[i].size;

		/* The safest place for filler is right after a real use of the same command. */
		if (r >= 0 && (i + 1 == count || (!runs[i].dc && bytes[-1] == filler[0]))) {
			r = put(spi, false, filler, missing, error);
			missing = 0;
		}
	}
	return r < 0 ? r : flush(spi, error);
}

const struct transport spi_3wire_transport = {
	.size = sizeof(struct spi_3wire_bus),
	.open = spi_3wire_open,
	.close = spi_3wire_close,
	.costs = costs,
	.send = spi_3wire_send,
};
