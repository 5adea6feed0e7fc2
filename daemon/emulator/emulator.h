#pragma once

/* A module as its datasheets describe it, byte by byte. It judges the drivers, so it shares no
 * table or mapping code with them. Not thread-safe. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct emulator;

/* `module` is a model's name, such as "nhd-25664". Gives -ENOENT for an unknown one. The chip
 * starts as after power-up: reset values, display off, noise in its RAM. */
int emulator_create(const char *module, struct emulator **emulator);
void emulator_destroy(struct emulator *emulator);

/* Other glass on a module's chip. `left` and `top` are its corner in the module's own pixels, and
 * it is bonded for a scan of `more_lines` than the module's. */
struct emulator_glass {
	int width, height, left, top, more_lines;
};

void emulator_replace_glass(struct emulator *emulator, const struct emulator_glass *glass);

/* A pulse on /RES: registers return to their reset values. */
void emulator_reset(struct emulator *emulator);

/* A loss of power: a reset, and noise in the RAM. */
void emulator_power_cycle(struct emulator *emulator);

/* The time, in microseconds, of the calls that follow. Given that, an LCD checks its waits. */
void emulator_set_time(struct emulator *emulator, uint64_t now);

/* Bytes as the chip latches them, with the level of D/C. */
void emulator_write(struct emulator *emulator, bool dc, const uint8_t *bytes, size_t count);

/* The size of the glass, held the vendor's way up. */
void emulator_size(const struct emulator *emulator, int *width, int *height);

enum emulator_view {
	/* Each pixel's level, spread over 0 to 255 by repeating its bits. Shows on and off,
	 * inversion, remapping and offsets, but not brightness. */
	EMULATOR_VIEW_LEVELS,
	/* The same through the grey table, contrast and master current; 255 is the chip's most. An
	 * LCD has none of them, and its backlight is no part of the emulator. */
	EMULATOR_VIEW_LIGHT,
};

/* Fills rows of R, G, B bytes with what the glass shows. */
void emulator_render(const struct emulator *emulator, enum emulator_view view, uint8_t *rgb);

bool emulator_is_lit(const struct emulator *emulator);

/* The first thing sent that a chip would not accept, or NULL. Taking it clears it. */
const char *emulator_take_complaint(struct emulator *emulator);
