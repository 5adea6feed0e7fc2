#pragma once

/* An engine with a font folder of its own, and ways to look at what it draws. */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "tests/unit.h"
#include "text/text.h"

#define FITTED (OLED_TEXT_FIT | OLED_TEXT_WRAP)
#define EVERYWHERE ((struct oled_rect){0, 0, 1 << 20, 1 << 20})

extern struct text_engine *engine;

struct drawn {
	struct text_mask mask;
	struct oled_text_metrics metrics;
};

int rig_setup(void **state);
int rig_teardown(void **state);

/* A path in the rig's folder, valid until the next call. Fonts go under "fonts/". */
const char *rig_path(const char *name);

/* These own their results until the teardown. */
struct drawn draw(struct text_request request);
struct drawn draw_in(const char *font, int size, const char *text);
char *repeat(const char *text, size_t bytes);

/* The request fails with `code` and a message that holds `words`. */
void assert_refused(struct text_request request, int code, const char *words);

int pixel(struct drawn drawn, int x, int y);
long ink(struct drawn drawn);
bool is_crisp(struct drawn drawn);

/* The same pixels in the same place. */
bool same(struct drawn a, struct drawn b);

/* Where the ink of `part` first occurs in `whole`, exactly; x is -1 if it does not. */
struct oled_point locate(struct drawn whole, struct drawn part);

/* Does the work of a ROM's thread, here and now. */
const struct font_rom_fetch *rig_fetch(struct font_rom *rom, uint32_t address, size_t size);
