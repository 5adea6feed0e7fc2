#include "bus/device.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

void device_explain(const char *path, const struct device_kind *kind, int code, struct error *error)
{
	if (code == -ENOENT || code == -ENXIO || code == -ENODEV)
		error_format(error, "cannot open %s: %s; %s", path, strerror(-code),
		             kind->if_absent);
	else if (code == -EACCES)
		error_format(
			error,
			"cannot open %s: Permission denied; add the user that runs oledd to the device's group (usually %s; see 'ls -l %s'), or install oledd's udev rules",
			path, kind->group, path);
	else if (code == -EPERM)
		error_format(
			error,
			"cannot open %s: Operation not permitted; if its kernel module was loaded after oledd started, run 'sudo systemctl restart oledd', otherwise check DeviceAllow= in the service",
			path);
	else
		error_format(error, "cannot open %s: %s", path, strerror(-code));
}

int device_open(const char *path, const struct device_kind *kind, struct error *error)
{
	/* A mistyped path may be a terminal or a FIFO, which must not hang the open. */
	int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);

	if (fd < 0) {
		fd = -errno;
		device_explain(path, kind, fd, error);
	}
	return fd;
}
