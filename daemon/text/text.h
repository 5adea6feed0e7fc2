#pragma once

/* UTF-8 to pixels. For one thread. Styles, metrics and limits are those of oled.h, and the caller
 * has checked the request against the limits. */

#include <stdbool.h>
#include <stdint.h>

#include "client/lib/oled.h"
#include "common/error.h"
#include "common/rect.h"
#include "text/font_rom.h"

/* Pixels in one mask, which bounds the length of a scrolling line. */
#define TEXT_MAX_MASK_AREA (1 << 21)

struct text_engine;

struct text_request {
	const char *text;             /* any bytes */
	struct oled_text_style style; /* an empty font or lang is the same as NULL */
	int width, height;            /* the box; 0 leaves that side unbounded */
	/* Line ends become spaces, OLED_TEXT_FIT fits the height alone, and a line that is wider
	 * than the box is rendered whole, from x = 0. */
	bool scrolling;
	int panel_width, panel_height; /* for the default size */
	bool one_bit;
	struct font_rom *rom; /* NULL if the panel has none */
};

/* Coverage, 0 to 255, in unpadded rows. The caller frees `alpha`, which is NULL without ink. */
struct text_mask {
	struct rect rect; /* from the box's top left */
	uint8_t *alpha;
};

int text_engine_create(struct text_engine **engine, struct error *error);
void text_engine_destroy(struct text_engine *engine);

/* Drops the caches and looks for fonts afresh. */
void text_engine_reload(struct text_engine *engine);

int text_measure(struct text_engine *engine, const struct text_request *request,
                 struct oled_text_metrics *metrics, struct error *error);

/* Renders only what lies within both the box and `clip`, which is from the box's top left too.
 * A scrolling request ignores `clip`. */
int text_render(struct text_engine *engine, const struct text_request *request, struct rect clip,
                struct text_mask *mask, struct oled_text_metrics *metrics, struct error *error);

/* Calls `found` for each font, sorted by name; the ROM's too if `rom` is there. */
int text_list_fonts(struct text_engine *engine, struct font_rom *rom,
                    void (*found)(const struct oled_font_info *font, void *data), void *data,
                    struct error *error);
