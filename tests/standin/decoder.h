#pragma once

/* Turns the lines of a wire log into what a module's pins would latch. See README.md. */

#include <stdbool.h>

#include "emulator/emulator.h"

#define DECODER_NOT_WIRED (-1)
#define DECODER_MAX_LINES 1000

enum decoder_bus {
	DECODER_SPI,
	DECODER_SPI_3WIRE,
	DECODER_I2C,
	DECODER_8080,
	DECODER_6800,
};

enum decoder_pin {
	PIN_DC,
	PIN_RESET,
	PIN_POWER,
	PIN_BACKLIGHT,
	PIN_CS,
	PIN_STROBE,    /* /WR or E */
	PIN_DIRECTION, /* /RD or R/W */
	PIN_D0,
	PIN_COUNT = PIN_D0 + 8,
};

struct wire_decoder {
	struct emulator *emulator;
	enum decoder_bus bus;
	int device; /* the SPI device or I2C address */
	int pins[PIN_COUNT];
	bool no_cs; /* the module's /CS is tied low, so it counts every edge of the clock */

	int mode;
	bool clock_high, out_of_step;

	signed char levels[DECODER_MAX_LINES]; /* -1 while nothing drives the line */
	const char *complaint;
};

/* Wired as in the captures: SPI device 0 or address 0x3c, D/C on line 24 and /RES on 25. */
void decoder_init(struct wire_decoder *decoder, struct emulator *emulator, enum decoder_bus bus);

/* Takes one line, which it overwrites. Returns true if the chip may have noticed. */
bool decoder_feed(struct wire_decoder *decoder, char *line);

/* False if a backlight is wired, and its line is not high. */
bool decoder_is_backlit(const struct wire_decoder *decoder);

/* The first fault of the wire or of the bytes since the last call, or NULL. */
const char *decoder_take_complaint(struct wire_decoder *decoder);
