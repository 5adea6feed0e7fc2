#pragma once

/* The font ROM that a panel file names, and the thread that reads it for the event loop. */

#include "config/config.h"
#include "server/loop/job_thread.h"

/* Starts zeroed. */
struct panel_rom {
	struct font_rom *rom; /* NULL for none */
	struct job_thread *thread;
	const struct panel_config *config;
	struct list jobs;
};

/* One who waits for a ROM. Starts zeroed. */
struct rom_wait {
	void (*resume)(struct rom_wait *wait);
	struct rom_job *job;      /* while it waits */
	struct rom_job *finished; /* afterwards, unless the ROM hangs or was closed */
	unsigned fetched_from;    /* font_rom_serial() at that time */
	uint32_t probed;          /* a bit for each panel's slot */
};

/* Does nothing if it is open, or if the file names none. A ROM that does not answer is logged. */
int panel_rom_open(struct panel_rom *rom, struct scheduler *scheduler,
                   const struct panel_config *config, struct error *error);
void panel_rom_close(struct panel_rom *rom);

bool panel_rom_same(const struct font_rom_settings *a, const struct font_rom_settings *b);

/* -ETIMEDOUT while a read hangs. */
int panel_rom_check(const struct panel_rom *rom, struct error *error);

/* Starts what font_rom_fetch_init() describes. With no `wait`, a failure is logged. */
int panel_rom_fetch(struct panel_rom *rom, uint32_t address, size_t size, struct rom_wait *wait,
                    struct error *error);

/* What it last waited for, if that came from this ROM; otherwise NULL. */
const struct font_rom_fetch *rom_wait_result(const struct rom_wait *wait,
                                             const struct panel_rom *rom);

/* Stops waiting, and forgets all results. */
void rom_wait_reset(struct rom_wait *wait);
