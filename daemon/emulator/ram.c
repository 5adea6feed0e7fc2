/* The write pointer's walk through the window. */

#include <string.h>

#include "emulator/chip.h"

/* Returns true on wrapping. A pointer that was put beyond the window runs to the edge of RAM. */
static bool step(struct chip_range *range, int by, int size)
{
	bool inside = range->at <= range->last;

	range->at += by;
	if (range->at <= (inside ? range->last : size - 1))
		return false;
	range->at = range->first;
	return true;
}

static void advance(struct emulator *emulator, int cells)
{
	const struct chip *chip = emulator->chip;
	struct chip_registers *registers = &emulator->registers;

	switch (registers->increment) {
	case INCREMENT_HORIZONTAL:
		if (step(&registers->column, cells, chip->columns))
			step(&registers->row, 1, chip->rows);
		break;
	case INCREMENT_VERTICAL:
		if (step(&registers->row, 1, chip->rows))
			step(&registers->column, 1, chip->columns);
		break;
	case INCREMENT_IN_PAGE:
		step(&registers->column, cells, chip->columns);
		break;
	case INCREMENT_TO_PAGE_END:
		registers->column.at += cells;
		break;
	}
}

/* Stores cells that lie side by side in RAM, and returns how many there was room for. */
static size_t store_run(struct emulator *emulator, const uint8_t *bytes, size_t cells)
{
	const struct chip *chip = emulator->chip;
	const struct chip_registers *registers = &emulator->registers;
	int column = registers->column.at;

	if (column >= chip->columns) {
		chip_complain(emulator, "data for column %d, past the end of RAM", column);
		return cells;
	}

	int last = column <= registers->column.last ? registers->column.last : chip->columns - 1;
	size_t run = registers->increment == INCREMENT_VERTICAL ? 1 : last - column + 1;
	uint8_t *row = emulator->ram + chip_cell_offset(chip, registers->row.at, 0);

	run = MIN(run, cells);
	if (registers->mirror_on_write)
		for (size_t i = 0; i < run; i++)
			row[chip->columns - 1 - column - i] = bytes[i];
	else
		memcpy(row + column * chip->cell_bytes, bytes, run * chip->cell_bytes);
	advance(emulator, (int)run);
	return run;
}

/* The colour chips also take a pixel as one byte of 3-3-2, or as three bytes of six bits. */
static void widen_to_565(uint8_t *cell, int wire_bytes)
{
	unsigned c = cell[0] >> 1 & 0x1f, b = cell[1] & 0x3f, a = cell[2] >> 1 & 0x1f;

	if (wire_bytes == 1) {
		c = (cell[0] >> 5) * 31 / 7;
		b = (cell[0] >> 2 & 7) * 63 / 7;
		a = (cell[0] & 3) * 31 / 3;
	}
	cell[0] = c << 3 | b >> 3;
	cell[1] = b << 5 | a;
}

void chip_write_ram(struct emulator *emulator, const uint8_t *bytes, size_t count)
{
	const struct chip_registers *registers = &emulator->registers;
	size_t size = registers->wire_bytes;
	bool native = registers->wire_bytes == emulator->chip->cell_bytes;

	if (registers->column.unknown || registers->row.unknown)
		chip_complain(emulator, "data after a drawing command, without a new window");

	while (count) {
		if (native && !emulator->cell_received && count >= size) {
			size_t stored = store_run(emulator, bytes, count / size) * size;

			bytes += stored;
			count -= stored;
			continue;
		}
		emulator->cell[emulator->cell_received++] = *bytes++;
		count--;
		if (emulator->cell_received < registers->wire_bytes)
			continue;
		emulator->cell_received = 0;
		if (!native)
			widen_to_565(emulator->cell, registers->wire_bytes);
		store_run(emulator, emulator->cell, 1);
	}
}
