/* The one-bit chips, whose RAM is pages of bytes that each hold eight pixels. */

#include "emulator/chips.h"
#include "emulator/commands.h"

static void set_page(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.row.at = bytes[0] & 0x0f;
}

static void set_addressing(struct emulator *emulator, const uint8_t *bytes)
{
	static const enum chip_increment modes[] = {INCREMENT_HORIZONTAL, INCREMENT_VERTICAL,
	                                            INCREMENT_IN_PAGE};

	if (chip_check(emulator, "addressing mode", bytes[1] & 3, 0, 2))
		emulator->registers.increment = modes[bytes[1] & 3];
}

static void set_sh1107_addressing(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.increment = bytes[0] & 1 ? INCREMENT_VERTICAL : INCREMENT_IN_PAGE;
}

static void set_window(struct emulator *emulator, const uint8_t *bytes)
{
	if (emulator->registers.increment == INCREMENT_IN_PAGE)
		chip_complain(emulator, "command %02X in page addressing mode", bytes[0]);
	else if (bytes[0] == 0x21)
		chip_set_columns(emulator, bytes);
	else
		chip_set_rows(emulator, bytes);
}

/* On the Solomon chips the segment remap leaves what is already in RAM where it is. */
static void set_write_remap(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.mirror_on_write = bytes[0] & 1;
}

static void set_com_pins(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.com_order =
		(struct chip_pin_order){.split = bytes[1] & 0x10, .swap = bytes[1] & 0x20};
}

static void set_segment_pins(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.segment_order =
		(struct chip_pin_order){.split = bytes[1] & 0x10, .swap = bytes[1] & 0x20};
}

static void set_dim_contrast(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.dim_contrast[0] = bytes[2];
}

static void set_charge_pump(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.supply_off = !(bytes[1] & 4);
}

static void set_converter(struct emulator *emulator, const uint8_t *bytes)
{
	chip_check_off(emulator, bytes);
	emulator->registers.supply_off = !(bytes[1] & 1);
}

static void check_external_supply(struct emulator *emulator, const uint8_t *bytes)
{
	if (bytes[1] != 0x8e)
		chip_complain(emulator, "command AD takes 8E, not %02X", bytes[1]);
}

static unsigned sample_page(const struct emulator *emulator, int line, int segment)
{
	if (emulator->registers.mirror_columns)
		segment = emulator->chip->segments - 1 - segment;
	return emulator->ram[chip_cell_offset(emulator->chip, line / 8, segment)] >> line % 8 & 1;
}

/* The SH1107's columns are its commons, and its pages run along the segments. */
static unsigned sample_sh1107(const struct emulator *emulator, int line, int segment)
{
	if (emulator->registers.mirror_columns)
		segment = emulator->chip->segments - 1 - segment;
	return emulator->ram[chip_cell_offset(emulator->chip, segment / 8, line)] >> segment % 8 &
	       1;
}

static const struct chip_command family_commands[] = {
	{0x00, 0x1f, 0, chip_set_column_nibble},
	{0x81, 0x81, 1, chip_set_contrast},
	{0xa0, 0xa1, 0, chip_set_segment_remap},
	{0xa4, 0xa5, 0, chip_set_all_on},
	{0xa6, 0xa7, 0, chip_set_inverse},
	{0xa8, 0xa8, 1, chip_set_multiplex},
	{0xae, 0xaf, 0, chip_set_power},
	{0xb0, 0xb7, 0, set_page},
	{0xc0, 0xcf, 0, chip_set_scan_direction},
	{0xd3, 0xd3, 1, chip_set_offset},
	{0xd5, 0xd5, 1}, /* clock */
	{0xd9, 0xd9, 1}, /* precharge */
	{0xdb, 0xdb, 1}, /* VCOMH */
	{0xe3, 0xe3, 0}, /* no operation */
	END_OF_COMMANDS,
};

static const struct chip_command solomon_commands[] = {
	{0x20, 0x20, 1, set_addressing},
	{0x21, 0x22, 2, set_window},
	{0x2e, 0x2f, 0}, /* scrolling off and on */
	{0x40, 0x7f, 0, chip_set_short_start_line},
	{0xa0, 0xa1, 0, set_write_remap},
	{0xa3, 0xa3, 2}, /* scrolling area */
	{0xda, 0xda, 1, set_com_pins},
	END_OF_COMMANDS,
};

static const struct chip_command ssd1305_commands[] = {
	{0x26, 0x27, 4}, /* scrolling */
	{0x29, 0x2a, 5},
	{0x82, 0x82, 1}, /* area colour: brightness, pulse widths and banks */
	{0x91, 0x93, 4},
	{0xab, 0xab, 3, set_dim_contrast},
	{0xac, 0xac, 0, chip_set_power},
	{0xad, 0xad, 1, check_external_supply},
	{0xd8, 0xd8, 1}, /* area colour and low power */
	{0xe0, 0xe0, 0}, /* read-modify-write */
	{0xee, 0xee, 0},
	END_OF_COMMANDS,
};

static const struct chip_command ssd1306_commands[] = {
	{0x23, 0x23, 1}, /* fading */
	{0x26, 0x27, 6}, /* scrolling */
	{0x29, 0x2a, 5}, {0x8d, 0x8d, 1, set_charge_pump}, {0xad, 0xad, 1, chip_set_reference},
	{0xd6, 0xd6, 1}, /* zoom */
	END_OF_COMMANDS,
};

static const struct chip_command ssd1309_commands[] = {
	{0x26, 0x27, 7}, /* scrolling */
	{0x29, 0x2a, 7},
	{0x2c, 0x2d, 7},
	{0x8d, 0x8d, 0}, /* ignored; what follows it is a column command */
	{0xdc, 0xdc, 1}, /* GPIO */
	{0xfd, 0xfd, 1, chip_set_lock},
	END_OF_COMMANDS,
};

static const struct chip_command ssd1316_commands[] = {
	{0x8d, 0x8d, 1, set_charge_pump},
	{0xad, 0xad, 1, chip_set_reference},
	{0xb5, 0xb7, 0}, /* pages that it lacks */
	{0xda, 0xda, 1, set_segment_pins},
	END_OF_COMMANDS,
};

static const struct chip_command ch1115_commands[] = {
	{0x82, 0x82, 1}, /* current reference */
	{0xa2, 0xa3, 0}, /* segment pads */
	END_OF_COMMANDS,
};

static const struct chip_command sh1106_commands[] = {
	{0x30, 0x33, 0}, /* pump voltage */
	{0x40, 0x7f, 0, chip_set_short_start_line},
	{0x8d, 0x8d, 0}, /* ignored; what follows it is a column command */
	{0xad, 0xad, 1, set_converter},
	{0xda, 0xda, 1, set_com_pins},
	{0xe0, 0xe0, 0}, /* read-modify-write */
	{0xee, 0xee, 0},
	END_OF_COMMANDS,
};

static const struct chip_command sh1107_commands[] = {
	{0x20, 0x21, 0, set_sh1107_addressing},
	{0xad, 0xad, 1, chip_check_off}, /* converter: these modules bring their own */
	{0xb8, 0xbf, 0, set_page},
	{0xdc, 0xdc, 1, chip_set_start_line},
	{0xe0, 0xe0, 0}, /* read-modify-write */
	{0xee, 0xee, 0},
	END_OF_COMMANDS,
};

#define PAGED_CHIP(width, lines)                                                                   \
	.columns = (width), .rows = howmany(lines, 8), .cell_bytes = 1, .segments = (width),       \
	.commons = (lines), .depth = 1, .max_pulse = 1, .reset.pulse = {0, 1}

#define SOLOMON_CHIP(width, lines, own_commands)                                                   \
	PAGED_CHIP(width, lines), .commands = {own_commands, solomon_commands, family_commands},   \
				  .reset.increment = INCREMENT_IN_PAGE, .sample = sample_page

#define LIKE_SSD1306                                                                               \
	SOLOMON_CHIP(128, 64, ssd1306_commands),                                                   \
		.reset.com_order.split = true, .reset.contrast = {0x7f}, .reset.supply_off = true

#define LIKE_SH1106(width)                                                                         \
	PAGED_CHIP(width, 64), .reset.increment = INCREMENT_TO_PAGE_END,                           \
			       .reset.com_order.split = true, .reset.contrast = {0x80},            \
			       .sample = sample_page

const struct chip chip_ssd1305 = {
	.name = "SSD1305",
	SOLOMON_CHIP(132, 64, ssd1305_commands),
	.reset.com_order.split = true,
	.reset.contrast = {0x80},
};

const struct chip chip_ssd1306 = {.name = "SSD1306", LIKE_SSD1306};
const struct chip chip_ssd1315 = {.name = "SSD1315", LIKE_SSD1306};

const struct chip chip_ssd1309 = {
	.name = "SSD1309",
	SOLOMON_CHIP(128, 64, ssd1309_commands),
	.reset.com_order.split = true,
	.reset.contrast = {0x7f},
};

const struct chip chip_ssd1316 = {
	.name = "SSD1316",
	SOLOMON_CHIP(128, 39, ssd1316_commands),
	.reset.segment_order.split = true,
	.reset.contrast = {0x7f},
	.reset.supply_off = true,
};

const struct chip chip_sh1106 = {
	.name = "SH1106",
	.commands = {sh1106_commands, family_commands},
	LIKE_SH1106(132),
};

const struct chip chip_ch1115 = {
	.name = "CH1115",
	.commands = {ch1115_commands, sh1106_commands, family_commands},
	LIKE_SH1106(128),
};

const struct chip chip_sh1107 = {
	.name = "SH1107",
	.commands = {sh1107_commands, family_commands},
	PAGED_CHIP(128, 128),
	.reset.increment = INCREMENT_IN_PAGE,
	.reset.contrast = {0x80},
	.sample = sample_sh1107,
};
