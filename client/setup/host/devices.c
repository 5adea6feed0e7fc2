#include "setup/host/devices.h"

#include <arpa/inet.h>
#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "bus/boot_flash.h"
#include "setup/host/host.h"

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

static bool is_internal_i2c(const char *path)
{
	/* The last five are a Raspberry Pi's HDMI ports, which may answer at every address. */
	static const char *const signs[] = {"hdmi",       "ddc",      "aux",      "i915",
	                                    "nvidia",     "nvkm",     "amdgpu",   "radeon",
	                                    "smbus i801", "piix4",    "7e805000", "broadcom stb",
	                                    "fef04500",   "fef09500", "107d508"};
	char name[128] = "";

	read_attribute(path, "name", name, sizeof(name) - 1);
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
