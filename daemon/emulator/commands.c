#include <string.h>

#include "emulator/commands.h"

static void set_range(struct emulator *emulator, struct chip_range *range, const uint8_t *bytes,
                      int size)
{
	if (chip_check(emulator, "start", bytes[1], 0, size - 1) &&
	    chip_check(emulator, "end", bytes[2], bytes[1], size - 1))
		*range = (struct chip_range){.first = bytes[1], .last = bytes[2], .at = bytes[1]};
}

void chip_set_columns(struct emulator *emulator, const uint8_t *bytes)
{
	set_range(emulator, &emulator->registers.column, bytes, emulator->chip->columns);
}

void chip_set_rows(struct emulator *emulator, const uint8_t *bytes)
{
	set_range(emulator, &emulator->registers.row, bytes, emulator->chip->rows);
}

/* The pointer stays where it is. */
void chip_open_ram(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.ram_open = true;
}

void chip_set_start_line(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.start_line = bytes[1] % emulator->chip->commons;
}

void chip_set_offset(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.offset = bytes[1] % emulator->chip->commons;
}

void chip_set_multiplex(struct emulator *emulator, const uint8_t *bytes)
{
	if (chip_check(emulator, "multiplex ratio", bytes[1], 15, emulator->chip->commons - 1))
		emulator->registers.rows_driven = bytes[1] + 1;
}

void chip_set_contrast(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.contrast[0] = bytes[1];
}

void chip_set_master_current(struct emulator *emulator, const uint8_t *bytes)
{
	if (chip_check(emulator, "master current", bytes[1], 0, 15))
		emulator->registers.attenuation = 15 - bytes[1];
}

static void set_mode(struct emulator *emulator, uint8_t opcode, uint8_t all_off)
{
	emulator->registers.inverse = opcode == 0xa7;
	emulator->registers.mode = opcode == 0xa5      ? MODE_ALL_ON
	                           : opcode == all_off ? MODE_ALL_OFF
	                                               : MODE_RAM;
}

void chip_set_mode_a4_normal(struct emulator *emulator, const uint8_t *bytes)
{
	set_mode(emulator, bytes[0], 0xa6);
}

void chip_set_mode_a6_normal(struct emulator *emulator, const uint8_t *bytes)
{
	set_mode(emulator, bytes[0], 0xa4);
}

/* AC is on and dimmed, AE off, AF on. */
void chip_set_power(struct emulator *emulator, const uint8_t *bytes)
{
	struct chip_registers *registers = &emulator->registers;

	registers->dimmed = bytes[0] == 0xac;
	registers->on = bytes[0] != 0xae && !registers->supply_off;
	if (bytes[0] == 0xae)
		return;
	if (registers->supply_off)
		chip_complain(emulator, "display on before the panel supply is selected");
	if (registers->dual_com != emulator->module->dual_com)
		chip_complain(emulator,
		              "display on without the dual COM mode that the glass needs");
	if (registers->dual_com && registers->rows_driven > emulator->chip->commons / 2)
		chip_complain(emulator, "dual COM mode scans up to %d rows, not %d",
		              emulator->chip->commons / 2, registers->rows_driven);
}

void chip_set_lock(struct emulator *emulator, const uint8_t *bytes)
{
	if (bytes[1] == 0x12 || bytes[1] == 0x16)
		emulator->registers.locked = bytes[1] == 0x16;
	else
		chip_complain(emulator, "command FD takes 12 or 16, not %02X", bytes[1]);
}

bool chip_check_pulses(struct emulator *emulator, const uint8_t *pulses, int count)
{
	for (int i = 0; i < count; i++)
		if (!chip_check(emulator, "pulse width", pulses[i], i ? pulses[i - 1] + 1 : 0,
		                emulator->chip->max_pulse))
			return false;
	return true;
}

void chip_set_gray_table(struct emulator *emulator, const uint8_t *bytes)
{
	int count = emulator->received - 1;

	if (chip_check_pulses(emulator, bytes + 1, count))
		memcpy(emulator->registers.pulse + 1, bytes + 1, count);
}

/* The built-in table rises evenly from the reset width of level 1. */
void chip_set_linear_table(struct emulator *emulator, const uint8_t *bytes)
{
	const struct chip *chip = emulator->chip;
	int levels = chip->depth == 16 ? CHIP_MAX_LEVELS : 1 << chip->depth;

	for (int level = 1; level < levels; level++)
		emulator->registers.pulse[level] =
			chip->reset.pulse[1] + (level - 1) * chip->pulse_step;
}

void chip_set_reference(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.internal_reference = bytes[1] & 0x10;
}

void chip_set_column_nibble(struct emulator *emulator, const uint8_t *bytes)
{
	struct chip_range *column = &emulator->registers.column;

	if (bytes[0] & 0x10)
		column->at = (column->at & 0x0f) | (bytes[0] & 0x0f) << 4;
	else
		column->at = (column->at & 0xf0) | bytes[0];
}

void chip_set_short_start_line(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.start_line = bytes[0] & 0x3f;
}

void chip_set_segment_remap(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.mirror_columns = bytes[0] & 1;
}

void chip_set_all_on(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.mode = bytes[0] & 1 ? MODE_ALL_ON : MODE_RAM;
}

void chip_set_inverse(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.inverse = bytes[0] & 1;
}

void chip_set_scan_direction(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.flip_rows = bytes[0] & 8;
}

void chip_check_off(struct emulator *emulator, const uint8_t *bytes)
{
	if (emulator->registers.on)
		chip_complain(emulator, "command %02X while the display is on", bytes[0]);
}
