#pragma once

#include "pages/draw/pen.h"

/* The side of the icon that goes with text of this size, and that with the space after it. */
int icon_side(const struct pen *pen, int size);
int icon_advance(const struct pen *pen, int size);

/* Draws it in the middle of `box`. `font` is NULL for the usual icons. */
void icon_draw(struct pen *pen, const char *font, const char *name, struct oled_rect box, int side);
