#include "text/rom/font_rom.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/macros.h"
#include "protocol/types.h"

struct font_rom {
	struct rom_device device; /* the other thread's, but for its settings */
	unsigned serial, edition;
	int status;
	struct error error;
	struct rom_range wanted[FONT_ROM_MAX_WANTED];
	int wanted_count;

	/* Nothing is evicted, so a request that is run again finds all that it asked for. Only the
	 * pages that get used take memory. */
	bool any_known;
	uint8_t known[OLED_FONT_ROM_SIZE / 8];
	uint8_t image[OLED_FONT_ROM_SIZE];
};

static unsigned last_serial;

int font_rom_create(const struct font_rom_settings *settings, struct font_rom **rom)
{
	*rom = calloc(1, sizeof(**rom));
	if (!*rom)
		return -ENOMEM;
	(*rom)->device = (struct rom_device){*settings, .fd = -1};
	(*rom)->serial = ++last_serial;
	(*rom)->status = error_set(&(*rom)->error, -ENODEV, "the font ROM has not answered yet");
	return 0;
}

void font_rom_destroy(struct font_rom *rom)
{
	if (!rom)
		return;
	rom_device_close(&rom->device);
	free(rom);
}

static int try_later(struct error *error)
{
	return error_set(error, -EAGAIN, "the font ROM has yet to be read");
}

int font_rom_require(struct font_rom *rom, struct error *error)
{
	return rom->status == 0 ? 0 : try_later(error);
}

static bool is_known(const struct font_rom *rom, uint32_t address, size_t size)
{
	for (size_t at = address; at < address + size; at++)
		if (at >= OLED_FONT_ROM_SIZE || !(rom->known[at / 8] & 1 << at % 8))
			return false;
	return true;
}

static void remember(struct font_rom *rom, uint32_t address, const uint8_t *data, size_t size)
{
	memcpy(rom->image + address, data, size);
	for (size_t at = address; at < address + size; at++)
		rom->known[at / 8] |= 1 << at % 8;
	rom->any_known = true;
}

int font_rom_read_glyph(struct font_rom *rom, uint32_t address, uint8_t *data, size_t size,
                        struct error *error)
{
	if (!is_known(rom, address, size)) {
		font_rom_want_glyph(rom, address, size);
		return try_later(error);
	}
	memcpy(data, rom->image + address, size);
	return 0;
}

int font_rom_status(const struct font_rom *rom, struct error *error)
{
	return rom->status < 0 ? error_set(error, rom->status, "%s", rom->error.message) : 0;
}

unsigned font_rom_serial(const struct font_rom *rom)
{
	return rom->serial;
}

char font_rom_jis_layout(const struct font_rom *rom)
{
	return rom->device.settings.jis_layout;
}

void font_rom_want_glyph(struct font_rom *rom, uint32_t address, size_t size)
{
	if (rom->wanted_count == FONT_ROM_MAX_WANTED || is_known(rom, address, size))
		return;
	for (int i = 0; i < rom->wanted_count; i++)
		if (rom->wanted[i].address == address && rom->wanted[i].size == size)
			return;
	rom->wanted[rom->wanted_count++] = (struct rom_range){address, (uint32_t)size};
}

void font_rom_forget_wanted(struct font_rom *rom)
{
	rom->wanted_count = 0;
}

void font_rom_fetch_init(struct font_rom *rom, struct font_rom_fetch *fetch, uint32_t address,
                         size_t size)
{
	fetch->range = (struct rom_range){address, (uint32_t)size};
	fetch->glyph_count = rom->wanted_count;
	memcpy(fetch->glyphs, rom->wanted, rom->wanted_count * sizeof(*rom->wanted));
}

void font_rom_fetch_run(struct font_rom *rom, struct font_rom_fetch *fetch,
                        void (*progressed)(void *data), void *data)
{
	struct rom_device *device = &rom->device;
	int r = fetch->glyph_count ? 0 : rom_device_probe(device, &fetch->error);

	if (r >= 0 && fetch->glyph_count == 0)
		r = rom_device_read(device, fetch->range.address, fetch->data, fetch->range.size,
		                    &fetch->error);
	for (ptrdiff_t i = 0; r >= 0 && i < fetch->glyph_count; i++) {
		r = rom_device_read_glyph(device, fetch->glyphs[i].address,
		                          fetch->data + i * FONT_ROM_MAX_GLYPH,
		                          fetch->glyphs[i].size, &fetch->error);
		progressed(data);
	}
	/* To the caller, -EAGAIN would ask for another fetch. */
	fetch->result = r == -EAGAIN ? -EIO : MIN(r, 0);
	fetch->present = device->present;
	fetch->edition = device->edition;
}

void font_rom_fetch_apply(struct font_rom *rom, const struct font_rom_fetch *fetch)
{
	rom->status = fetch->present ? 0 : fetch->result;
	if (rom->status < 0)
		rom->error = fetch->error;
	if (fetch->edition != rom->edition) {
		rom->edition = fetch->edition;
		rom->serial = ++last_serial;
		if (rom->any_known)
			memset(rom->known, 0, sizeof(rom->known));
		rom->any_known = false;
	}
	for (ptrdiff_t i = 0; fetch->result == 0 && i < fetch->glyph_count; i++)
		remember(rom, fetch->glyphs[i].address, fetch->data + i * FONT_ROM_MAX_GLYPH,
		         fetch->glyphs[i].size);
}
