#pragma once

/* One controller in use: turns intents into bytes on a batch. Areas are in cells, from the first
 * column and row of the glass. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bus/batch.h"
#include "controller/controller.h"
#include "protocol/rect.h"

#define DRIVER_MAX_GRAY_ENTRIES 63

/* The module's figures, with the user's changes. */
struct driver_tuning {
	int first_column, first_row;
	int multiplex; /* in place of the module's; 0 to leave that */
	int master_current;
	bool inverted_glass;
	const uint8_t *gray_table; /* NULL for the built-in one */
	const uint8_t
		*extra_init; /* as from COMMANDS(); they replace the module's of that opcode */
};

struct driver {
	const struct module_setup *module;
	struct driver_tuning tuning;
	struct batch *batch;
	/* The last window written, after which the pointer is back at its start. Empty if that is
	 * not known. */
	struct oled_rect window;
	int start_line; /* in pixels, on from the one that the init sets */
	bool writing;   /* no command has followed it */
	bool inverting; /* pixels, for a controller that cannot */
	bool awake;     /* an LCD has left sleep, or may have */
};

/* The opcode, then its arguments. */
void driver_command(struct driver *driver, const uint8_t *bytes, size_t size);

#define DRIVER_SEND(driver, ...)                                                                   \
	driver_command(driver, (const uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))

/* Ends a command that a failed transfer may have cut short. The glass goes dark. */
void driver_resynchronize(struct driver *driver);

/* The first set-up after the chip's reset, or in place of one: driver_configure(), with the glass
 * dark. Returns with the chip ready to be `lit`, if it is to be. */
void driver_start(struct driver *driver, bool has_reset_line, bool lit);

/* Every setting but contrast and inversion. The start line stays where it was put. Unless it is
 * told to go `dark`, lit glass shows no sign of it. */
void driver_configure(struct driver *driver, bool dark);

/* An LCD also sleeps while it is off, and only driver_configure() wakes it. */
void driver_set_lit(struct driver *driver, bool lit);
void driver_set_contrast(struct driver *driver, int contrast);
void driver_set_start_line(struct driver *driver, int offset);

/* Without `show_inverse`, this affects only what is written from now on. */
void driver_set_inverse(struct driver *driver, bool inverse);

/* `cells` is the window's top left, in rows `stride` bytes apart. */
void driver_write(struct driver *driver, struct oled_rect window, const uint8_t *cells,
                  size_t stride);

/* Has the next window addressed in full. */
void driver_forget_window(struct driver *driver);

/* The `address` of controllers that take a range of columns and a range of rows. */
void driver_address_ranges(struct driver *driver, struct oled_rect window);

/* The column of a controller that takes it as two commands, a nibble in each. */
void driver_address_column(struct driver *driver, int column);

/* Fills the controller's grey table for light that goes as the level to the power of `gamma`.
 * White stays as bright, and the scan as fast, as with the built-in table. */
void driver_make_gray_table(const struct gray_scale *gray, double gamma, uint8_t *table);
