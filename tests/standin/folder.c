/* The board's folder, and which paths lead into it. */

#include <ctype.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "board.h"
#include "standin.h"

static const struct kernel_driver *const drivers[] = {&spi_driver, &i2c_driver, &gpio_driver,
                                                      &framebuffer_driver};

static const char *const mapped_prefixes[] = {
	"/sys/module/spidev",   "/sys/bus/gpio",
	"/sys/bus/i2c",         "/sys/bus/spi",
	"/sys/class/i2c-",      "/sys/class/spidev",
	"/sys/dev/char/254:",   "/sys/firmware/devicetree",
	"/proc/device-tree",    "/sys/class/pwm",
	"/sys/class/backlight", "/sys/class/graphics",
	"/sys/class/vtconsole",
};

/* With no folder there are no devices: real ones are never reached. */
static const char *root(void)
{
	return getenv("STANDIN_BOARD") ?: "/nonexistent";
}

static bool starts_with(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

const char *folder_device_name(const char *path)
{
	if (!path || !starts_with(path, "/dev") || (path[4] && path[4] != '/'))
		return NULL;
	return path + 4 + strspn(path + 4, "/");
}

const struct kernel_driver *folder_driver(const char *name)
{
	for (size_t i = 0; name && i < ARRAY_SIZE(drivers); i++)
		if (starts_with(name, drivers[i]->prefix))
			return drivers[i];
	return NULL;
}

const char *board_map(const char *path, char *buffer)
{
	const char *name = folder_device_name(path);
	bool mapped = name && (!*name || folder_driver(name));

	for (size_t i = 0; path && i < ARRAY_SIZE(mapped_prefixes); i++)
		mapped |= starts_with(path, mapped_prefixes[i]);
	if (!mapped)
		return path;
	(void)snprintf(buffer, PATH_MAX, "%s%s", root(), path);
	return buffer;
}

char *board_unmap(char *path)
{
	size_t length = strlen(root());

	if (path && starts_with(path, root()) && path[length] == '/')
		memmove(path, path + length, strlen(path + length) + 1);
	return path;
}

int folder_device_number(const char *name)
{
	int number = 0;

	for (name += strlen(folder_driver(name)->prefix); *name && number < 1000; name++)
		if (isdigit((unsigned char)*name))
			number = number * 10 + *name - '0';
	return number;
}

dev_t board_device(const char *path)
{
	const char *name = folder_device_name(path);
	const struct kernel_driver *driver = folder_driver(name);

	return driver ? makedev(driver->major, folder_device_number(name)) : 0;
}

int folder_open(const char *path, int flags)
{
	char full[PATH_MAX];

	(void)snprintf(full, sizeof(full), "%s/%s", root(), path);
	return (int)syscall(SYS_openat, AT_FDCWD, full, flags);
}

/* Raw like the open and the close, or ThreadSanitizer would see reads of a descriptor that it
 * never saw closed. */
ssize_t folder_read_at(int fd, off_t offset, void *bytes, size_t size)
{
	if (syscall(SYS_lseek, fd, (long)offset, SEEK_SET) < 0)
		return -1;
	return syscall(SYS_read, fd, bytes, size);
}

size_t folder_read(const char *path, off_t offset, void *bytes, size_t size)
{
	int fd = folder_open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return 0;

	ssize_t count = folder_read_at(fd, offset, bytes, size);
	syscall(SYS_close, fd);
	return MAX(count, 0);
}
