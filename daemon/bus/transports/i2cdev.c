#include "bus/transports/i2cdev.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "bus/device.h"
#include "bus/settings.h"

#define MAX_MESSAGE 8192 /* i2c-dev's limit */

struct i2cdev {
	int fd;
	int address;
	unsigned long functions;
	bool ignore_nak;
	char path[BUS_PATH_SIZE];
	uint8_t message[MAX_MESSAGE];
};

static const struct device_kind i2c_kind = {
	.group = "i2c",
	.if_absent =
		"enable I2C (on a Raspberry Pi, put dtparam=i2c_arm=on in config.txt and reboot) and load the i2c-dev module, or correct 'device'",
};

static bool smbus_only(const struct i2cdev *i2cdev)
{
	return !(i2cdev->functions & I2C_FUNC_I2C);
}

static bool ignores_nak(const struct i2cdev *i2cdev)
{
	return i2cdev->ignore_nak && !smbus_only(i2cdev) &&
	       (i2cdev->functions & I2C_FUNC_PROTOCOL_MANGLING);
}

static int configure(struct i2cdev *i2cdev, struct error *error)
{
	int r;

	if (ioctl(i2cdev->fd, I2C_FUNCS, &i2cdev->functions) >= 0 &&
	    ioctl(i2cdev->fd, I2C_SLAVE, (unsigned long)i2cdev->address) >= 0) {
		if (i2cdev->functions & (I2C_FUNC_I2C | I2C_FUNC_SMBUS_WRITE_I2C_BLOCK))
			return 0;
		return error_set(
			error, -EOPNOTSUPP,
			"%s can send neither I2C messages nor SMBus I2C blocks; use another adapter",
			i2cdev->path);
	}

	r = -errno;
	if (r == -ENOTTY)
		return error_set(error, r,
		                 "%s is not an I2C adapter; 'device' should be like /dev/i2c-1",
		                 i2cdev->path);
	if (r == -EBUSY)
		return error_set(
			error, r,
			"address 0x%02x on %s is busy: a kernel driver has it; remove that driver's overlay (such as dtoverlay=ssd1306) or unbind it",
			i2cdev->address, i2cdev->path);
	return error_set(error, r, "cannot select address 0x%02x on %s: %s", i2cdev->address,
	                 i2cdev->path, strerror(-r));
}

int i2cdev_open(const char *path, int address, bool ignore_nak, struct i2cdev **i2cdev,
                struct error *error)
{
	struct i2cdev *made = calloc(1, sizeof(*made));
	int r;

	if (!made)
		return error_set(error, -ENOMEM, "out of memory");
	snprintf(made->path, sizeof(made->path), "%s", path);
	made->address = address;
	made->ignore_nak = ignore_nak;
	made->fd = device_open(path, &i2c_kind, error);
	r = made->fd < 0 ? made->fd : configure(made, error);
	if (r < 0) {
		i2cdev_close(made);
		return r;
	}
	*i2cdev = made;
	return 0;
}

void i2cdev_close(struct i2cdev *i2cdev)
{
	if (i2cdev && i2cdev->fd >= 0)
		close(i2cdev->fd);
	free(i2cdev);
}

size_t i2cdev_max_message(const struct i2cdev *i2cdev)
{
	return smbus_only(i2cdev) ? 1 + I2C_SMBUS_BLOCK_MAX : MAX_MESSAGE;
}

static int write_block(const struct i2cdev *i2cdev, uint8_t first, const uint8_t *bytes,
                       size_t size)
{
	union i2c_smbus_data data = {.block = {size}};
	struct i2c_smbus_ioctl_data request = {
		.read_write = I2C_SMBUS_WRITE,
		.command = first,
		.size = I2C_SMBUS_I2C_BLOCK_DATA,
		.data = &data,
	};

	memcpy(data.block + 1, bytes, size);
	return ioctl(i2cdev->fd, I2C_SMBUS, &request) < 0 ? -errno : 0;
}

static int write_message(struct i2cdev *i2cdev, uint8_t first, const uint8_t *bytes, size_t size)
{
	struct i2c_msg message = {
		.addr = i2cdev->address,
		.flags = ignores_nak(i2cdev) ? I2C_M_IGNORE_NAK : 0,
		.len = 1 + size,
		.buf = i2cdev->message,
	};
	struct i2c_rdwr_ioctl_data request = {.msgs = &message, .nmsgs = 1};

	i2cdev->message[0] = first;
	memcpy(i2cdev->message + 1, bytes, size);
	return ioctl(i2cdev->fd, I2C_RDWR, &request) < 0 ? -errno : 0;
}

int i2cdev_write(struct i2cdev *i2cdev, uint8_t first, const uint8_t *bytes, size_t size,
                 struct error *error)
{
	int r = smbus_only(i2cdev) ? write_block(i2cdev, first, bytes, size)
	                           : write_message(i2cdev, first, bytes, size);
	/* Raspberry Pi's kernel gives EIO for a NAK that leaves bytes unsent. */
	bool nak = r == -ENXIO || r == -EREMOTEIO || r == -EIO;

	/* An adapter that ignores a NAK reports none. The Raspberry Pi's offers to, but stops at
	 * it. */
	if (r == 0)
		return 0;
	if (nak)
		return error_set(
			error, r,
			"no ACK from address 0x%02x on %s; check the wiring and 'address' (0x3c, or 0x3d with SA0 high), and tie the module's SDA-out to its SDA-in%s",
			i2cdev->address, i2cdev->path,
			i2cdev->ignore_nak ? ", since this adapter cannot ignore a NAK"
					   : " or set ignore-nak");
	return error_set(error, r, "cannot write %zu bytes to address 0x%02x on %s: %s%s", 1 + size,
	                 i2cdev->address, i2cdev->path, strerror(-r),
	                 r == -EOPNOTSUPP || r == -EINVAL ? "; try a smaller 'message-size'"
	                                                  : "; check the wiring");
}
