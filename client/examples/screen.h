/* SPDX-License-Identifier: MIT */
/* What the clock, the system monitor and the now-playing screen share: one full-panel layer. */
#ifndef SCREEN_H
#define SCREEN_H

#include <errno.h>
#include <oled.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define RECT(x, y, width, height) ((struct oled_rect){(x), (y), (width), (height)})

struct screen {
	struct oled *oled;
	struct oled_layer *layer;
	int width, height;
	uint32_t accent, muted, faint; /* colours that suit the panel's depth */
};

static inline _Noreturn void screen_fail(const struct screen *screen)
{
	fprintf(stderr, "%s\n", oled_error(screen->oled));
	oled_destroy(screen->oled);
	exit(1);
}

static inline struct screen screen_open(const char *panel, const char *name, uint32_t flags,
                                        uint32_t accent)
{
	struct screen screen = {.oled = oled_create()};
	struct oled_panel_info info;

	if (!screen.oled || oled_connect(screen.oled, NULL) < 0 ||
	    oled_get_panel(screen.oled, panel, &info) < 0 ||
	    oled_layer_create(screen.oled, panel, name, NULL, flags, &screen.layer) < 0)
		screen_fail(&screen);

	screen.width = info.width;
	screen.height = info.height;
	screen.accent = info.depth == 16 ? accent : OLED_WHITE;
	screen.muted = info.depth == 1 ? OLED_WHITE : 0xaaaaaa;
	screen.faint = info.depth == 1 ? OLED_BLACK : 0x333333;
	return screen;
}

/* One line, as large as fits `box`, up to `size`. */
static inline void screen_label(const struct screen *screen, struct oled_rect box, const char *text,
                                const char *font, int size, enum oled_align align, uint32_t color)
{
	struct oled_text_style style = {
		.font = font,
		.size = size,
		.align = align,
		.valign = OLED_VALIGN_MIDDLE,
		.flags = OLED_TEXT_FIT | OLED_TEXT_ELLIPSIS,
	};

	oled_text(screen->layer, &box, text, &style, color);
}

static inline void screen_bar(const struct screen *screen, struct oled_rect box, double fraction)
{
	int lit = fraction < 1 ? (int)(box.width * fraction + 0.5) : box.width;

	oled_clear(screen->layer, &box, screen->faint);
	/* A one-bit panel has no faint colour, so the track is dotted. */
	if (screen->faint == OLED_BLACK)
		for (int x = 0; x < box.width; x += 2)
			oled_pixel(screen->layer, box.x + x, box.y + box.height / 2, OLED_WHITE);
	if (lit > 0)
		oled_clear(screen->layer, &RECT(box.x, box.y, lit, box.height), screen->accent);
}

/* False if the daemon was gone. Every frame is drawn whole, so the next one puts all right. */
static inline bool screen_commit(const struct screen *screen)
{
	int result = oled_commit(screen->layer, 0);

	if (result == -ENOTCONN)
		oled_connect(screen->oled, NULL);
	else if (result < 0)
		screen_fail(screen);
	return result >= 0;
}

#endif
