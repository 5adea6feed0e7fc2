#include "bus/sysfs.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static int open_attribute(const char *folder, const char *name, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	return open(path, flags | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
}

int sysfs_read(const char *folder, const char *name, char value[SYSFS_VALUE_SIZE],
               struct error *error)
{
	int fd = open_attribute(folder, name, O_RDONLY), r = 0;

	memset(value, 0, SYSFS_VALUE_SIZE);
	if (fd < 0 || read(fd, value, SYSFS_VALUE_SIZE - 1) < 0) {
		r = -errno;
		error_format(error, "cannot read %s/%s: %s", folder, name, strerror(-r));
	}
	if (fd >= 0)
		close(fd);
	value[strcspn(value, "\n")] = '\0';
	return r;
}

int sysfs_write(const char *folder, const char *name, int value, struct error *error)
{
	int fd = open_attribute(folder, name, O_WRONLY | O_TRUNC), r = 0;

	if (fd < 0 || dprintf(fd, "%d", value) < 0) {
		r = -errno;
		error_format(error, "cannot write %d to %s/%s: %s%s", value, folder, name,
		             strerror(-r),
		             r == -EACCES  ? "; install oledd's udev rules, and see 'ls -l'"
		             : r == -EROFS ? "; check ReadWritePaths= in the service"
		                           : "");
	}
	if (fd >= 0)
		close(fd);
	return r;
}
