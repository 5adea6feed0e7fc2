/* The SSD1325, SSD1327 and SSD1362: sixteen greys, and two segments to a column. */

#include "emulator/chips.h"
#include "emulator/commands.h"

static void set_remap(struct emulator *emulator, const uint8_t *bytes)
{
	struct chip_registers *registers = &emulator->registers;

	registers->mirror_columns = bytes[1] & 0x01;
	registers->swap_nibbles = bytes[1] & 0x02;
	registers->increment = bytes[1] & 0x04 ? INCREMENT_VERTICAL : INCREMENT_HORIZONTAL;
	registers->flip_rows = bytes[1] & 0x10;
}

static void set_ssd1327_remap(struct emulator *emulator, const uint8_t *bytes)
{
	set_remap(emulator, bytes);
	emulator->registers.com_order.split = bytes[1] & 0x40;
}

static void set_ssd1325_contrast(struct emulator *emulator, const uint8_t *bytes)
{
	if (chip_check(emulator, "contrast", bytes[1], 0, 0x7f))
		emulator->registers.contrast[0] = 2 * bytes[1] + 1;
}

/* A quarter, a half or all of the current. */
static void set_current_range(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.attenuation = 16 - (4 << (bytes[0] - 0x84));
}

/* Three bits a level say how much longer its pulse is than the last; the first has a byte alone. */
static void set_ssd1325_gray_table(struct emulator *emulator, const uint8_t *bytes)
{
	uint8_t *pulse = emulator->registers.pulse;

	pulse[1] = bytes[1] & 7;
	for (int level = 2; level < 16; level++)
		pulse[level] = pulse[level - 1] + (bytes[1 + level / 2] >> level % 2 * 4 & 7);
}

static void set_gpio(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.gpio_high = (bytes[1] & 3) == 3;
}

static void set_ssd1362_remap(struct emulator *emulator, const uint8_t *bytes)
{
	set_remap(emulator, bytes);
	emulator->registers.segment_order =
		(struct chip_pin_order){.split = bytes[1] & 0x40, .swap = bytes[1] & 0x80};
}

/* A column is one byte. Mirroring reverses the columns, but not the two segments within one. */
static unsigned sample_pair(const struct emulator *emulator, int line, int segment)
{
	const struct chip_registers *registers = &emulator->registers;
	int column = segment / 2;

	if (registers->mirror_columns)
		column = emulator->chip->columns - 1 - column;

	uint8_t byte = emulator->ram[chip_cell_offset(emulator->chip, line, column)];
	return segment % 2 != registers->swap_nibbles ? byte >> 4 : byte & 0x0f;
}

const struct chip_command chip_gray_commands[] = {
	{0x15, 0x15, 2, chip_set_columns},
	{0x75, 0x75, 2, chip_set_rows},
	{0xa1, 0xa1, 1, chip_set_start_line},
	{0xa2, 0xa2, 1, chip_set_offset},
	{0xab, 0xab, 1}, /* regulator */
	{0xae, 0xaf, 0, chip_set_power},
	{0xb1, 0xb1, 1}, /* phase lengths */
	{0xb5, 0xb6, 1}, /* GPIO, second precharge */
	{0xb9, 0xb9, 0, chip_set_linear_table},
	{0xbe, 0xbe, 1}, /* VCOMH */
	{0xfd, 0xfd, 1, chip_set_lock},
	END_OF_COMMANDS,
};

static const struct chip_command pair_commands[] = {
	{0x81, 0x81, 1, chip_set_contrast},
	{0xa4, 0xa7, 0, chip_set_mode_a4_normal},
	{0xa8, 0xa8, 1, chip_set_multiplex},
	{0xb3, 0xb3, 1}, /* clock */
	{0xb8, 0xb8, 15, chip_set_gray_table},
	{0xbc, 0xbc, 1}, /* precharge level */
	END_OF_COMMANDS,
};

static const struct chip_command ssd1325_commands[] = {
	{0x23, 0x23, 1}, /* drawing options */
	{0x81, 0x81, 1, set_ssd1325_contrast},
	{0x84, 0x86, 0, set_current_range},
	{0xa0, 0xa0, 1, set_ssd1327_remap},
	{0xad, 0xad, 1}, /* supply */
	{0xb0, 0xb0, 1}, /* precharge compensation */
	{0xb2, 0xb2, 1}, /* row period */
	{0xb4, 0xb4, 1}, /* compensation level */
	{0xb8, 0xb8, 8, set_ssd1325_gray_table},
	{0xbf, 0xbf, 1}, /* segment low voltage */
	{0xe3, 0xe3, 0}, /* no operation */
	END_OF_COMMANDS,
};

static const struct chip_command ssd1327_commands[] = {
	{0x26, 0x27, 7}, /* scrolling */
	{0x2e, 0x2f, 0},
	{0x84, 0x86, 0}, /* no operation */
	{0xa0, 0xa0, 1, set_ssd1327_remap},
	{0xb2, 0xb2, 0}, /* no operation */
	{0xb5, 0xb5, 1, set_gpio},
	{0xbb, 0xbb, 0},
	{0xd5, 0xd5, 1}, /* function selection B */
	END_OF_COMMANDS,
};

static const struct chip_command ssd1362_commands[] = {
	{0x23, 0x23, 1}, /* fading */
	{0xa0, 0xa0, 1, set_ssd1362_remap},
	{0xa3, 0xa3, 2}, /* scrolling area */
	{0xad, 0xad, 1, chip_set_reference},
	{0xbd, 0xbd, 1}, /* precharge capacitor */
	{0xe3, 0xe3, 0}, /* no operation */
	END_OF_COMMANDS,
};

#define PAIRED_CHIP(width, lines, own_commands)                                                    \
	.commands = {own_commands, pair_commands, chip_gray_commands}, .columns = (width) / 2,     \
	.rows = (lines), .cell_bytes = 1, .segments = (width), .commons = (lines), .depth = 4,     \
	.sample = sample_pair

const struct chip chip_ssd1327 = {
	.name = "SSD1327",
	PAIRED_CHIP(128, 128, ssd1327_commands),
	.pulse_step = 2,
	.max_pulse = 63,
	.reset.contrast = {0x7f},
};

const struct chip chip_ssd1362 = {
	.name = "SSD1362",
	PAIRED_CHIP(256, 64, ssd1362_commands),
	.pulse_step = 12,
	.max_pulse = 255,
	.reset.pulse = {0, 12},
	.reset.segment_order.split = true,
	.reset.contrast = {0x7f},
};

const struct chip chip_ssd1325 = {
	.name = "SSD1325",
	PAIRED_CHIP(128, 80, ssd1325_commands),
	.pulse_step = 2,
	.max_pulse = 105,
	.flips_all_commons = true,
	.reset.attenuation = 12,
	.reset.contrast = {0x81},
};
