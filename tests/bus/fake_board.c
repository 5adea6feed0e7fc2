#include "tests/bus/fake_board.h"

#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bus/clock.h"
#include "bus/gpio/gpio_chip.h"
#include "bus/transports/i2cdev.h"
#include "bus/transports/spidev.h"
#include "tests/unit.h"

#define LONGEST_TRACED 80

struct gpio_chip {
	size_t count;
	unsigned offsets[GPIO_MAX_LINES]; /* a line's offset is its enum bus_line */
};

struct spidev {
	bool nine_bits;
};

struct i2cdev {
	char unused;
};

struct fake_board board;

static enum bus_type bus_type;
static bool held[BUS_LINE_COUNT];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t unlocked = PTHREAD_COND_INITIALIZER;

void fake_board_lock(void)
{
	pthread_mutex_lock(&lock);
}

void fake_board_unlock(void)
{
	pthread_cond_broadcast(&unlocked);
	pthread_mutex_unlock(&lock);
}

void fake_board_wire(struct bus_settings *settings, enum bus_line line, int chip)
{
	snprintf(settings->lines[line], BUS_LINE_SIZE, "/dev/gpiochip%d:%d", chip, line);
}

void fake_board_start(const char *module, enum bus_type type, struct bus_settings *settings)
{
	bool parallel = type == BUS_8080 || type == BUS_6800;

	board = (struct fake_board){.spi_max = 4096, .i2c_max = 8192};
	board.levels[BUS_LINE_WR] = board.levels[BUS_LINE_RESET] = true;
	assert_int_equal(emulator_create(module, &board.emulator), 0);

	memset(held, 0, sizeof(held));
	bus_type = settings->type = type;
	memset(settings->lines, 0, sizeof(settings->lines));
	fake_board_wire(settings, BUS_LINE_RESET, 0);
	if (parallel || type == BUS_SPI)
		fake_board_wire(settings, BUS_LINE_DC, 0);
	if (!parallel)
		return;
	fake_board_wire(settings, BUS_LINE_CS, 0);
	fake_board_wire(settings, type == BUS_8080 ? BUS_LINE_WR : BUS_LINE_ENABLE, 0);
	fake_board_wire(settings, type == BUS_8080 ? BUS_LINE_RD : BUS_LINE_RW, 0);
	for (int i = 0; i < BUS_DATA_LINES; i++)
		fake_board_wire(settings, BUS_LINE_D0 + i, 0);
}

void fake_board_stop(void)
{
	emulator_destroy(board.emulator);
	assert_int_equal(board.open_devices, 0);
	if (board.violation)
		fail_msg("%s", board.violation);
}

PRINTF_LIKE(1, 2) static void trace(const char *format, ...)
{
	size_t used;
	va_list arguments;

	if (board.trace[0] && board.trace[sizeof(board.trace) - 2])
		return;
	used = strlen(board.trace);
	board.trace[sizeof(board.trace) - 2] = '\0';
	va_start(arguments, format);
	vsnprintf(board.trace + used, sizeof(board.trace) - used, format, arguments);
	va_end(arguments);
}

static void trace_bytes(const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; size <= LONGEST_TRACED && i < size; i++)
		trace("%02x", bytes[i]);
	if (size > LONGEST_TRACED)
		trace("[%zu]", size);
	trace(" ");
}

static void require(bool condition, const char *rule)
{
	if (!condition && !board.violation)
		board.violation = rule;
}

/* Locks the board, counts the call and returns whether it is to work. */
static bool begin_call(void)
{
	pthread_mutex_lock(&lock);
	while (board.stalled)
		pthread_cond_wait(&unlocked, &lock);
	emulator_set_time(board.emulator, board.waited + board.clock / 1000);
	return ++board.calls != board.fail_at && !board.absent;
}

static int end_call(bool works, struct error *error)
{
	if (board.after_call)
		board.after_call();
	pthread_mutex_unlock(&lock);
	return works ? 0 : error_set(error, -EIO, "the fake board failed");
}

static size_t arriving(bool works, size_t size)
{
	return works ? size : board.fail_partly ? size / 2 : 0;
}

static int open_device(size_t size, void *device, struct error *error)
{
	bool works = begin_call();
	void *made = works ? calloc(1, size) : NULL;

	memcpy(device, &made, sizeof(made));
	board.open_devices += works;
	return end_call(works, error);
}

static void close_device(void *device)
{
	pthread_mutex_lock(&lock);
	board.open_devices -= device != NULL;
	pthread_mutex_unlock(&lock);
	free(device);
}

void delay(uint32_t usec)
{
	pthread_mutex_lock(&lock);
	board.waited += usec;
	trace("wait:%u ", usec);
	pthread_mutex_unlock(&lock);
}

uint64_t call_clock_now(void)
{
	uint64_t now;

	pthread_mutex_lock(&lock);
	now = board.clock;
	pthread_mutex_unlock(&lock);
	return now;
}

int spidev_open(const char *path, uint32_t speed, int mode, struct spidev **spidev,
                struct error *error)
{
	return open_device(sizeof(**spidev), spidev, error);
}

void spidev_close(struct spidev *spidev)
{
	close_device(spidev);
}

bool spidev_try_9_bits(struct spidev *spidev)
{
	return spidev->nine_bits = board.has_9_bits;
}

void spidev_set_speed(struct spidev *spidev, uint32_t speed)
{
}

size_t spidev_max_message(const struct spidev *spidev)
{
	return board.spi_max;
}

static void latch_word(unsigned word)
{
	emulator_write(board.emulator, word >> 8 & 1, &(uint8_t){word}, 1);
}

static void shift_in_words(const uint8_t *bytes, size_t size)
{
	unsigned word = 0;

	for (size_t bit = 0; bit < 8 * size; bit++) {
		word = word << 1 | (bytes[bit / 8] >> (7 - bit % 8) & 1);
		if (bit % 9 == 8)
			latch_word(word);
	}
}

int spidev_transfer(struct spidev *spidev, const void *send, void *receive, size_t size,
                    struct error *error)
{
	bool works = begin_call();
	size_t count = arriving(works, size);

	require(size > 0 && size <= board.spi_max, "an SPI message of the wrong size");
	if (spidev->nine_bits) {
		for (size_t i = 0; i < count / 2; i++)
			latch_word(((const uint16_t *)send)[i]);
	} else if (bus_type == BUS_SPI_3WIRE) {
		require(size % 9 == 0, "a transfer that ends within a word");
		shift_in_words(send, count);
	} else {
		emulator_write(board.emulator, board.levels[BUS_LINE_DC], send, count);
	}
	board.clock += board.times.call + (uint64_t)size * board.times.byte;
	trace("spi:");
	trace_bytes(send, size);
	return end_call(works, error);
}

int i2cdev_open(const char *path, int address, bool ignore_nak, struct i2cdev **i2cdev,
                struct error *error)
{
	return open_device(sizeof(**i2cdev), i2cdev, error);
}

void i2cdev_close(struct i2cdev *i2cdev)
{
	close_device(i2cdev);
}

size_t i2cdev_max_message(const struct i2cdev *i2cdev)
{
	return board.i2c_max;
}

int i2cdev_write(struct i2cdev *i2cdev, uint8_t first, const uint8_t *bytes, size_t size,
                 struct error *error)
{
	bool works = begin_call();

	require(size > 0 && size < board.i2c_max, "an I2C message of the wrong size");
	require(first == 0x00 || first == 0x40, "a wrong control byte");
	emulator_write(board.emulator, first, bytes, arriving(works, size));
	board.clock += board.times.call + (9 * size + 20) * (uint64_t)board.times.byte / 9;
	trace("i2c:%02x", first);
	trace_bytes(bytes, size);
	return end_call(works, error);
}

int gpio_chip_open(const char *path, struct gpio_chip **chip)
{
	return open_device(sizeof(**chip), chip, NULL);
}

void gpio_chip_close(struct gpio_chip *chip)
{
	for (size_t i = 0; chip && i < chip->count; i++)
		held[chip->offsets[i]] = false;
	close_device(chip);
}

const char *gpio_chip_label(const struct gpio_chip *chip)
{
	return "fake";
}

unsigned gpio_chip_line_count(const struct gpio_chip *chip)
{
	return BUS_LINE_COUNT;
}

struct gpio_line_info gpio_chip_line_info(struct gpio_chip *chip, unsigned offset)
{
	return (struct gpio_line_info){.holder = "someone", .held = held[offset]};
}

static void strobe(const bool *was, const bool *now)
{
	enum bus_line line = bus_type == BUS_8080 ? BUS_LINE_WR : BUS_LINE_ENABLE;
	bool latching_level = bus_type == BUS_8080;
	uint8_t byte = 0;

	if (was[line] == now[line] || now[BUS_LINE_CS])
		return;
	require(was[BUS_LINE_DC] == now[BUS_LINE_DC] && !was[BUS_LINE_CS],
	        "D/C or /CS moves with the strobe");
	require(bus_type == BUS_8080 ? now[BUS_LINE_RD] || !held[BUS_LINE_RD] : !now[BUS_LINE_RW],
	        "a read cycle");
	if (now[line] != latching_level)
		return;
	require(memcmp(was + BUS_LINE_D0, now + BUS_LINE_D0, BUS_DATA_LINES) == 0,
	        "data moves with the latching edge");
	for (int i = 0; i < BUS_DATA_LINES; i++)
		byte |= now[BUS_LINE_D0 + i] << i;
	emulator_write(board.emulator, now[BUS_LINE_DC], &byte, 1);
	trace("%c:%02x ", now[BUS_LINE_DC] ? 'd' : 'c', byte);
}

int gpio_chip_set(struct gpio_chip *chip, const int *levels)
{
	static const char *const names[] = {"dc", "reset", "power"};
	bool works = begin_call(), was[BUS_LINE_COUNT];
	bool parallel = bus_type == BUS_8080 || bus_type == BUS_6800;

	memcpy(was, board.levels, sizeof(was));
	for (size_t i = 0; works && i < chip->count; i++) {
		unsigned line = chip->offsets[i];

		board.levels[line] = levels[i];
		if (line < ARRAY_SIZE(names) && !(parallel && line == BUS_LINE_DC))
			trace("%s=%d ", names[line], levels[i]);
	}
	if (!board.levels[BUS_LINE_RESET])
		emulator_reset(board.emulator);
	if (parallel)
		strobe(was, board.levels);
	board.clock += board.times.gpio;
	return end_call(works, NULL);
}

int gpio_chip_request(struct gpio_chip *chip, const unsigned *offsets, const int *levels,
                      size_t count, const char *consumer)
{
	bool works = begin_call();

	for (size_t i = 0; works && i < count; i++) {
		chip->offsets[chip->count++] = offsets[i];
		held[offsets[i]] = true;
		board.levels[offsets[i]] = levels[i];
	}
	return end_call(works, NULL);
}

void gpio_chip_pull(struct gpio_chip *chip, const unsigned *offsets, bool up)
{
	end_call(begin_call(), NULL);
}
