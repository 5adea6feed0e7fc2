/* I2C: a control byte at the head of each message stands in for D/C. */

#include <errno.h>

#include "bus/transport.h"
#include "bus/transports/i2cdev.h"

#define CONTROL_COMMANDS 0x00
#define CONTROL_DATA 0x40

#define CLOCKS_PER_BYTE 9
/* Start and stop, the address and the control byte. */
#define CLOCKS_PER_MESSAGE (2 + 2 * CLOCKS_PER_BYTE)

/* Bytes after the control byte. The kernel gives a message one second, and an idle Raspberry Pi's
 * "100 kHz" may be 50; these take a fifth of that second, and hold a whole 128x64 frame. */
#define DEFAULT_MOST 1024
#define LEAST_AFTER_TIMEOUTS 16

struct i2c_bus {
	struct bus bus;
	struct i2cdev *device;
	size_t most;          /* bytes after the control byte */
	size_t after_timeout; /* a lower limit for that, which survives a close; or 0 */
};

static int i2c_open(struct bus *bus, struct error *error)
{
	struct i2c_bus *i2c = CONTAINER_OF(bus, struct i2c_bus, bus);
	const struct bus_settings *settings = bus->settings;
	int r = i2cdev_open(settings->device, settings->address, settings->ignore_nak, &i2c->device,
	                    error);

	if (r < 0)
		return r;
	i2c->most = settings->message_size > 1 ? (size_t)settings->message_size - 1 : DEFAULT_MOST;
	i2c->most = MIN(i2c->most, i2cdev_max_message(i2c->device) - 1);
	if (i2c->after_timeout)
		i2c->most = MIN(i2c->most, i2c->after_timeout);

	timing_set_bus(&bus->timing, bus->target.speed, CLOCKS_PER_BYTE, CLOCKS_PER_MESSAGE);
	return 0;
}

static struct bus_costs costs(const struct bus *bus, struct call_times times)
{
	uint64_t run = times.call + (uint64_t)times.byte * CLOCKS_PER_MESSAGE / CLOCKS_PER_BYTE;

	return (struct bus_costs){run,
	                          times.byte + run / CONTAINER_OF(bus, struct i2c_bus, bus)->most};
}

static void i2c_close(struct bus *bus)
{
	struct i2c_bus *i2c = CONTAINER_OF(bus, struct i2c_bus, bus);

	i2cdev_close(i2c->device);
	i2c->device = NULL;
}

static int send_message(struct i2c_bus *i2c, bool dc, const uint8_t *bytes, size_t size,
                        struct error *error)
{
	int r;

	timing_begin_transfer(&i2c->bus.timing, size);
	r = i2cdev_write(i2c->device, dc ? CONTROL_DATA : CONTROL_COMMANDS, bytes, size, error);
	timing_end(&i2c->bus.timing, r);

	/* Commands come first and are short, so their time-out is a stuck bus and not a slow one.
	 */
	if (r != -ETIMEDOUT || !dc || size <= LEAST_AFTER_TIMEOUTS)
		return r;
	i2c->after_timeout = MAX(size / 2, LEAST_AFTER_TIMEOUTS);
	return error_set(
		error, r,
		"%zu bytes timed out on %s, so messages are now cut to %zu; raise the I2C clock, or set 'message-size'",
		size + 1, i2c->bus.settings->device, i2c->after_timeout + 1);
}

static int i2c_send(struct bus *bus, const struct batch_run *runs, size_t count,
                    const uint8_t *bytes, struct error *error)
{
	struct i2c_bus *i2c = CONTAINER_OF(bus, struct i2c_bus, bus);
	int r = 0;

	for (const struct batch_run *run = runs; r >= 0 && run < runs + count; run++) {
		for (size_t at = 0; r >= 0 && at < run->size; at += i2c->most)
			r = send_message(i2c, run->dc, bytes + at, MIN(i2c->most, run->size - at),
			                 error);
		bytes += run->size;
	}
	return r;
}

const struct transport i2c_transport = {
	.size = sizeof(struct i2c_bus),
	.open = i2c_open,
	.close = i2c_close,
	.costs = costs,
	.send = i2c_send,
};
