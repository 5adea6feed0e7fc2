#include "setup/host/devices.h"

#include <arpa/inet.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "bus/boot_flash.h"
#include "setup/host/host.h"
#include "setup/host/pi_config.h"

#define SPIDEV "/dev/spidev"

/* Returns the number of bytes. */
static size_t read_attribute(const char *path, const char *name, void *bytes, size_t size)
{
	char real[PATH_MAX], attribute[PATH_MAX];
	ssize_t count;
	int fd;

	snprintf(attribute, sizeof(attribute), "/sys/bus/i2c/devices/%s/%s",
	         basename(realpath(path, real) ? real : path), name);
	fd = open(attribute, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return 0;
	count = read(fd, bytes, size);
	close(fd);
	return (size_t)MAX(count, 0);
}

unsigned devices_i2c_clock(const char *path)
{
	uint32_t hertz = 0;
	size_t size = read_attribute(path, "of_node/clock-frequency", &hertz, sizeof(hertz));

	return size == sizeof(hertz) ? ntohl(hertz) : 0;
}

void devices_i2c_name(const char *path, char name[DEVICE_NAME_SIZE])
{
	name[read_attribute(path, "name", name, DEVICE_NAME_SIZE - 1)] = '\0';
	name[strcspn(name, "\n")] = '\0';
}

bool devices_i2c_has_ds1307(const char *path)
{
	const char *number = strrchr(path, '-');
	char chip[32], name[DEVICE_NAME_SIZE];
	struct pi_config pi;

	/* Its one address is 0x68. While the bus is off, only config.txt tells. */
	snprintf(chip, sizeof(chip), "/%s-0068", number ? number + 1 : "");
	devices_i2c_name(chip, name);
	return strcmp(name, "ds1307") == 0 ||
	       (strcmp(path, "/dev/i2c-1") == 0 && pi_config_read(&pi) && pi.ds1307);
}

static bool is_internal_i2c(const char *path)
{
	/* The last five are a Raspberry Pi's HDMI ports, which may answer at every address. */
	static const char *const signs[] = {"hdmi",       "ddc",      "aux",      "i915",
	                                    "nvidia",     "nvkm",     "amdgpu",   "radeon",
	                                    "smbus i801", "piix4",    "7e805000", "broadcom stb",
	                                    "fef04500",   "fef09500", "107d508"};
	char name[DEVICE_NAME_SIZE];

	devices_i2c_name(path, name);
	for (size_t i = 0; i < ARRAY_SIZE(signs); i++)
		if (strcasestr(name, signs[i]))
			return true;
	return false;
}

void devices_list(struct device_list *list, bool i2c)
{
	const char *prefix = i2c ? "i2c-" : "spidev";
	struct dirent **nodes = NULL;
	int count = scandir("/dev", &nodes, NULL, versionsort);

	list->count = 0;
	for (int i = 0; i < count; i++) {
		if (list->count < MAX_DEVICES &&
		    !strncmp(nodes[i]->d_name, prefix, strlen(prefix))) {
			char *path = list->paths[list->count];

			snprintf(path, sizeof(list->paths[0]), "/dev/%s", nodes[i]->d_name);
			list->count += !(i2c ? is_internal_i2c(path) : spidev_is_boot_flash(path));
		}
		free(nodes[i]);
	}
	free(nodes);
}

void devices_list_framebuffers(struct framebuffer_list *list, const char *spidev)
{
	char ids[FB_MAX][SYSFS_VALUE_SIZE], path[PATH_MAX];
	bool present[FB_MAX];

	list->count = 0;
	if (spidev && strncmp(spidev, SPIDEV, strlen(SPIDEV)) != 0)
		return;
	for (int i = 0; i < FB_MAX; i++) {
		snprintf(path, sizeof(path), "/sys/class/graphics/fb%d", i);
		present[i] = sysfs_read(path, "name", ids[i], NULL) >= 0;
	}
	for (int i = 0; i < FB_MAX; i++) {
		struct listed_framebuffer *item = &list->items[list->count];

		snprintf(path, sizeof(path), "/sys/bus/spi/devices/spi%s/graphics/fb%d",
		         spidev ? spidev + strlen(SPIDEV) : "", i);
		if (!present[i] || (spidev && !host_has_file(path)))
			continue;
		list->count++;
		snprintf(item->path, sizeof(item->path), "/dev/fb%d", i);
		memcpy(item->id, ids[i], sizeof(item->id));
		item->name = *item->id ? item->id : item->path;
		for (int other = 0; other < FB_MAX; other++)
			if (other != i && present[other] && strcmp(ids[other], ids[i]) == 0)
				item->name = item->path;
	}
}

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
