#include "text/rom/rom_device.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bus/transports/spidev.h"
#include "common/macros.h"
#include "protocol/types.h"
#include "text/rom/rom_map.h"

/* The chip is rated at 30 MHz, which jumper wires do not carry. */
#define DEFAULT_SPEED 10000000

#define COMMAND_READ 0x0b
#define HEADER_SIZE 5 /* the command, three address bytes and a dummy byte */
#define MAX_MESSAGE 4096

/* The chip maker's own check value: the 5x7 digits 8 and 9. */
#define SIGNATURE_ADDRESS 0xc0
static const uint8_t signature[] = {0x36, 0x49, 0x49, 0x49, 0x36, 0x00, 0x00, 0x00,
                                    0x06, 0x49, 0x49, 0x29, 0x1e, 0x00, 0x00, 0x00};

void rom_device_close(struct rom_device *rom)
{
	spidev_close(rom->spidev);
	if (rom->fd >= 0)
		close(rom->fd);
	rom->spidev = NULL;
	rom->fd = -1;
	rom->present = false;
}

static int open_dump(struct rom_device *rom, struct error *error)
{
	const char *path = rom->settings.file;
	struct stat status;

	rom->fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	if (rom->fd < 0 || fstat(rom->fd, &status) < 0) {
		int cause = errno;

		return error_set(error, -cause, "cannot open the font ROM dump %s: %s", path,
		                 strerror(cause));
	}
	if (!S_ISREG(status.st_mode))
		return error_set(error, -EINVAL,
		                 "the font ROM dump %s is not a file; a spidev goes under 'device'",
		                 path);
	if (status.st_size < ROM_MAP_END)
		return error_set(error, -EINVAL,
		                 "the font ROM dump %s is cut short: %lld bytes, where the fonts "
		                 "take %d; make it again with 'oledctl font-rom dump'",
		                 path, (long long)status.st_size, ROM_MAP_END);
	if (status.st_ctim.tv_sec != rom->changed.tv_sec ||
	    status.st_ctim.tv_nsec != rom->changed.tv_nsec) {
		rom->changed = status.st_ctim;
		rom->edition++;
	}
	return 0;
}

static int read_dump(struct rom_device *rom, uint32_t address, uint8_t *data, size_t size,
                     struct error *error)
{
	ssize_t got = pread(rom->fd, data, size, address);

	if (got < 0 || ((size_t)got < size && address + got < ROM_MAP_END))
		return error_set(error, -EIO, "cannot read the font ROM dump %s: %s",
		                 rom->settings.file, got < 0 ? strerror(errno) : "it has shrunk");
	/* A dump may stop where the fonts do. */
	memset(data + got, 0xff, size - got);
	return 0;
}

/* Each message is a whole read command, so the panel's traffic may come between any two. */
static int read_chip(struct rom_device *rom, uint32_t address, uint8_t *data, size_t size,
                     struct error *error)
{
	size_t message = MIN(spidev_max_message(rom->spidev), MAX_MESSAGE);
	uint8_t send[MAX_MESSAGE] = {COMMAND_READ}, receive[MAX_MESSAGE];

	if (message <= HEADER_SIZE)
		return error_set(error, -EMSGSIZE, "spidev's bufsiz is too small for the font ROM");
	while (size > 0) {
		size_t part = MIN(size, message - HEADER_SIZE);
		int r;

		send[1] = address >> 16;
		send[2] = address >> 8;
		send[3] = address;
		r = spidev_transfer(rom->spidev, send, receive, HEADER_SIZE + part, error);
		if (r < 0)
			return r;
		memcpy(data, receive + HEADER_SIZE, part);
		address += part;
		data += part;
		size -= part;
	}
	return 0;
}

static int read_bytes(struct rom_device *rom, uint32_t address, uint8_t *data, size_t size,
                      struct error *error)
{
	int r = (rom->spidev ? read_chip : read_dump)(rom, address, data, size, error);

	if (r < 0)
		rom_device_close(rom);
	return r;
}

static int explain_signature(const struct rom_device *rom, const uint8_t *found,
                             struct error *error)
{
	bool constant = memcmp(found, found + 1, sizeof(signature) - 1) == 0;

	if (!rom->spidev)
		return error_set(error, -ENODEV, "%s is not a dump of the Multi-Font ROM",
		                 rom->settings.file);
	if (constant)
		return error_set(error, -ENODEV,
		                 "no font ROM answers on %s (every byte reads 0x%02x): check that "
		                 "MF_SO goes to MISO and /MF_CS2 to this device's chip select",
		                 rom->settings.device, found[0]);
	return error_set(error, -ENODEV,
	                 "the font ROM on %s gives wrong data (%02x %02x %02x %02x for 36 49 49 "
	                 "49): check MF_SCLK and MF_SI, or lower 'speed' under [font-rom]",
	                 rom->settings.device, found[0], found[1], found[2], found[3]);
}

static int check_signature(struct rom_device *rom, struct error *error)
{
	uint8_t found[sizeof(signature)];
	int r = read_bytes(rom, SIGNATURE_ADDRESS, found, sizeof(found), error);

	if (r < 0)
		return r;
	rom->present = memcmp(found, signature, sizeof(found)) == 0;
	if (rom->present)
		return 0;
	r = explain_signature(rom, found, error);
	rom_device_close(rom);
	return r;
}

int rom_device_probe(struct rom_device *rom, struct error *error)
{
	const struct font_rom_settings *settings = &rom->settings;
	int r;

	if (rom->spidev && check_signature(rom, NULL) == 0)
		return 0;
	rom_device_close(rom);
	if (settings->file[0])
		r = open_dump(rom, error);
	else
		r = spidev_open(settings->device, settings->speed ? settings->speed : DEFAULT_SPEED,
		                0, &rom->spidev, error);
	if (r >= 0)
		return check_signature(rom, error);
	rom_device_close(rom);
	return r;
}

int rom_device_read(struct rom_device *rom, uint32_t address, void *data, size_t size,
                    struct error *error)
{
	int r;

	if (address > OLED_FONT_ROM_SIZE || size > OLED_FONT_ROM_SIZE - address)
		return error_set(error, -ERANGE, "the font ROM ends at 0x%x", OLED_FONT_ROM_SIZE);
	r = rom->present ? 0 : rom_device_probe(rom, error);
	return r < 0 ? r : read_bytes(rom, address, data, size, error);
}

int rom_device_read_glyph(struct rom_device *rom, uint32_t address, uint8_t *data, size_t size,
                          struct error *error)
{
	int r = rom_device_read(rom, address, data, size, error);

	/* A chip that has come loose reads as a blank glyph, which must not be kept. */
	if (r >= 0 && rom->spidev && memcmp(data, data + 1, size - 1) == 0)
		r = check_signature(rom, error);
	return r;
}
