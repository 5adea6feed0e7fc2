#pragma once

/* What tells one controller, and one module built on it, from the next. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "protocol/rect.h"

struct driver;

/* RAM is addressed in cells: one column address by one row or page. */
enum pixel_format {
	PIXEL_MONO_PAGES,     /* a byte is eight pixels, one above the other, bit 0 on top */
	PIXEL_GRAY4,          /* a byte is two pixels, the left one in the high nibble */
	PIXEL_GRAY4_WIDE,     /* a byte is one pixel that two segments drive */
	PIXEL_GRAY4_REVERSED, /* two bytes are four pixels, from right to left */
	PIXEL_RGB565,         /* high byte first */
	PIXEL_RGB888,         /* this and the next are for framebuffers */
	PIXEL_MONO_WIDE,      /* a byte is one pixel, 0 or 255 */
};

/* A list of commands, each as its size and then its bytes. A zero ends it. */
#define COMMAND(...) sizeof((uint8_t[]){__VA_ARGS__}), __VA_ARGS__
#define COMMANDS(...) ((const uint8_t[]){__VA_ARGS__, 0})

/* The bytes of the list's command with this opcode, or NULL. */
static inline const uint8_t *commands_find(const uint8_t *list, uint8_t opcode)
{
	for (; list && list[0]; list += 1 + list[0])
		if (list[1] == opcode)
			return list + 1;
	return NULL;
}

/* The table of pulse widths behind the grey levels. */
struct gray_scale {
	int entries; /* 0 if there is none */
	int levels;  /* above black; the entries are spread evenly from level 1 to the last */
	int white;   /* the last entry of the built-in table */
	int most;
	bool needs_enabling;
};

/* Drawing commands that change RAM without pixels being sent. Each adds its own wait. */
struct accelerator {
	void (*fill)(struct driver *driver, struct oled_rect area, const uint8_t *cell);
	void (*copy)(struct driver *driver, struct oled_rect from, int x, int y);
};

/* The first of the 64 opcodes that each set one start line. */
#define START_LINE_IN_OPCODE 0x40

#define LCD_NO_OPERATION 0x00

struct controller {
	const char *name;
	uint32_t spi_speed;     /* rated, in Hz */
	uint32_t usual_speed;   /* the default, if that is not the rated one */
	uint32_t command_speed; /* the most for commands; 0 for that of the pixels */
	bool lcd;               /* it always scans its whole RAM, and gives no light of its own */
	int columns, rows;      /* of its RAM, in cells */
	int cell_bytes;
	bool scans_columns;      /* its commons run across the glass, and not down it */
	bool arguments_are_data; /* they go with D/C high */
	uint32_t supply_wait;  /* microseconds from switching the supply on to the first command */
	uint32_t wake_wait;    /* and from leaving sleep to the next */
	const uint8_t *unlock; /* COMMANDS(), or NULL */

	/* Makes the next pixels go to `window`, leaving out what the chip already has. */
	void (*address)(struct driver *driver, struct oled_rect window);
	bool single_row; /* the pointer does not wrap, so a window is one row high */

	void (*set_contrast)(struct driver *driver, int contrast); /* NULL on an LCD */
	void (*set_lit)(struct driver *driver, bool lit);          /* NULL for AE and AF */
	void (*restart)(struct driver *driver); /* optional: before the init, while dark */
	void (*start)(struct driver *driver, bool has_reset_line); /* optional: before all else */
	void (*wake)(struct driver *driver); /* optional: before the init, unless dark */

	/* Opcodes; 0 where the controller has none. */
	uint8_t set_columns, set_rows, write_ram;
	uint8_t show_normal, show_inverse; /* without them, the pixels are sent inverted */
	uint8_t set_multiplex;             /* every OLED module's init has it */
	uint8_t set_master_current;
	uint8_t set_start_line;  /* START_LINE_IN_OPCODE, or one that takes an argument */
	uint8_t only_while_dark; /* may not be sent to a lit screen */

	/* What drivers in use do with the start line on real panels. */
	bool known_to_scroll, known_to_flip;

	struct gray_scale gray;
	const struct accelerator *accelerator;
};

/* How a piece of glass is attached to its controller. */
struct module_setup {
	const struct controller *controller;
	enum pixel_format format;
	int first_column, first_row;
	bool turned;         /* the init makes column addresses select the RAM's rows */
	bool inverted_glass; /* it shows true colours when the controller inverts */
	int master_current;
	uint8_t balance[3]; /* the contrasts of colours A, B and C that make white */
	uint32_t init_wait; /* microseconds for its DC-DC converter, after the first init */

	/* COMMANDS() for the upright picture. They are sent again while the glass is lit, so they
	 * leave out the lock, on and off, contrast, inversion, master current and grey table. */
	const uint8_t *init;
};

/* mono.c */
extern const struct controller ssd1305, ssd1306, ssd1309, ssd1309_clone, ssd1315, ssd1316, sh1106,
	sh1107, ch1115, ch1115_clone;

/* gray.c */
extern const struct controller ssd1322, ssd1325, ssd1327, ssd1362, ssd1363, sh1122;

/* color.c */
extern const struct controller ssd1331, ssd1333, ssd1351, seps525;

/* lcd.c */
extern const struct controller st7789, st7735, ili9341;
