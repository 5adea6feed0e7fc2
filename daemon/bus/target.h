#pragma once

#include <semaphore.h>
#include <stdbool.h>
#include <stdint.h>

#include "emulator/emulator.h"

/* What the bus must know of the controller. */
struct bus_target {
	const char *panel;      /* shown as the holder of its GPIO lines, and in the log */
	const char *module;     /* for the emulator */
	uint32_t speed;         /* in Hz */
	uint32_t command_speed; /* the most for commands on SPI; 0 for no limit */
	uint8_t filler;         /* a command that does no harm when repeated, to pad 3-wire words */
	struct emulator_glass glass; /* in place of the module's, if it has a size */
	bool left_on;                /* an earlier daemon may have left its supply on */
	sem_t *reset_wakeup;         /* posted when bus_was_reset() becomes true; may be NULL */
};
