#pragma once

/* What the emulated controllers have in common. A chip is a table of commands over one set of
 * registers; a module is a chip and the way its glass is bonded to the chip's pins. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/macros.h"

#define CHIP_MAX_ARGUMENTS 63
#define CHIP_MAX_LEVELS 64

struct emulator;

enum chip_increment {
	INCREMENT_HORIZONTAL,
	INCREMENT_VERTICAL,
	INCREMENT_IN_PAGE,     /* wraps to the start of the same page */
	INCREMENT_TO_PAGE_END, /* drops what does not fit in the page */
};

enum chip_mode {
	MODE_RAM,
	MODE_ALL_ON,
	MODE_ALL_OFF,
};

/* One axis of the write window. */
struct chip_range {
	int first, last, at;
	bool unknown; /* a drawing command may have moved it */
};

/* The order in which lines leave the chip: alternately on its two sides, and with those swapped. */
struct chip_pin_order {
	bool split, swap;
};

struct lcd_registers {
	uint8_t access, access_flips; /* MADCTL, and the bits that a vendor's register reverses */
	bool inversion, inversion_flipped;
	int pixel_bits; /* on the wire */
	uint32_t shifter;
};

struct chip_registers {
	struct chip_range column, row;
	enum chip_increment increment;
	int wire_bytes; /* that make up one RAM cell */

	bool mirror_on_write, mirror_columns, swap_nibbles, swap_colors, flip_rows, dual_com;
	struct chip_pin_order com_order, segment_order;
	int rows_driven, start_line, offset;
	bool partial;
	int partial_first, partial_last;

	bool internal_reference, gpio_high;
	bool on, dimmed, supply_off, inverse;
	enum chip_mode mode;
	uint8_t contrast[3], dim_contrast[3]; /* colours A, B and C; the others use the first */
	int attenuation;                      /* sixteenths taken off the current */
	uint8_t pulse[CHIP_MAX_LEVELS], staged_pulse[CHIP_MAX_LEVELS];

	bool locked, guard_lifted, ram_open;
	bool fill, reverse_copy;
	struct lcd_registers lcd;
};

struct chip_command {
	uint8_t first, last; /* opcodes */
	uint8_t arguments;
	/* NULL if the command changes nothing that is modelled. bytes[0] is the opcode. */
	void (*run)(struct emulator *emulator, const uint8_t *bytes);
	bool guarded;  /* ignored until the lock command lifts the guard */
	uint8_t spare; /* further arguments that it may have, which change nothing */
};

#define WAIT_RESET 256 /* the reset pin, as an opcode */
#define WAIT_ANY 257

/* The least time from one command to another. */
struct chip_wait {
	int after, before, msec;
};

struct chip {
	const char *name;
	const struct chip_command
		*commands[3];          /* searched in order; each ends with END_OF_COMMANDS */
	bool arguments_as_data;        /* these chips also need a command before pixels */
	int columns, rows, cell_bytes; /* RAM, as it is addressed */
	int segments, commons;
	bool flips_all_commons; /* and not only those that the multiplex ratio drives */
	int depth;              /* bits a pixel */
	int pulse_step;         /* of the built-in grey table */
	int max_pulse;
	struct chip_registers
		reset; /* but for the window, the multiplex ratio and the grey table */
	/* The cell's value for one segment of one line: a level, or five, six and five bits. */
	unsigned (*sample)(const struct emulator *emulator, int line, int segment);
	/* Only the LCDs have these. */
	void (*write_pixels)(struct emulator *emulator, const uint8_t *bytes, size_t count);
	const struct chip_wait *waits; /* up to a row of zeros */
};

#define END_OF_COMMANDS                                                                            \
	{                                                                                          \
		.first = 1, .last = 0                                                              \
	}

struct emulated_module {
	const char *name;
	const struct chip *chip;
	int width, height;
	/* The pins behind the top left pixel, and the step to the next pixel's. */
	int first_segment, segment_step, first_common, common_step;
	struct chip_pin_order com_order, segment_order;
	bool dual_com;
	bool transposed;            /* commons run across the glass, segments down */
	bool no_reference_resistor; /* so it is very dim on the external reference */
	bool gpio_enables_supply;   /* the chip's GPIO pin switches the board's converter */
	bool bgr, inverted;         /* LCD glass with red and blue exchanged; that needs INVON */
};

struct emulator {
	const struct emulated_module *module; /* `fitted`, once its glass has been replaced */
	struct emulated_module fitted;
	const struct chip *chip;
	struct chip_registers registers;

	const struct chip_command *command; /* waiting for arguments */
	uint8_t bytes[1 + CHIP_MAX_ARGUMENTS];
	int received, spare;
	uint8_t cell[3];
	int cell_received;

	uint64_t now, last_seen[WAIT_RESET + 1]; /* by opcode; 0 if not known */
	uint32_t noise;
	bool complained;
	char complaint[160];
	uint8_t ram[];
};

/* modules.c; NULL for an unknown name. */
const struct emulated_module *module_find(const char *name);

/* ram.c: pixel data into RAM. */
void chip_write_ram(struct emulator *emulator, const uint8_t *bytes, size_t count);

static inline size_t chip_cell_offset(const struct chip *chip, int row, int column)
{
	return (size_t)(row * chip->columns + column) * chip->cell_bytes;
}

/* complaint.c: records the first thing that a real chip would not accept. */
PRINTF_LIKE(2, 3) void chip_complain(struct emulator *emulator, const char *format, ...);

/* Complains unless low <= value <= high. */
bool chip_check(struct emulator *emulator, const char *what, int value, int low, int high);
