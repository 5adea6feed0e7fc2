#include "controller/driver.h"

#include <math.h>
#include <string.h>

/* The opcodes that most controllers share. */
enum {
	SET_COLUMN_LOW = 0x00,
	SET_COLUMN_HIGH = 0x10,
	ENABLE_GRAY_TABLE = 0x00,
	DISPLAY_OFF = 0xae,
	DISPLAY_ON = 0xaf,
	SET_GRAY_TABLE = 0xb8,
	USE_BUILT_IN_GRAY_TABLE = 0xb9,
};

#define MAX_ARGUMENTS_AS_COMMANDS 32 /* the SSD1331's grey table */

static const struct controller *controller_of(const struct driver *driver)
{
	return driver->module->controller;
}

void driver_command(struct driver *driver, const uint8_t *bytes, size_t size)
{
	batch_add(driver->batch, false, bytes, 1);
	batch_add(driver->batch, controller_of(driver)->arguments_are_data, bytes + 1, size - 1);
	driver->writing = false;
}

void driver_resynchronize(struct driver *driver)
{
	driver->awake = true;
	/* Where D/C tells arguments from opcodes, any opcode does it. */
	if (controller_of(driver)->arguments_are_data)
		return;
	for (int i = 0; i < MAX_ARGUMENTS_AS_COMMANDS; i++)
		DRIVER_SEND(driver, DISPLAY_OFF);
}

/* The start line that a command sets, or -1 if it is another command. */
static int start_line_of(const struct driver *driver, const uint8_t *bytes, size_t size)
{
	uint8_t opcode = controller_of(driver)->set_start_line;

	if (opcode == START_LINE_IN_OPCODE)
		return size == 1 && bytes[0] / opcode == 1 ? bytes[0] - opcode : -1;
	return opcode && size == 2 && bytes[0] == opcode ? bytes[1] : -1;
}

static int start_line_in(const struct driver *driver, const uint8_t *list)
{
	int line = -1;

	for (; list && list[0]; list += 1 + list[0])
		if (start_line_of(driver, list + 1, list[0]) >= 0)
			line = start_line_of(driver, list + 1, list[0]);
	return line;
}

/* Sending a setting that the user's commands then change would flicker at each refresh. */
static void send_setting(struct driver *driver, const uint8_t *bytes, size_t size)
{
	if (!commands_find(driver->tuning.extra_init, bytes[0]))
		driver_command(driver, bytes, size);
}

static void send_module_setting(struct driver *driver, const uint8_t *bytes, size_t size)
{
	if (bytes[0] == controller_of(driver)->set_multiplex && driver->tuning.multiplex)
		send_setting(driver, (const uint8_t[]){bytes[0], driver->tuning.multiplex}, 2);
	else
		send_setting(driver, bytes, size);
}

/* Until the start line has moved, every command goes out as it is written: what looks like a start
 * line may be the argument of the command before it. */
static void send_list(struct driver *driver, const uint8_t *list, bool dark,
                      void (*send)(struct driver *, const uint8_t *, size_t))
{
	uint8_t left_out = dark ? 0 : controller_of(driver)->only_while_dark;

	for (; list && list[0]; list += 1 + list[0]) {
		if (driver->start_line && start_line_of(driver, list + 1, list[0]) >= 0)
			driver_set_start_line(driver, driver->start_line);
		else if (!left_out || list[1] != left_out)
			send(driver, list + 1, list[0]);
	}
}

static void send_gray_table(struct driver *driver)
{
	const struct gray_scale *gray = &controller_of(driver)->gray;
	uint8_t command[1 + DRIVER_MAX_GRAY_ENTRIES] = {SET_GRAY_TABLE};

	if (!gray->entries || commands_find(driver->tuning.extra_init, SET_GRAY_TABLE))
		return;
	if (!driver->tuning.gray_table) {
		DRIVER_SEND(driver, USE_BUILT_IN_GRAY_TABLE);
		return;
	}
	memcpy(command + 1, driver->tuning.gray_table, gray->entries);
	driver_command(driver, command, 1 + gray->entries);
	if (gray->needs_enabling)
		DRIVER_SEND(driver, ENABLE_GRAY_TABLE);
}

void driver_configure(struct driver *driver, bool dark)
{
	const struct controller *controller = controller_of(driver);
	uint8_t master[] = {controller->set_master_current, driver->tuning.master_current};

	send_list(driver, controller->unlock, dark, driver_command);
	if (dark)
		driver_set_lit(driver, false);
	else if (controller->wake)
		controller->wake(driver);
	if (dark && controller->restart)
		controller->restart(driver);
	send_list(driver, driver->module->init, dark, send_module_setting);
	if (controller->set_master_current)
		send_setting(driver, master, sizeof(master));
	send_gray_table(driver);
	if (controller->set_start_line && start_line_in(driver, driver->module->init) < 0)
		driver_set_start_line(driver, driver->start_line);
	send_list(driver, driver->tuning.extra_init, dark, driver_command);
	/* The user's commands may hide a start line in a longer one. */
	if (driver->start_line)
		driver_set_start_line(driver, driver->start_line);
	driver_forget_window(driver);
}

void driver_start(struct driver *driver, bool has_reset_line, bool lit)
{
	const struct controller *controller = controller_of(driver);

	if (controller->start)
		controller->start(driver, has_reset_line);
	/* That has left the glass dark already. */
	driver_configure(driver, !controller->start || !lit);
	batch_wait(driver->batch, driver->module->init_wait);
}

void driver_set_lit(struct driver *driver, bool lit)
{
	if (controller_of(driver)->set_lit)
		controller_of(driver)->set_lit(driver, lit);
	else
		DRIVER_SEND(driver, lit ? DISPLAY_ON : DISPLAY_OFF);
}

void driver_set_contrast(struct driver *driver, int contrast)
{
	if (controller_of(driver)->set_contrast)
		controller_of(driver)->set_contrast(driver, contrast);
}

void driver_set_inverse(struct driver *driver, bool inverse)
{
	const struct controller *controller = controller_of(driver);

	inverse ^= driver->tuning.inverted_glass;
	if (!controller->show_inverse)
		driver->inverting = inverse;
	else
		DRIVER_SEND(driver, inverse ? controller->show_inverse : controller->show_normal);
}

void driver_set_start_line(struct driver *driver, int offset)
{
	const struct controller *controller = controller_of(driver);
	bool paged = driver->module->format == PIXEL_MONO_PAGES;
	int lines = controller->scans_columns ? controller->columns
	                                      : controller->rows * (paged ? 8 : 1);
	int own = start_line_in(driver, driver->tuning.extra_init), line;

	if (own < 0)
		own = MAX(start_line_in(driver, driver->module->init), 0);
	line = (own + offset) % lines;
	if (controller->set_start_line == START_LINE_IN_OPCODE)
		DRIVER_SEND(driver, START_LINE_IN_OPCODE | line);
	else
		DRIVER_SEND(driver, controller->set_start_line, line);
	driver->start_line = offset;
}

void driver_address_ranges(struct driver *driver, struct oled_rect window)
{
	const struct controller *controller = controller_of(driver);
	int column = driver->tuning.first_column + window.x;
	int row = driver->tuning.first_row + window.y;

	if (window.x != driver->window.x || window.width != driver->window.width)
		DRIVER_SEND(driver, controller->set_columns, column, column + window.width - 1);
	if (window.y != driver->window.y || window.height != driver->window.height)
		DRIVER_SEND(driver, controller->set_rows, row, row + window.height - 1);
	if (controller->write_ram && !driver->writing)
		DRIVER_SEND(driver, controller->write_ram);
}

void driver_address_column(struct driver *driver, int column)
{
	column += driver->tuning.first_column;
	DRIVER_SEND(driver, SET_COLUMN_LOW | (column & 0xf));
	DRIVER_SEND(driver, SET_COLUMN_HIGH | column >> 4);
}

static void invert_from(struct batch *batch, size_t start)
{
	for (size_t i = start; i < batch->size; i++)
		batch->bytes[i] = ~batch->bytes[i];
}

void driver_write(struct driver *driver, struct oled_rect window, const uint8_t *cells,
                  size_t stride)
{
	size_t size = (size_t)window.width * controller_of(driver)->cell_bytes, start;

	controller_of(driver)->address(driver, window);
	start = driver->batch->size;
	for (int row = 0; row < window.height; row++)
		batch_add(driver->batch, true, cells + row * stride, size);
	if (driver->inverting)
		invert_from(driver->batch, start);
	driver->window = window;
	driver->writing = true;
}

void driver_forget_window(struct driver *driver)
{
	driver->window = (struct oled_rect){0};
	driver->writing = false;
}

void driver_make_gray_table(const struct gray_scale *gray, double gamma, uint8_t *table)
{
	int last = gray->entries - 1, previous = 0;

	for (int i = 0; i <= last; i++) {
		double level = 1 + (double)i * (gray->levels - 1) / last;
		int width = (int)lround(gray->white * pow(level / gray->levels, gamma));

		/* The chip needs each entry above the one before. */
		previous = CLAMP(width, previous + 1, gray->white - (last - i));
		table[i] = previous;
	}
}
