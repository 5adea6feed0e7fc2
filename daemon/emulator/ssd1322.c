/* The SSD1322 and SSD1363: sixteen greys, four segments to a column, and arguments as data. */

#include <string.h>

#include "emulator/chips.h"
#include "emulator/commands.h"

static void set_ssd1322_remap(struct emulator *emulator, const uint8_t *bytes)
{
	struct chip_registers *registers = &emulator->registers;

	registers->increment = bytes[1] & 0x01 ? INCREMENT_VERTICAL : INCREMENT_HORIZONTAL;
	registers->mirror_columns = bytes[1] & 0x02;
	registers->swap_nibbles = bytes[1] & 0x04;
	registers->flip_rows = bytes[1] & 0x10;
	registers->com_order.split = bytes[1] & 0x20;
	registers->dual_com = bytes[2] & 0x10;
	if (registers->dual_com && registers->com_order.split)
		chip_complain(emulator, "command A0: dual COM mode excludes the COM split");
}

static void set_partial(struct emulator *emulator, const uint8_t *bytes)
{
	struct chip_registers *registers = &emulator->registers;

	if (bytes[0] == 0xa9) {
		registers->partial = false;
	} else if (chip_check(emulator, "end row", bytes[2], bytes[1], 127)) {
		registers->partial = true;
		registers->partial_first = bytes[1];
		registers->partial_last = bytes[2];
	}
}

static void check_clock(struct emulator *emulator, const uint8_t *bytes)
{
	chip_check(emulator, "divider", bytes[1] & 0x0f, 0, 10);
}

static void check_precharge(struct emulator *emulator, const uint8_t *bytes)
{
	chip_check(emulator, "precharge level", bytes[1], 0, 0x1f);
}

static void stage_gray_table(struct emulator *emulator, const uint8_t *bytes)
{
	if (chip_check_pulses(emulator, bytes + 1, 15))
		memcpy(emulator->registers.staged_pulse + 1, bytes + 1, 15);
}

static void enable_gray_table(struct emulator *emulator, const uint8_t *bytes)
{
	struct chip_registers *registers = &emulator->registers;

	memcpy(registers->pulse, registers->staged_pulse, sizeof(registers->pulse));
}

/* A column is a word of four segments. Without the nibble remap its last nibble comes first. */
static unsigned sample_ssd1322(const struct emulator *emulator, int line, int segment)
{
	if (emulator->registers.mirror_columns)
		segment = emulator->chip->segments - 1 - segment;
	if (!emulator->registers.swap_nibbles)
		segment ^= 3;

	uint8_t byte = emulator->ram[chip_cell_offset(emulator->chip, line, 0) + segment / 2];
	return segment % 2 ? byte & 0x0f : byte >> 4;
}

static const struct chip_command ssd1322_commands[] = {
	{0x00, 0x00, 0, enable_gray_table},
	{0x5c, 0x5c, 0, chip_open_ram},
	{0x5d, 0x5d, 0}, /* read RAM */
	{0xa0, 0xa0, 2, set_ssd1322_remap},
	{0xa4, 0xa7, 0, chip_set_mode_a6_normal},
	{0xa8, 0xa8, 2, set_partial},
	{0xa9, 0xa9, 0, set_partial},
	{0xb3, 0xb3, 1, check_clock},
	{0xb4, 0xb4, 2}, /* enhancement A */
	{0xb8, 0xb8, 15, stage_gray_table},
	{0xbb, 0xbb, 1, check_precharge},
	{0xc1, 0xc1, 1, chip_set_contrast},
	{0xc7, 0xc7, 1, chip_set_master_current},
	{0xca, 0xca, 1, chip_set_multiplex},
	{0xd1, 0xd1, 2}, /* enhancement B */
	END_OF_COMMANDS,
};

static const struct chip_command ssd1363_commands[] = {
	{0x5c, 0x5c, 0, chip_open_ram},
	{0xa0, 0xa0, 2, set_ssd1322_remap},
	{0xa4, 0xa7, 0, chip_set_mode_a6_normal},
	{0xa9, 0xa9, 0, set_partial},
	{0xad, 0xad, 1, chip_set_reference},
	{0xb3, 0xb3, 1}, /* clock */
	{0xb4, 0xb4, 2}, /* enhancement */
	{0xba, 0xbb, 1}, /* precharge capacitor and level */
	{0xc1, 0xc1, 1, chip_set_contrast},
	{0xca, 0xca, 1, chip_set_multiplex},
	END_OF_COMMANDS,
};

const struct chip chip_ssd1322 = {
	.name = "SSD1322",
	.commands = {ssd1322_commands, chip_gray_commands},
	.arguments_as_data = true,
	.columns = 120,
	.rows = 128,
	.cell_bytes = 2,
	.segments = 480,
	.commons = 128,
	.depth = 4,
	.pulse_step = 8,
	.max_pulse = 180,
	.reset.contrast = {0x7f},
	.sample = sample_ssd1322,
};

const struct chip chip_ssd1363 = {
	.name = "SSD1363",
	.commands = {ssd1363_commands, chip_gray_commands},
	.arguments_as_data = true,
	.columns = 80,
	.rows = 160,
	.cell_bytes = 2,
	.segments = 320,
	.commons = 160,
	.depth = 4,
	.pulse_step = 8,
	.max_pulse = 120,
	.reset.pulse = {0, 8},
	.reset.contrast = {0x7f},
	.sample = sample_ssd1322,
};
