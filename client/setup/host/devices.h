#pragma once

#include <stdbool.h>

#define MAX_DEVICES 32

struct device_list {
	int count;
	char paths[MAX_DEVICES][32];
};

/* The I2C or the SPI nodes that a panel can be wired to, in order. Left out are a Raspberry Pi 5's
 * boot flash, and the I2C buses of video ports and of a PC's main board. */
void devices_list(struct device_list *list, bool i2c);

/* In Hz, from the device tree; 0 if the system does not say. */
unsigned devices_i2c_clock(const char *path);
