#pragma once

/* Common icons drawn pixel by pixel, since the font's shapes fill in at small sizes. */

#define SMALL_ICON_SIDE 7
#define MEDIUM_ICON_SIDE 11

/* Rows of '#' and '.' with a space between them, or NULL if it has no form of that side. */
const char *pixel_icon_find(const char *name, int side);
