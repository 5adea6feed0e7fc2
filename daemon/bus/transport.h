#pragma once

/* What each kind of bus gives to bus.c. */

#include "bus/batch.h"
#include "bus/gpio/gpio.h"
#include "bus/gpio/shared_line.h"
#include "bus/settings.h"
#include "bus/target.h"
#include "bus/timing.h"

/* In nanoseconds. */
struct bus_costs {
	uint64_t run;  /* for each run of bytes with one level of D/C */
	uint64_t byte; /* with its share of the calls that a long run is split into */
};

/* The start of each transport's own struct. */
struct bus {
	const struct transport *transport;
	const struct bus_settings *settings;
	struct bus_target target;
	struct timing timing;
	struct bus_costs costs; /* at the planned times */
	struct line_user reset, power;
	uint64_t reset_due; /* a pulse that ends after this time has reset the chip as it is now */
};

struct transport {
	size_t size; /* of its struct, which starts zeroed */

	/* Optional: for what stays after a close. */
	int (*init)(struct bus *bus, struct error *error);
	void (*finish)(struct bus *bus);

	/* Calls timing_set_bus(). `close`, if there is one, follows a failure too, and may be
	 * repeated. */
	int (*open)(struct bus *bus, struct error *error);
	void (*close)(struct bus *bus);

	/* Once it has been opened. */
	struct bus_costs (*costs)(const struct bus *bus, struct call_times times);

	/* Sends `count` runs, whose bytes follow one another, without their waits. */
	int (*send)(struct bus *bus, const struct batch_run *runs, size_t count,
	            const uint8_t *bytes, struct error *error);

	bool instant; /* nothing on the far end needs time */
};

extern const struct transport spi_transport, spi_3wire_transport, i2c_transport, parallel_transport,
	virtual_transport;

/* Requests `count` of the settings' lines as one group. */
int bus_open_lines(const struct bus *bus, const enum bus_line *lines, size_t count, uint32_t levels,
                   struct gpio **gpio, struct error *error);

int bus_open_shared_line(const struct bus *bus, enum bus_line line, bool level,
                         struct line_user *user, struct error *error);

struct bus_costs spi_costs(struct call_times times, size_t max_message);
