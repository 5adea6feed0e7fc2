/* The SEPS525: a command is the number of a register, and its argument the value. */

#include "emulator/chips.h"
#include "emulator/commands.h"

static void set_power_saving(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.supply_off = bytes[1] & 0x03;
}

static void set_display(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.on = bytes[1] & 0x01;
}

static void set_current(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.contrast[bytes[0] - 0x10] = bytes[1];
}

static void set_display_mode(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.swap_colors = !(bytes[1] & 0x80);
	emulator->registers.flip_rows = bytes[1] & 0x20;
	emulator->registers.mirror_columns = bytes[1] & 0x10;
}

static void set_write_mode(struct emulator *emulator, const uint8_t *bytes)
{
	if (bytes[1] == 0x66 || bytes[1] == 0x76)
		emulator->registers.wire_bytes = bytes[1] == 0x66 ? 2 : 3;
	else
		chip_complain(emulator, "write mode %02X is not emulated", bytes[1]);
}

/* The window's four edges and the pointer's two coordinates are all apart. */
static void set_position(struct emulator *emulator, const uint8_t *bytes)
{
	bool is_column = bytes[0] <= 0x18 || bytes[0] == 0x20;
	struct chip_range *range =
		is_column ? &emulator->registers.column : &emulator->registers.row;
	int size = is_column ? emulator->chip->columns : emulator->chip->rows;

	if (!chip_check(emulator, "address", bytes[1], 0, size - 1))
		return;
	if (bytes[0] >= 0x20)
		range->at = bytes[1];
	else if (bytes[0] % 2)
		range->first = bytes[1];
	else
		range->last = bytes[1];
}

static const struct chip_command commands[] = {
	{0x02, 0x03, 1}, /* oscillator, clock */
	{0x04, 0x04, 1, set_power_saving},
	{0x05, 0x05, 1}, /* soft reset */
	{0x06, 0x06, 1, set_display},
	{0x08, 0x0d, 1}, /* precharge times and currents */
	{0x10, 0x12, 1, set_current},
	{0x13, 0x13, 1, set_display_mode},
	{0x14, 0x15, 1}, /* the RGB interface */
	{0x16, 0x16, 1, set_write_mode},
	{0x17, 0x1a, 1, set_position},
	{0x20, 0x21, 1, set_position},
	{0x22, 0x22, 0, chip_open_ram},
	{0x28, 0x28, 1, chip_set_multiplex},
	{0x29, 0x29, 1, chip_set_start_line},
	{0x3b, 0x3b, 1}, /* screen saver */
	{0x80, 0x80, 1}, /* current reference */
	END_OF_COMMANDS,
};

const struct chip chip_seps525 = {
	.name = "SEPS525",
	.commands = {commands},
	.arguments_as_data = true,
	.columns = 160,
	.rows = 128,
	.cell_bytes = 2,
	.segments = 160,
	.commons = 128,
	.depth = 16,
	.pulse_step = 1,
	.max_pulse = 63,
	.reset.pulse = {0, 1},
	.reset.swap_colors = true,
	.sample = chip_sample_color,
};
