/* The emulator in place of a device. It is planned for as if it were on 4-wire SPI. */

#include "bus/transports/virtual.h"

#include <pthread.h>
#include <string.h>

#include "bus/transport.h"
#include "bus/transports/spidev.h"
#include "common/clock.h"
#include "common/log.h"
#include "emulator/emulator.h"

#define COMPLAINT_INTERVAL USEC_PER_SEC

struct virtual_bus {
	struct bus bus;
	pthread_mutex_t lock;
	struct emulator *emulator;
	uint64_t quiet_until;
};

static int virtual_init(struct bus *bus, struct error *error)
{
	struct virtual_bus *virtual = CONTAINER_OF(bus, struct virtual_bus, bus);
	int r = emulator_create(bus->target.module, &virtual->emulator);

	if (r < 0)
		return error_set(error, r, "cannot emulate %s: %s", bus->target.module,
		                 strerror(-r));
	if (bus->target.glass.width)
		emulator_replace_glass(virtual->emulator, &bus->target.glass);
	pthread_mutex_init(&virtual->lock, NULL);
	return 0;
}

static void virtual_finish(struct bus *bus)
{
	struct virtual_bus *virtual = CONTAINER_OF(bus, struct virtual_bus, bus);

	pthread_mutex_destroy(&virtual->lock);
	emulator_destroy(virtual->emulator);
}

static int virtual_open(struct bus *bus, struct error *error)
{
	timing_set_bus(&bus->timing, bus->target.speed, 8, 0);
	return 0;
}

static struct bus_costs costs(const struct bus *bus, struct call_times times)
{
	return spi_costs(times, SPIDEV_DEFAULT_BUFSIZ);
}

static int virtual_send(struct bus *bus, const struct batch_run *runs, size_t count,
                        const uint8_t *bytes, struct error *error)
{
	struct virtual_bus *virtual = CONTAINER_OF(bus, struct virtual_bus, bus);
	const char *complaint;

	pthread_mutex_lock(&virtual->lock);
	for (const struct batch_run *run = runs; run < runs + count; run++) {
		emulator_write(virtual->emulator, run->dc, bytes, run->size);
		bytes += run->size;
	}
	complaint = emulator_take_complaint(virtual->emulator);
	pthread_mutex_unlock(&virtual->lock);

	if (complaint && clock_now() >= virtual->quiet_until) {
		log_warning("panel %s: a real controller would not accept this: %s",
		            bus->target.panel, complaint);
		virtual->quiet_until = clock_now() + COMPLAINT_INTERVAL;
	}
	return 0;
}

void virtual_bus_render(struct bus *bus, bool light, uint8_t *rgb)
{
	struct virtual_bus *virtual = CONTAINER_OF(bus, struct virtual_bus, bus);

	pthread_mutex_lock(&virtual->lock);
	emulator_render(virtual->emulator, light ? EMULATOR_VIEW_LIGHT : EMULATOR_VIEW_LEVELS, rgb);
	pthread_mutex_unlock(&virtual->lock);
}

const struct transport virtual_transport = {
	.size = sizeof(struct virtual_bus),
	.init = virtual_init,
	.finish = virtual_finish,
	.open = virtual_open,
	.costs = costs,
	.send = virtual_send,
	.instant = true,
};
