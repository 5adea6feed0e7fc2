#pragma once

/* The icons that Font Awesome lacks, made of strokes and discs. */

#include "pages/draw/pen.h"

/* From index 0 until NULL. */
const char *shape_icon_name(size_t index);

/* Fills the square `box`. False if there is no icon of that name. */
bool shape_icon_draw(const struct pen *pen, const char *name, struct oled_rect box);
