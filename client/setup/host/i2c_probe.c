#include "setup/host/i2c_probe.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "setup/host/devices.h"

static bool is_taken(const struct config *taken, const char *device, int address)
{
	for (size_t i = 0; i < taken->count; i++) {
		const struct bus_settings *bus = &taken->panels[i].panel.bus;

		if (bus->type == BUS_I2C && bus->address == address &&
		    strcmp(bus->device, device) == 0)
			return true;
	}
	return false;
}

/* An empty write, or on an adapter that cannot make one, a read of one byte. */
static bool answers(int fd)
{
	union i2c_smbus_data byte;
	struct i2c_smbus_ioctl_data quick = {I2C_SMBUS_WRITE, 0, I2C_SMBUS_QUICK, NULL};
	struct i2c_smbus_ioctl_data read_byte = {I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE, &byte};

	return ioctl(fd, I2C_SMBUS, &quick) == 0 ||
	       (errno == EOPNOTSUPP && ioctl(fd, I2C_SMBUS, &read_byte) == 0);
}

static int probe_bus(const char *device, const struct config *taken, struct i2c_place *places,
                     int count)
{
	int fd = open(device, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);

	if (fd < 0)
		return count;
	for (int address = 0x3c; address <= 0x3d && count < MAX_I2C_PLACES; address++) {
		bool selected;

		if (is_taken(taken, device, address))
			continue;
		selected = ioctl(fd, I2C_SLAVE, (unsigned long)address) == 0;
		if (selected ? answers(fd) : errno == EBUSY) {
			places[count] =
				(struct i2c_place){.address = address, .claimed = !selected};
			snprintf(places[count++].device, BUS_PATH_SIZE, "%s", device);
		}
	}
	close(fd);
	return count;
}

int i2c_probe(const char *device, const struct config *taken,
              struct i2c_place places[MAX_I2C_PLACES])
{
	struct device_list buses;
	int count = 0;

	if (*device)
		return probe_bus(device, taken, places, 0);
	devices_list(&buses, true);
	for (int i = 0; i < buses.count; i++)
		count = probe_bus(buses.paths[i], taken, places, count);
	return count;
}
