#pragma once

#include "common/macros.h"

/* How many times as large as on 128x64 the letters and spaces suit this panel. It is 0 for one that
 * has no colour, or too few pixels for smooth letters. */
static inline double panel_zoom(int width, int height, int depth)
{
	if (depth <= 8 || MIN(width, height) < 80 || width * height < 160 * 80)
		return 0;
	return MAX(MIN((width + height) / 300.0, MIN(width, height) / 90.0), 1.15);
}

static inline int zoomed(double zoom, int pixels)
{
	return zoom > 0 ? (int)(pixels * zoom + 0.5) : pixels;
}
