#pragma once

/* Looks for a panel at 0x3c and 0x3d, the only addresses that these controllers have. No byte is
 * written: any other chip there sees its address and nothing more. */

#include "config/panel_config.h"

#define MAX_I2C_PLACES 16

struct i2c_place {
	char device[BUS_PATH_SIZE];
	int address;
	bool claimed; /* by a kernel driver, so it was left alone */
};

/* Tries `device`, or if that is empty every bus that can be on a header. Skips the addresses of the
 * panels in `taken`. Returns the number of places. */
int i2c_probe(const char *device, const struct config *taken,
              struct i2c_place places[MAX_I2C_PLACES]);
