#pragma once

/* An emulated module on a make-believe board. Linked ahead of the bus library, it takes the place
 * of spidev.c, i2cdev.c, gpio_chip_v*.c and clock.c, so that tests need no devices
 * and no time. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bus/settings.h"
#include "bus/timing.h"
#include "emulator/emulator.h"

struct fake_board {
	struct emulator *emulator;

	/* For the test to set. */
	size_t spi_max, i2c_max;
	bool has_9_bits;
	bool absent;      /* opening fails, and so does every call */
	bool stalled;     /* transfers wait until it is cleared */
	long fail_at;     /* the number of the call that fails */
	bool fail_partly; /* half of its bytes arrive */
	void (*after_call)(void);
	struct call_times times; /* that its calls take */

	/* What has happened. */
	long calls;      /* opens, requests, transfers and GPIO writes */
	uint64_t clock;  /* nanoseconds spent in them */
	uint64_t waited; /* microseconds in delay() */
	int open_devices;
	bool levels[BUS_LINE_COUNT];
	const char *violation; /* of a bus's rules */
	/* Words such as "dc=1", "spi:1c5b", "i2c:00af" and "wait:100", each followed by a space.
	 * Long transfers show as "spi[4096]", and the parallel bus's bytes as "c:15" or "d:1c". */
	char trace[8192];
};

extern struct fake_board board;

/* Wires the module up, with reset and every optional bus line, and describes that in `settings`. */
void fake_board_start(const char *module, enum bus_type type, struct bus_settings *settings);

/* Checks that every device was closed. */
void fake_board_stop(void);

void fake_board_wire(struct bus_settings *settings, enum bus_line line, int chip);

/* Around any use of `board` while another thread drives it. */
void fake_board_lock(void);
void fake_board_unlock(void);
