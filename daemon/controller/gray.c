/* The controllers with sixteen greys. */

#include "controller/driver.h"

enum {
	SET_COLUMNS = 0x15,
	SET_ROWS = 0x75,
	SET_CONTRAST = 0x81,
	SHOW_NORMAL = 0xa4,
	SHOW_INVERSE = 0xa7,
	SET_LOCK = 0xfd,
	UNLOCKED = 0x12,

	SSD1322_WRITE_RAM = 0x5c,
	SSD1322_SET_START_LINE = 0xa1,
	SSD1322_SHOW_NORMAL = 0xa6,
	SSD1322_SET_CONTRAST = 0xc1,
	SSD1322_SET_MASTER_CURRENT = 0xc7,
};

static void set_contrast(struct driver *driver, int contrast)
{
	DRIVER_SEND(driver, SET_CONTRAST, contrast);
}

static void ssd1322_set_contrast(struct driver *driver, int contrast)
{
	DRIVER_SEND(driver, SSD1322_SET_CONTRAST, contrast);
}

#define GRAY                                                                                       \
	.unlock = COMMANDS(COMMAND(SET_LOCK, UNLOCKED)), .address = driver_address_ranges,         \
	.set_columns = SET_COLUMNS, .set_rows = SET_ROWS, .show_inverse = SHOW_INVERSE

const struct controller ssd1322 = {
	GRAY,
	.name = "SSD1322",
	.spi_speed = 10000000,
	.columns = 120,
	.rows = 128,
	.cell_bytes = 2,
	.arguments_are_data = true,
	.supply_wait = 300000,
	.set_contrast = ssd1322_set_contrast,
	.write_ram = SSD1322_WRITE_RAM,
	.show_normal = SSD1322_SHOW_NORMAL,
	.set_master_current = SSD1322_SET_MASTER_CURRENT,
	.set_start_line = SSD1322_SET_START_LINE,
	.gray = {.entries = 15, .levels = 15, .white = 112, .most = 180, .needs_enabling = true},
};

const struct controller ssd1327 = {
	GRAY,
	.name = "SSD1327",
	.spi_speed = 6250000,
	.columns = 64,
	.rows = 128,
	.cell_bytes = 1,
	.set_contrast = set_contrast,
	.show_normal = SHOW_NORMAL,
	.gray = {.entries = 15, .levels = 15, .white = 28, .most = 63},
};

const struct controller ssd1362 = {
	GRAY,
	.name = "SSD1362",
	.spi_speed = 10000000,
	.columns = 128,
	.rows = 64,
	.cell_bytes = 1,
	.set_contrast = set_contrast,
	.show_normal = SHOW_NORMAL,
	.gray = {.entries = 15, .levels = 15, .white = 180, .most = 255},
};
