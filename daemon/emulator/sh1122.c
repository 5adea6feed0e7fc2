/* The SH1122: sixteen greys, with the commands of the one-bit chips and no window. */

#include "emulator/chips.h"
#include "emulator/commands.h"

static void set_row(struct emulator *emulator, const uint8_t *bytes)
{
	if (chip_check(emulator, "row", bytes[1], 0, emulator->chip->rows - 1))
		emulator->registers.row.at = bytes[1];
}

static unsigned sample(const struct emulator *emulator, int line, int segment)
{
	if (emulator->registers.mirror_columns)
		segment = emulator->chip->segments - 1 - segment;

	uint8_t byte = emulator->ram[chip_cell_offset(emulator->chip, line, segment / 2)];
	return segment % 2 ? byte & 0x0f : byte >> 4;
}

static const struct chip_command commands[] = {
	{0x00, 0x17, 0, chip_set_column_nibble},
	{0x30, 0x3f, 0}, /* discharge level */
	{0x40, 0x7f, 0, chip_set_short_start_line},
	{0x81, 0x81, 1, chip_set_contrast},
	{0xa0, 0xa1, 0, chip_set_segment_remap},
	{0xa4, 0xa5, 0, chip_set_all_on},
	{0xa6, 0xa7, 0, chip_set_inverse},
	{0xa8, 0xa8, 1, chip_set_multiplex},
	{0xad, 0xad, 1, chip_check_off}, /* converter */
	{0xae, 0xaf, 0, chip_set_power},
	{0xb0, 0xb0, 1, set_row},
	{0xc0, 0xcf, 0, chip_set_scan_direction},
	{0xd3, 0xd3, 1, chip_set_offset},
	{0xd5, 0xd5, 1}, /* clock */
	{0xd9, 0xd9, 1}, /* precharge */
	{0xdb, 0xdc, 1}, /* VCOMH, precharge level */
	END_OF_COMMANDS,
};

const struct chip chip_sh1122 = {
	.name = "SH1122",
	.commands = {commands},
	.columns = 128,
	.rows = 64,
	.cell_bytes = 1,
	.segments = 256,
	.commons = 64,
	.depth = 4,
	.pulse_step = 1,
	.max_pulse = 15,
	.reset.pulse = {0, 1},
	.reset.contrast = {0x80},
	.sample = sample,
};
