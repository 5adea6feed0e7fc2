/* The LCD controllers, which share the MIPI display commands. The backlight is not theirs, so they
 * have no contrast. */

#include "bus/bus.h"
#include "controller/driver.h"

enum {
	SOFT_RESET = 0x01,
	SLEEP_IN = 0x10,
	SLEEP_OUT = 0x11,
	INVERSION_OFF = 0x20,
	INVERSION_ON = 0x21,
	DISPLAY_OFF = 0x28,
	DISPLAY_ON = 0x29,
	SET_COLUMNS = 0x2a,
	SET_ROWS = 0x2b,
	WRITE_RAM = 0x2c,
};

/* The least time between any two of a reset, sleep in and sleep out. On the ST7735 it also lies
 * between display on and off. */
#define SETTLE_USEC 120000

/* The datasheets ask for 5 ms after sleep out, and drivers in use wait 10. */
#define WAKE_USEC 10000

/* Display on takes effect with the next scan. */
#define SCAN_USEC 20000

static void wake(struct driver *driver)
{
	DRIVER_SEND(driver, SLEEP_OUT);
	batch_wait(driver->batch, driver->module->controller->wake_wait);
}

/* Some boards stay black after a soft reset, so it is kept for those that have no other. */
static void start(struct driver *driver, bool has_reset_line)
{
	DRIVER_SEND(driver, has_reset_line ? DISPLAY_OFF : SOFT_RESET);
	batch_wait(driver->batch, SETTLE_USEC - (has_reset_line ? BUS_RESET_WAIT_USEC : 0));
	driver->awake = false;
}

static void switch_off(struct driver *driver)
{
	if (!driver->awake) {
		DRIVER_SEND(driver, DISPLAY_OFF);
		return;
	}
	/* It may only just have been switched on, and may be again at once. */
	DRIVER_SEND(driver, LCD_NO_OPERATION);
	batch_wait(driver->batch, SETTLE_USEC);
	DRIVER_SEND(driver, DISPLAY_OFF);
	DRIVER_SEND(driver, SLEEP_IN);
	batch_wait(driver->batch, SETTLE_USEC);
	driver->awake = false;
}

/* After sleep the glass is blank, which may mean white, until the chip has settled. The backlight
 * must not come on before that. */
static void set_lit(struct driver *driver, bool lit)
{
	if (!lit) {
		switch_off(driver);
		return;
	}
	DRIVER_SEND(driver, DISPLAY_ON);
	if (!driver->awake)
		batch_wait(driver->batch,
		           SETTLE_USEC - driver->module->controller->wake_wait + SCAN_USEC);
	driver->awake = true;
}

static void send_range(struct driver *driver, uint8_t opcode, int first, int count)
{
	int last = first + count - 1;

	DRIVER_SEND(driver, opcode, first >> 8, first & 0xff, last >> 8, last & 0xff);
}

/* Every window starts a new write, so a lost byte spoils only one. */
static void address(struct driver *driver, struct oled_rect window)
{
	if (window.x != driver->window.x || window.width != driver->window.width)
		send_range(driver, SET_COLUMNS, driver->tuning.first_column + window.x,
		           window.width);
	if (window.y != driver->window.y || window.height != driver->window.height)
		send_range(driver, SET_ROWS, driver->tuning.first_row + window.y, window.height);
	DRIVER_SEND(driver, WRITE_RAM);
}

#define LCD                                                                                        \
	.lcd = true, .cell_bytes = 2, .arguments_are_data = true, .command_speed = 10000000,       \
	.address = address, .set_lit = set_lit, .start = start, .wake = wake,                      \
	.show_normal = INVERSION_OFF, .show_inverse = INVERSION_ON

const struct controller st7789 = {
	LCD,
	.name = "ST7789",
	.spi_speed = 62500000,
	.usual_speed = 40000000,
	.columns = 240,
	.rows = 320,
	.wake_wait = WAKE_USEC,
};

const struct controller st7735 = {
	LCD,
	.name = "ST7735",
	.spi_speed = 15000000,
	.columns = 132, /* or less, by the module's straps */
	.rows = 162,
	.wake_wait = SETTLE_USEC,
};

const struct controller ili9341 = {
	LCD,
	.name = "ILI9341",
	.spi_speed = 10000000,
	.usual_speed = 32000000, /* its modules are commonly run at 40 MHz */
	.columns = 240,
	.rows = 320,
	.wake_wait = WAKE_USEC,
};
