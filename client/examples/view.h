/* SPDX-License-Identifier: MIT */
/* What the clock and the system monitor share: one full-panel layer. */
#ifndef VIEW_H
#define VIEW_H

#include <errno.h>
#include <oled.h>
#include <stdio.h>
#include <stdlib.h>

#define RECT(x, y, width, height) ((struct oled_rect){(x), (y), (width), (height)})

struct view {
	struct oled *oled;
	struct oled_layer *layer;
	int width, height;
	uint32_t accent, muted, faint; /* colours that suit the panel's depth */
};

static inline _Noreturn void view_fail(const struct view *view)
{
	fprintf(stderr, "%s\n", oled_error(view->oled));
	oled_destroy(view->oled);
	exit(1);
}

static inline struct view view_open(const char *panel, const char *name, uint32_t flags,
                                    uint32_t accent)
{
	struct view view = {.oled = oled_create()};
	struct oled_panel_info info;

	if (!view.oled || oled_connect(view.oled, NULL) < 0 ||
	    oled_get_panel(view.oled, panel, &info) < 0 ||
	    oled_layer_create(view.oled, panel, name, NULL, flags, &view.layer) < 0)
		view_fail(&view);

	view.width = info.width;
	view.height = info.height;
	view.accent = info.depth == 16 ? accent : OLED_WHITE;
	view.muted = info.depth == 1 ? OLED_WHITE : 0xaaaaaa;
	view.faint = info.depth == 1 ? OLED_BLACK : 0x333333;
	return view;
}

/* One line, as large as fits `box`, up to `size`. */
static inline void view_label(const struct view *view, struct oled_rect box, const char *text,
                              const char *font, int size, enum oled_align align, uint32_t color)
{
	struct oled_text_style style = {
		.font = font,
		.size = size,
		.align = align,
		.valign = OLED_VALIGN_MIDDLE,
		.flags = OLED_TEXT_FIT | OLED_TEXT_ELLIPSIS,
	};

	oled_text(view->layer, &box, text, &style, color);
}

static inline void view_bar(const struct view *view, struct oled_rect box, double fraction)
{
	int lit = fraction < 1 ? (int)(box.width * fraction + 0.5) : box.width;

	oled_clear(view->layer, &box, view->faint);
	/* A one-bit panel has no faint colour, so the track is dotted. */
	if (view->faint == OLED_BLACK)
		for (int x = 0; x < box.width; x += 2)
			oled_pixel(view->layer, box.x + x, box.y + box.height / 2, OLED_WHITE);
	if (lit > 0)
		oled_clear(view->layer, &RECT(box.x, box.y, lit, box.height), view->accent);
}

/* Every frame is drawn whole, so the next one repairs what a restart of the daemon lost. */
static inline void view_commit(const struct view *view)
{
	int result = oled_commit(view->layer, 0);

	if (result == -ENOTCONN)
		oled_connect(view->oled, NULL);
	else if (result < 0)
		view_fail(view);
}

#endif
