/* The colour chips. A cell is five bits of colour C, six of B and five of A, high byte first. */

#include <string.h>

#include "emulator/chips.h"
#include "emulator/commands.h"

static void set_remap(struct emulator *emulator, uint8_t remap, int wire_bytes)
{
	struct chip_registers *registers = &emulator->registers;

	registers->increment = remap & 0x01 ? INCREMENT_VERTICAL : INCREMENT_HORIZONTAL;
	registers->mirror_columns = remap & 0x02;
	registers->swap_colors = remap & 0x04;
	registers->com_order = (struct chip_pin_order){.split = remap & 0x20, .swap = remap & 0x08};
	registers->flip_rows = remap & 0x10;
	registers->wire_bytes = wire_bytes;
}

static void set_ssd1331_remap(struct emulator *emulator, const uint8_t *bytes)
{
	if (chip_check(emulator, "colour depth", bytes[1] >> 6, 0, 2))
		set_remap(emulator, bytes[1], (bytes[1] >> 6) + 1);
}

static void set_ssd1351_remap(struct emulator *emulator, const uint8_t *bytes)
{
	set_remap(emulator, bytes[1] & ~0x08, bytes[1] & 0x80 ? 3 : 2);
}

static void set_one_contrast(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.contrast[bytes[0] - 0x81] = bytes[1];
}

static void set_contrasts(struct emulator *emulator, const uint8_t *bytes)
{
	memcpy(emulator->registers.contrast, bytes + 1, 3);
}

static void set_dim_contrasts(struct emulator *emulator, const uint8_t *bytes)
{
	memcpy(emulator->registers.dim_contrast, bytes + 2, 3);
}

static void set_supply(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.supply_off = bytes[1] & 1;
}

static void check_phases(struct emulator *emulator, const uint8_t *bytes)
{
	chip_check(emulator, "phase length", MIN(bytes[1] & 0x0f, bytes[1] >> 4), 1, 15);
}

/* The arguments are the odd levels; each even one is the mean of its neighbours. */
static void set_ssd1331_gray_table(struct emulator *emulator, const uint8_t *bytes)
{
	uint8_t *pulse = emulator->registers.pulse;

	if (!chip_check_pulses(emulator, bytes + 1, 32))
		return;
	for (int level = 1; level < CHIP_MAX_LEVELS; level += 2)
		pulse[level] = bytes[1 + level / 2];
	for (int level = 2; level < CHIP_MAX_LEVELS; level += 2)
		pulse[level] = (pulse[level - 1] + pulse[level + 1]) / 2;
}

static void set_ssd1351_lock(struct emulator *emulator, const uint8_t *bytes)
{
	if (bytes[1] == 0xb0 || bytes[1] == 0xb1)
		emulator->registers.guard_lifted = bytes[1] & 1;
	else
		chip_set_lock(emulator, bytes);
}

unsigned chip_sample_color(const struct emulator *emulator, int line, int segment)
{
	if (emulator->registers.mirror_columns)
		segment = emulator->chip->segments - 1 - segment;

	const uint8_t *cell = emulator->ram + chip_cell_offset(emulator->chip, line, segment);
	return cell[0] << 8 | cell[1];
}

static const struct chip_command family_commands[] = {
	{0x15, 0x15, 2, chip_set_columns},
	{0x75, 0x75, 2, chip_set_rows},
	{0xa1, 0xa1, 1, chip_set_start_line},
	{0xae, 0xaf, 0, chip_set_power},
	{0xb9, 0xb9, 0, chip_set_linear_table},
	{0xe3, 0xe3, 0}, /* no operation */
	END_OF_COMMANDS,
};

static const struct chip_command ssd1331_commands[] = {
	{0x27, 0x27, 5}, /* scrolling */
	{0x2e, 0x2f, 0},
	{0x81, 0x83, 1, set_one_contrast},
	{0x87, 0x87, 1, chip_set_master_current},
	{0x8a, 0x8c, 1}, /* second precharge */
	{0xa0, 0xa0, 1, set_ssd1331_remap},
	{0xa2, 0xa2, 1, chip_set_offset},
	{0xa4, 0xa7, 0, chip_set_mode_a4_normal},
	{0xa8, 0xa8, 1, chip_set_multiplex},
	{0xab, 0xab, 5, set_dim_contrasts},
	{0xac, 0xac, 0, chip_set_power},
	{0xad, 0xad, 1, set_supply},
	{0xb0, 0xb0, 1}, /* power saving */
	{0xb1, 0xb1, 1, check_phases},
	{0xb3, 0xb3, 1}, /* clock */
	{0xb8, 0xb8, 32, set_ssd1331_gray_table},
	{0xbb, 0xbb, 1}, /* precharge level */
	{0xbc, 0xbd, 0}, /* no operation */
	{0xbe, 0xbe, 1}, /* VCOMH */
	{0xfd, 0xfd, 1, chip_set_lock},
	END_OF_COMMANDS,
};

static const struct chip_command ssd1351_commands[] = {
	{0x5c, 0x5c, 0, chip_open_ram},
	{0x5d, 0x5d, 0}, /* read RAM */
	{0x96, 0x96, 5}, /* scrolling */
	{0x9e, 0x9f, 0},
	{0xa0, 0xa0, 1, set_ssd1351_remap},
	{0xa2, 0xa2, 1, chip_set_offset, .guarded = true},
	{0xa4, 0xa7, 0, chip_set_mode_a6_normal},
	{0xab, 0xab, 1},                  /* regulator */
	{0xad, 0xad, 0},                  /* no operation */
	{0xb0, 0xb0, 0},                  /* no operation */
	{0xb1, 0xb1, 1, .guarded = true}, /* phase lengths */
	{0xb2, 0xb2, 3},                  /* enhancement */
	{0xb3, 0xb3, 1, .guarded = true}, /* clock */
	{0xb4, 0xb4, 3},                  /* segment low voltage */
	{0xb5, 0xb6, 1},                  /* GPIO, second precharge */
	{0xb8, 0xb8, 63, chip_set_gray_table},
	{0xbb, 0xbb, 1, .guarded = true}, /* precharge level */
	{0xbe, 0xbe, 1, .guarded = true}, /* VCOMH */
	{0xc1, 0xc1, 3, set_contrasts},
	{0xc7, 0xc7, 1, chip_set_master_current},
	{0xca, 0xca, 1, chip_set_multiplex},
	{0xd1, 0xd1, 0}, /* no operation */
	{0xfd, 0xfd, 1, set_ssd1351_lock},
	END_OF_COMMANDS,
};

static const struct chip_command ssd1333_commands[] = {
	{0x5c, 0x5c, 0, chip_open_ram},
	{0xa0, 0xa0, 1, set_ssd1351_remap},
	{0xa2, 0xa2, 1, chip_set_offset},
	{0xa4, 0xa7, 0, chip_set_mode_a6_normal},
	{0xb1, 0xb1, 1}, /* phase lengths */
	{0xb3, 0xb3, 1}, /* clock */
	{0xb6, 0xb6, 1}, /* second precharge */
	{0xb8, 0xb8, 63, chip_set_gray_table},
	{0xbb, 0xbb, 1}, /* precharge level */
	{0xbe, 0xbe, 1}, /* VCOMH */
	{0xc1, 0xc1, 3, set_contrasts},
	{0xc7, 0xc7, 1, chip_set_master_current},
	{0xca, 0xca, 1, chip_set_multiplex},
	{0xfd, 0xfd, 1, chip_set_lock},
	END_OF_COMMANDS,
};

const struct chip chip_ssd1331 = {
	.name = "SSD1331",
	.commands = {family_commands, ssd1331_commands, chip_drawing_commands},
	.columns = 96,
	.rows = 64,
	.cell_bytes = 2,
	.segments = 96,
	.commons = 64,
	.depth = 16,
	.pulse_step = 2,
	.max_pulse = 125,
	.reset.pulse = {0, 1},
	.reset.contrast = {0x80, 0x80, 0x80},
	.reset.supply_off = true,
	.sample = chip_sample_color,
};

const struct chip chip_ssd1351 = {
	.name = "SSD1351",
	.commands = {family_commands, ssd1351_commands},
	.arguments_as_data = true,
	.columns = 128,
	.rows = 128,
	.cell_bytes = 2,
	.segments = 128,
	.commons = 128,
	.depth = 16,
	.pulse_step = 2,
	.max_pulse = 180,
	.reset.offset = 0x60,
	.reset.com_order.split = true,
	.reset.contrast = {0x8a, 0x51, 0x8a},
	.sample = chip_sample_color,
};

const struct chip chip_ssd1333 = {
	.name = "SSD1333",
	.commands = {family_commands, ssd1333_commands},
	.arguments_as_data = true,
	.columns = 176,
	.rows = 176,
	.cell_bytes = 2,
	.segments = 176,
	.commons = 176,
	.depth = 16,
	.pulse_step = 2,
	.max_pulse = 124,
	.reset.contrast = {0x7f, 0x7f, 0x7f},
	.sample = chip_sample_color,
};
