#pragma once

#include <linux/fb.h>

#include "bus/sysfs.h"
#include "config/panel_config.h"

#define MAX_DEVICES 32
#define DEVICE_NAME_SIZE 128

struct device_list {
	int count;
	char paths[MAX_DEVICES][32];
};

/* The I2C or the SPI nodes that a panel can be wired to, in order. Left out are a Raspberry Pi 5's
 * boot flash, and the I2C buses of video ports and of a PC's main board. */
void devices_list(struct device_list *list, bool i2c);

struct framebuffer_list {
	int count;
	struct listed_framebuffer {
		char path[16], id[SYSFS_VALUE_SIZE];
		const char *name; /* the id if it is unique, as numbers can change */
	} items[FB_MAX];
};

/* All that there are. With a `spidev` path, only those that a kernel driver
 * runs in place of that node. */
void devices_list_framebuffers(struct framebuffer_list *list, const char *spidev);

/* In Hz, from the device tree; 0 if the system does not say. */
unsigned devices_i2c_clock(const char *path);

/* The adapter's; empty if the system does not say. */
void devices_i2c_name(const char *path, char name[DEVICE_NAME_SIZE]);

/* That real-time clock is the one common chip that works only up to 100 kHz. */
bool devices_i2c_has_ds1307(const char *path);
#define DS1307_HERTZ 100000

#define MAX_I2C_PLACES 16

struct i2c_place {
	char device[BUS_PATH_SIZE];
	int address;
	bool claimed; /* by a kernel driver, so it was left alone */
};

/* Looks for a panel at 0x3c and 0x3d, the only addresses that these controllers have. No byte is
 * written: any other chip there sees its address and nothing more.
 *
 * Tries `device`, or if that is empty every bus that can be on a header. Skips the addresses of the
 * panels in `taken`. Returns the number of places. */
int i2c_probe(const char *device, const struct config *taken,
              struct i2c_place places[MAX_I2C_PLACES]);
