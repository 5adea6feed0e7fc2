#pragma once

/* Colours as people write them. A colour is 0xTTRRGGBB, where TT is its transparency. */

#include <stdbool.h>
#include <stdint.h>

#include "common/error.h"

#define COLOR_TRANSPARENT 0xff000000u

struct color_name {
	const char *name;
	uint32_t color;
	bool alias; /* accepted, but never suggested */
};

/* Ends with a NULL name. */
extern const struct color_name color_names[];

/* A name, #rgb, #rrggbb, #rrggbbaa, "R,G,B", or a grey from 0 to 255. Otherwise -EINVAL. */
int color_parse(const char *text, uint32_t *color, struct error *error);

/* The colour that is `part` out of `whole` of the way from one to the other. */
static inline uint32_t color_mix(uint32_t from, uint32_t to, int part, int whole)
{
	uint32_t mixed = 0;

	for (int shift = 0; shift < 32; shift += 8)
		mixed |= ((from >> shift & 255) * (whole - part) + (to >> shift & 255) * part) /
		                 whole
		         << shift;
	return mixed;
}
