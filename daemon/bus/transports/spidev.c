#include "bus/transports/spidev.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "bus/boot_flash.h"
#include "bus/device.h"
#include "bus/settings.h"

#define BUFSIZ_PARAMETER "/sys/module/spidev/parameters/bufsiz"

/* spidev rounds a transfer up to the DMA alignment before it checks it; arm64's is the largest. */
#define DMA_ALIGNMENT 128

struct spidev {
	int fd;
	uint32_t speed;
	uint8_t bits;
	size_t max_message;
	char path[BUS_PATH_SIZE];
};

static const struct device_kind spi_kind = {
	.group = "spi",
	.if_absent =
		"enable SPI (on a Raspberry Pi, put dtparam=spi=on in config.txt and reboot), or correct 'device'",
};

static size_t read_max_message(void)
{
	int fd = open(BUFSIZ_PARAMETER, O_RDONLY | O_CLOEXEC);
	unsigned long size = 0;
	char text[24] = "";

	if (fd >= 0) {
		if (read(fd, text, sizeof(text) - 1) > 0)
			size = strtoul(text, NULL, 10);
		close(fd);
	}
	if (size == 0)
		return SPIDEV_DEFAULT_BUFSIZ;
	return size < DMA_ALIGNMENT ? size : size - size % DMA_ALIGNMENT;
}

static int configure(const struct spidev *spidev, uint8_t mode, struct error *error)
{
	int r;

	if (ioctl(spidev->fd, SPI_IOC_WR_MODE, &mode) >= 0 &&
	    ioctl(spidev->fd, SPI_IOC_WR_BITS_PER_WORD, &spidev->bits) >= 0 &&
	    ioctl(spidev->fd, SPI_IOC_WR_MAX_SPEED_HZ, &spidev->speed) >= 0)
		return 0;

	r = -errno;
	if (r == -ENOTTY)
		return error_set(error, r,
		                 "%s is not an SPI device; 'device' should be like /dev/spidev0.0",
		                 spidev->path);
	return error_set(error, r, "cannot set %s to mode %u at %u Hz: %s%s", spidev->path, mode,
	                 spidev->speed, strerror(-r),
	                 r == -EINVAL ? "; try another 'mode' or 'speed'" : "");
}

int spidev_open(const char *path, uint32_t speed, int mode, struct spidev **spidev,
                struct error *error)
{
	struct spidev *made;
	int r = spidev_refuse_boot_flash(path, error);

	if (r < 0)
		return r;
	made = calloc(1, sizeof(*made));
	if (!made)
		return error_set(error, -ENOMEM, "out of memory");
	snprintf(made->path, sizeof(made->path), "%s", path);
	made->speed = speed;
	made->bits = 8;
	made->max_message = read_max_message();
	made->fd = device_open(path, &spi_kind, error);
	r = made->fd < 0 ? made->fd : configure(made, mode, error);
	if (r < 0) {
		spidev_close(made);
		return r;
	}
	*spidev = made;
	return 0;
}

void spidev_close(struct spidev *spidev)
{
	if (spidev && spidev->fd >= 0)
		close(spidev->fd);
	free(spidev);
}

bool spidev_try_9_bits(struct spidev *spidev)
{
	uint8_t bits = 9;

	if (ioctl(spidev->fd, SPI_IOC_WR_BITS_PER_WORD, &bits) < 0)
		return false;
	spidev->bits = bits;
	return true;
}

void spidev_set_speed(struct spidev *spidev, uint32_t speed)
{
	spidev->speed = speed;
}

size_t spidev_max_message(const struct spidev *spidev)
{
	return spidev->max_message;
}

int spidev_transfer(struct spidev *spidev, const void *send, void *receive, size_t size,
                    struct error *error)
{
	struct spi_ioc_transfer transfer = {
		.tx_buf = (uintptr_t)send,
		.rx_buf = (uintptr_t)receive,
		.len = size,
		.speed_hz = spidev->speed,
		.bits_per_word = spidev->bits,
	};
	int r = ioctl(spidev->fd, SPI_IOC_MESSAGE(1), &transfer);

	if (r >= 0 && (size_t)r < size)
		return error_set(error, -EIO, "%s took only %d of %zu bytes", spidev->path, r,
		                 size);
	if (r >= 0)
		return 0;

	r = -errno;
	if (r == -ESHUTDOWN)
		return error_set(error, r, "%s is gone: its driver was unbound or unplugged",
		                 spidev->path);
	return error_set(error, r, "cannot write to %s: %s", spidev->path, strerror(-r));
}
