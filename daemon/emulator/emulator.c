/* The command interpreter: bytes to rows of a chip's table, or to its RAM. */

#include <errno.h>
#include <string.h>

#include "emulator/commands.h"
#include "emulator/emulator.h"

int emulator_create(const char *module, struct emulator **emulator)
{
	const struct emulated_module *found = module_find(module);
	if (!found)
		return -ENOENT;

	size_t ram = chip_cell_offset(found->chip, found->chip->rows, 0);
	struct emulator *created = calloc(1, sizeof(*created) + ram);
	if (!created)
		return -ENOMEM;
	created->module = found;
	created->chip = found->chip;
	emulator_power_cycle(created);
	*emulator = created;
	return 0;
}

void emulator_destroy(struct emulator *emulator)
{
	free(emulator);
}

void emulator_reset(struct emulator *emulator)
{
	const struct chip *chip = emulator->chip;
	struct chip_registers *registers = &emulator->registers;

	*registers = chip->reset;
	registers->column.last = chip->columns - 1;
	registers->row.last = chip->rows - 1;
	registers->wire_bytes = chip->cell_bytes;
	registers->rows_driven = chip->commons;
	chip_set_linear_table(emulator, NULL);
	memcpy(registers->staged_pulse, registers->pulse, sizeof(registers->pulse));
	emulator->command = NULL;
	emulator->cell_received = emulator->spare = 0;
	memset(emulator->last_seen, 0, sizeof(emulator->last_seen));
	emulator->last_seen[WAIT_RESET] = emulator->now;
}

void emulator_set_time(struct emulator *emulator, uint64_t now)
{
	emulator->now = now;
}

static void check_waits(struct emulator *emulator, uint8_t opcode)
{
	for (const struct chip_wait *wait = emulator->chip->waits; wait && wait->msec; wait++) {
		uint64_t then = emulator->last_seen[wait->after];

		if (then && emulator->now - then < wait->msec * 1000ULL &&
		    (wait->before == WAIT_ANY || wait->before == opcode))
			chip_complain(emulator, "command %02X within %d ms of %s%.0X", opcode,
			              wait->msec,
			              wait->after == WAIT_RESET ? "a reset" : "command ",
			              wait->after % WAIT_RESET);
	}
}

void emulator_power_cycle(struct emulator *emulator)
{
	size_t size = chip_cell_offset(emulator->chip, emulator->chip->rows, 0);

	for (size_t i = 0; i < size; i++) {
		emulator->noise = emulator->noise * 1664525 + 1013904223;
		emulator->ram[i] = emulator->noise >> 24;
	}
	emulator_reset(emulator);
}

const char *emulator_take_complaint(struct emulator *emulator)
{
	bool complained = emulator->complained;

	emulator->complained = false;
	return complained ? emulator->complaint : NULL;
}

static const struct chip_command *find_command(const struct chip *chip, uint8_t opcode)
{
	for (size_t i = 0; i < ARRAY_SIZE(chip->commands) && chip->commands[i]; i++)
		for (const struct chip_command *row = chip->commands[i]; row->first <= row->last;
		     row++)
			if (opcode >= row->first && opcode <= row->last)
				return row;
	return NULL;
}

/* Takes the next byte of the current command, and runs the command once it is whole. */
static void collect(struct emulator *emulator, uint8_t byte)
{
	const struct chip_command *command = emulator->command;

	emulator->bytes[emulator->received++] = byte;
	if (emulator->received <= command->arguments)
		return;
	emulator->command = NULL;
	emulator->spare = command->spare;
	if (command->guarded && !emulator->registers.guard_lifted)
		chip_complain(emulator, "command %02X needs FD B1 first", emulator->bytes[0]);
	else if (command->run)
		command->run(emulator, emulator->bytes);
}

static void abandon_command(struct emulator *emulator)
{
	if (!emulator->command)
		return;
	chip_complain(emulator, "command %02X got %d of its %d arguments, which go with D/C %s",
	              emulator->bytes[0], emulator->received - 1, emulator->command->arguments,
	              emulator->chip->arguments_as_data ? "high" : "low");
	emulator->command = NULL;
}

static void write_command(struct emulator *emulator, uint8_t byte)
{
	if (emulator->command && !emulator->chip->arguments_as_data) {
		collect(emulator, byte);
		return;
	}
	abandon_command(emulator);
	if (emulator->cell_received)
		chip_complain(emulator, "command %02X leaves a RAM cell half written", byte);
	emulator->cell_received = emulator->spare = 0;
	emulator->registers.ram_open = false;
	check_waits(emulator, byte);

	const struct chip_command *command = find_command(emulator->chip, byte);
	if (emulator->registers.locked && byte != 0xfd) {
		chip_complain(emulator, "command %02X while the interface is locked", byte);
	} else if (!command) {
		chip_complain(emulator, "unknown command %02X", byte);
	} else {
		emulator->command = command;
		emulator->received = 0;
		collect(emulator, byte);
		emulator->last_seen[byte] = emulator->now;
	}
}

static void write_data(struct emulator *emulator, const uint8_t *bytes, size_t count)
{
	if (emulator->chip->arguments_as_data)
		for (; count && emulator->command; count--)
			collect(emulator, *bytes++);
	for (; count && emulator->spare; count--)
		emulator->spare--;
	if (!count)
		return;
	abandon_command(emulator);

	if (emulator->registers.locked)
		chip_complain(emulator, "data while the interface is locked");
	else if (emulator->chip->arguments_as_data && !emulator->registers.ram_open)
		chip_complain(emulator, "data after command %02X, without %s", emulator->bytes[0],
		              emulator->chip->write_pixels ? "2C" : "5C");
	else
		(emulator->chip->write_pixels ?: chip_write_ram)(emulator, bytes, count);
}

void emulator_write(struct emulator *emulator, bool dc, const uint8_t *bytes, size_t count)
{
	if (dc) {
		write_data(emulator, bytes, count);
		return;
	}
	for (size_t i = 0; i < count; i++)
		write_command(emulator, bytes[i]);
}
