#pragma once

/* The way to one controller: its data bus, and its reset and power lines. Every call may block.
 * Other panels may be wired to the same D/C, reset and power lines. */

#include <stdbool.h>
#include <stdint.h>

#include "bus/batch.h"
#include "bus/settings.h"
#include "bus/target.h"
#include "bus/timing.h"
#include "common/error.h"

/* After a reset pulse. Every supported controller then takes commands. */
#define BUS_RESET_WAIT_USEC 100000

struct bus;

/* Touches no device yet. The arguments must stay valid while the bus exists, except `target`
 * itself. */
int bus_create(const struct bus_settings *settings, const struct bus_target *target,
               struct bus **bus, struct error *error);
void bus_destroy(struct bus *bus);

/* Takes the devices, leaving /RES high and the panel's supply off, unless that was left on. */
int bus_open(struct bus *bus, struct error *error);
void bus_close(struct bus *bus);

bool bus_has_line(const struct bus *bus, enum bus_line line);

/* Has the reset and power lines stay high once the bus is closed, as far as the host allows. */
void bus_leave_on(struct bus *bus);

/* Pulses /RES, if it is wired, and waits for the chip. A pulse that the chip has had since the bus
 * was opened and the supply settled is not repeated. */
int bus_reset(struct bus *bus, struct error *error);

/* Whether a pulse would reset another panel too. */
bool bus_shares_reset(struct bus *bus);

/* Whether another panel has pulsed /RES since the last bus_reset(). This does not block. */
bool bus_was_reset(const struct bus *bus);

/* Switches the panel's supply, if that is wired; after switching on, waits `settle` microseconds.
 * A shared supply stays on while any panel needs it. */
int bus_set_power(struct bus *bus, bool on, uint32_t settle, struct error *error);

/* Drops the batch if bus_was_reset(), since it was made for a chip that was set up. */
int bus_send(struct bus *bus, const struct batch *batch, struct error *error);

/* The modelled time of a batch among other traffic, in nanoseconds, waits included. It can change
 * when the bus is opened, and with bus_planned_times(). */
uint64_t bus_cost(const struct bus *bus, const struct batch *batch);

/* Sending updates these. A time that has not been measured is 0. */
struct call_times bus_planned_times(const struct bus *bus);
struct call_times bus_measured_times(const struct bus *bus);

/* In nanoseconds, by what has been measured and with no lower limit. Once it has been opened. */
uint64_t bus_likely_time(const struct bus *bus, size_t runs, size_t bytes);
