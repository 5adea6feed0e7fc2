#pragma once

/* The Multi-Font ROM of one module, or a dump of it, with the glyphs that have been read. */

#include <stddef.h>
#include <stdint.h>

#include "common/error.h"
#include "text/rom/rom_device.h"

#define FONT_ROM_MAX_GLYPH 34 /* bytes */
#define FONT_ROM_MAX_FETCH 8192
#define FONT_ROM_MAX_WANTED (FONT_ROM_MAX_FETCH / FONT_ROM_MAX_GLYPH)

struct font_rom;

/* Fails only for lack of memory. A ROM that does not answer is tried again when next needed. */
int font_rom_create(const struct font_rom_settings *settings, struct font_rom **rom);
void font_rom_destroy(struct font_rom *rom);

/* These two never block. They give -EAGAIN if the ROM has not answered yet or has failed since, or
 * if the glyph is not in memory. The caller then has a fetch run, and tries again. */
int font_rom_require(struct font_rom *rom, struct error *error);
int font_rom_read_glyph(struct font_rom *rom, uint32_t address, uint8_t *data, size_t size,
                        struct error *error);

/* How the last access to the ROM went. */
int font_rom_status(const struct font_rom *rom, struct error *error);

/* Never the same for two ROMs, nor for a dump and the one that replaces it. */
unsigned font_rom_serial(const struct font_rom *rom);

char font_rom_jis_layout(const struct font_rom *rom);

/* Adds a glyph to the next fetch, unless it is in memory. */
void font_rom_want_glyph(struct font_rom *rom, uint32_t address, size_t size);
void font_rom_forget_wanted(struct font_rom *rom);

struct rom_range {
	uint32_t address, size;
};

/* One piece of work for the thread that reads the ROM. */
struct font_rom_fetch {
	struct rom_range range;
	struct rom_range glyphs[FONT_ROM_MAX_WANTED];
	int glyph_count;

	int result;
	struct error error;
	bool present;
	unsigned edition;
	uint8_t data[FONT_ROM_MAX_FETCH]; /* the range, or each glyph at its fixed place */
};

/* Of the glyphs that are wanted; with none, of a probe and then `size` bytes. */
void font_rom_fetch_init(struct font_rom *rom, struct font_rom_fetch *fetch, uint32_t address,
                         size_t size);

/* The one function for the other thread. It calls `progressed` after each glyph. */
void font_rom_fetch_run(struct font_rom *rom, struct font_rom_fetch *fetch,
                        void (*progressed)(void *data), void *data);

void font_rom_fetch_apply(struct font_rom *rom, const struct font_rom_fetch *fetch);
