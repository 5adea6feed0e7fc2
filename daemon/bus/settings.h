#pragma once

#include <stdbool.h>
#include <stdint.h>

#define BUS_PATH_SIZE 256
#define BUS_LINE_SIZE 96
#define BUS_DATA_LINES 8

enum bus_type {
	BUS_VIRTUAL,
	BUS_SPI,
	BUS_SPI_3WIRE,
	BUS_I2C,
	BUS_8080,
	BUS_6800,
	BUS_FRAMEBUFFER, /* the kernel has the bus */
	BUS_TYPE_COUNT,
};

enum bus_line {
	BUS_LINE_DC,
	BUS_LINE_RESET,
	BUS_LINE_POWER,
	BUS_LINE_CS,
	BUS_LINE_WR,
	BUS_LINE_RD,
	BUS_LINE_ENABLE,
	BUS_LINE_RW,
	BUS_LINE_D0, /* and the seven after it */
	BUS_LINE_COUNT = BUS_LINE_D0 + BUS_DATA_LINES,
};

struct bus_settings {
	enum bus_type type;
	char device[BUS_PATH_SIZE];
	/* In Hz; 0 for the rated clock. I2C's is the kernel's to set, and only guides the planner.
	 */
	uint32_t speed;
	int spi_mode;     /* 0 or 3 */
	int address;      /* I2C */
	int message_size; /* I2C: bytes in a message, control byte included; 0 for the default */
	bool ignore_nak;
	/* A line name, CHIP-LABEL:OFFSET or /dev/gpiochipN:OFFSET; empty if not wired. */
	char lines[BUS_LINE_COUNT][BUS_LINE_SIZE];
	/* A line as above, pwm:CHIP:CHANNEL or a backlight's folder; empty if there is none. */
	char backlight[BUS_PATH_SIZE];
};

/* As in a panel file: "spi-3wire". */
static inline const char *bus_type_name(enum bus_type type)
{
	static const char *const names[] = {"virtual", "spi",  "spi-3wire",  "i2c",
	                                    "8080",    "6800", "framebuffer"};

	return names[type];
}
