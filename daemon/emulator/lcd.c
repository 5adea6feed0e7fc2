/* The LCD controllers, which share the commands of MIPI DCS. A line is a row of RAM, and a cell
 * keeps five bits of red, six of green and five of blue. */

#include <string.h>

#include "emulator/chips.h"
#include "emulator/commands.h"
#include "emulator/emulator.h"

#define MY 0x80
#define MX 0x40
#define MV 0x20
#define BGR 0x08

static int word(const uint8_t *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

static void derive_colors(struct chip_registers *registers)
{
	registers->swap_colors = !((registers->lcd.access ^ registers->lcd.access_flips) & BGR);
	registers->inverse = registers->lcd.inversion != registers->lcd.inversion_flipped;
}

static void set_access(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.lcd.access = bytes[1];
	derive_colors(&emulator->registers);
}

static void set_inversion(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.lcd.inversion = bytes[0] & 1;
	derive_colors(&emulator->registers);
}

static void set_format(struct emulator *emulator, const uint8_t *bytes)
{
	int format = bytes[1] & 7;

	if (format == 5 || format == 6 || (format == 3 && emulator->chip != &chip_ili9341))
		emulator->registers.lcd.pixel_bits = format == 3 ? 12 : format == 5 ? 16 : 24;
	else
		chip_complain(emulator, "there is no pixel format %02X", bytes[1]);
}

static void reset_by_command(struct emulator *emulator, const uint8_t *bytes)
{
	struct chip_registers *registers = &emulator->registers;
	struct lcd_registers before = registers->lcd;

	emulator_reset(emulator);
	registers->lcd.access = before.access;
	registers->lcd.pixel_bits = before.pixel_bits;
	derive_colors(registers);
	if (before.access & MV) {
		registers->column.last = emulator->chip->rows - 1;
		registers->row.last = emulator->chip->columns - 1;
	}
}

static void set_sleep(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.supply_off = bytes[0] == 0x10;
}

static void set_display(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.on = bytes[0] & 1;
}

/* The end may be past the RAM; pixels for there are dropped. */
static void set_window(struct emulator *emulator, const uint8_t *bytes)
{
	struct chip_registers *registers = &emulator->registers;
	int first = word(bytes + 1), last = word(bytes + 3);

	if (chip_check(emulator, "end", last, first, UINT16_MAX))
		*(bytes[0] == 0x2a ? &registers->column : &registers->row) =
			(struct chip_range){.first = first, .last = last, .at = first};
}

static void start_writing(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.column.at = emulator->registers.column.first;
	emulator->registers.row.at = emulator->registers.row.first;
	emulator->registers.ram_open = true;
}

/* Scrolling is emulated over the whole RAM only, and partial and idle mode not at all. */
static void set_scrolling(struct emulator *emulator, const uint8_t *bytes)
{
	int rows = emulator->chip->rows;

	if (bytes[0] == 0x13)
		emulator->registers.start_line = 0;
	else if (bytes[0] == 0x37 && chip_check(emulator, "row", word(bytes + 1), 0, rows - 1))
		emulator->registers.start_line = word(bytes + 1);
	else if (bytes[0] != 0x33 || word(bytes + 1) || word(bytes + 3) != rows || word(bytes + 5))
		chip_complain(emulator, "the mode of command %02X is not emulated", bytes[0]);
}

/* Each bit that differs from the reset value reverses a setting. */
static void set_st7789_reversals(struct emulator *emulator, const uint8_t *bytes)
{
	struct chip_registers *registers = &emulator->registers;
	int bits = bytes[1] ^ 0x2c;

	registers->lcd.access_flips = (bits & 0x40 ? MY : 0) | (bits & 0x20 ? BGR : 0) |
	                              (bits & 0x08 ? MX : 0) | (bits & 0x02 ? MV : 0);
	registers->lcd.inversion_flipped = bits & 0x10;
	registers->flip_rows = bits & 0x01;
	derive_colors(registers);
}

static void set_ili9341_function(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.lcd.inversion_flipped = !(bytes[2] & 0x80);
	emulator->registers.flip_rows = bytes[2] & 0x40;
	emulator->registers.mirror_columns = bytes[2] & 0x20;
	derive_colors(&emulator->registers);
}

/* MX and MY mirror the whole RAM, whichever address MV makes each of them. */
static void store_pixel(struct emulator *emulator, unsigned value)
{
	const struct chip *chip = emulator->chip;
	struct chip_range *x = &emulator->registers.column, *y = &emulator->registers.row;
	int access = emulator->registers.lcd.access ^ emulator->registers.lcd.access_flips;
	int column = access & MV ? y->at : x->at, row = access & MV ? x->at : y->at;

	if (column < chip->columns && row < chip->rows)
		memcpy(emulator->ram +
		               chip_cell_offset(chip, access & MY ? chip->rows - 1 - row : row,
		                                access & MX ? chip->columns - 1 - column : column),
		       (uint8_t[]){value >> 8, value}, 2);
	else
		chip_complain(emulator, "a pixel for %d, %d is outside the RAM", x->at, y->at);
	if (x->at++ == x->last) {
		x->at = x->first;
		y->at = y->at == y->last ? y->first : y->at + 1;
	}
}

static void write_pixels(struct emulator *emulator, const uint8_t *bytes, size_t count)
{
	struct lcd_registers *lcd = &emulator->registers.lcd;

	while (count--) {
		lcd->shifter = lcd->shifter << 8 | *bytes++;
		emulator->cell_received += 8; /* here it counts bits */
		if (emulator->cell_received < lcd->pixel_bits)
			continue;
		emulator->cell_received -= lcd->pixel_bits;

		unsigned v = lcd->shifter >> emulator->cell_received;
		if (lcd->pixel_bits == 24)
			v = (v >> 8 & 0xf800) | (v >> 5 & 0x07e0) | (v >> 3 & 0x1f);
		else if (lcd->pixel_bits == 12)
			v = (v >> 8 & 15) * 17 >> 3 << 11 | (v >> 4 & 15) * 17 >> 2 << 5 |
			    (v & 15) * 17 >> 3;
		store_pixel(emulator, v);
	}
}

static const struct chip_command dcs_commands[] = {
	{0x00, 0x00, 0}, /* no operation */
	{0x01, 0x01, 0, reset_by_command},
	{0x10, 0x11, 0, set_sleep},
	{0x12, 0x13, 0, set_scrolling},
	{0x20, 0x21, 0, set_inversion},
	{0x26, 0x26, 1}, /* gamma curve */
	{0x28, 0x29, 0, set_display},
	{0x2a, 0x2b, 4, set_window},
	{0x2c, 0x2c, 0, start_writing},
	{0x30, 0x30, 4}, /* partial area */
	{0x34, 0x34, 0}, /* tearing signal */
	{0x35, 0x35, 1},
	{0x36, 0x36, 1, set_access},
	{0x38, 0x38, 0}, /* idle mode */
	{0x39, 0x39, 0, set_scrolling},
	{0x3a, 0x3a, 1, set_format},
	END_OF_COMMANDS,
};

static const struct chip_command later_commands[] = {
	{0x33, 0x33, 6, set_scrolling},
	{0x37, 0x37, 2, set_scrolling},
	{0x3c, 0x3c, 0, chip_open_ram},
	{0x44, 0x44, 2}, /* tearing line */
	{0x51, 0x51, 1}, /* brightness, on a pin that modules leave open */
	{0x53, 0x53, 1},
	{0x55, 0x55, 1},
	END_OF_COMMANDS,
};

/* Voltages, timing and gamma. Their lengths vary with the chip's revision, so a row has only the
 * longest of its commands. */
static const struct chip_command st7789_commands[] = {
	{0xc0, 0xc0, 1, set_st7789_reversals},
	{0xb0, 0xd2, .spare = 5},
	{0xe0, 0xe1, 14},
	{0xe4, 0xe9, .spare = 3},
	END_OF_COMMANDS,
};

static const struct chip_command st7735_commands[] = {
	{0xb1, 0xb6, .spare = 6}, {0xc0, 0xc7, .spare = 3}, {0xe0, 0xe1, 16},
	{0xf0, 0xff, .spare = 3}, END_OF_COMMANDS,
};

static const struct chip_command ili9341_commands[] = {
	{0xb6, 0xb6, 2, set_ili9341_function, .spare = 2},
	{0xb0, 0xcf, .spare = 5},
	{0xe0, 0xe1, 15},
	{0xe8, 0xf7, .spare = 4},
	END_OF_COMMANDS,
};

static const struct chip_wait st7789_waits[] = {
	{WAIT_RESET, WAIT_ANY, 5}, {WAIT_RESET, 0x11, 120}, {0x01, WAIT_ANY, 5}, {0x01, 0x11, 120},
	{0x10, WAIT_ANY, 5},       {0x11, WAIT_ANY, 5},     {0x11, 0x10, 120},   {0},
};

static const struct chip_wait ili9341_waits[] = {
	{WAIT_RESET, WAIT_ANY, 5}, {WAIT_RESET, 0x11, 120}, {0x01, WAIT_ANY, 5},
	{0x01, 0x11, 120},         {0x10, WAIT_ANY, 5},     {0x11, WAIT_ANY, 5},
	{0x11, 0x10, 120},         {0x10, 0x11, 120},       {0},
};

static const struct chip_wait st7735_waits[] = {
	{WAIT_RESET, WAIT_ANY, 5},
	{WAIT_RESET, 0x11, 120},
	{0x01, WAIT_ANY, 120},
	{0x10, WAIT_ANY, 120},
	{0x11, WAIT_ANY, 120},
	{0x29, 0x28, 120},
	{0},
};

#define LCD(title, width, height, wait_table, ...)                                                 \
	{                                                                                          \
		.name = (title), .commands = {dcs_commands, __VA_ARGS__}, .waits = (wait_table),   \
		.arguments_as_data = true, .columns = (width), .rows = (height), .cell_bytes = 2,  \
		.segments = (width), .commons = (height), .depth = 16,                             \
		.reset = {.supply_off = true, .swap_colors = true, .lcd.pixel_bits = 24},          \
		.sample = chip_sample_color, .write_pixels = write_pixels                          \
	}

const struct chip chip_st7789 =
			  LCD("ST7789", 240, 320, st7789_waits, later_commands, st7789_commands),
		  chip_ili9341 =
			  LCD("ILI9341", 240, 320, ili9341_waits, later_commands, ili9341_commands),
		  /* Straps choose the size of its RAM. */
	chip_st7735_128x160 = LCD("ST7735", 128, 160, st7735_waits, st7735_commands),
		  chip_st7735_132x132 = LCD("ST7735", 132, 132, st7735_waits, st7735_commands),
		  chip_st7735_132x162 = LCD("ST7735", 132, 162, st7735_waits, st7735_commands);
