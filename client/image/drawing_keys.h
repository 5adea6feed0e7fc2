#pragma once

/* The drawing settings that oledctl and page files share. They need oled.h, as common/ may not. */

#include "common/key.h"

#define MAX_LANG 31

extern const struct key_type key_point; /* struct oled_point */
extern const struct key_type key_rect;  /* struct oled_rect, within the limits of a layer */

extern const struct choice align_names[], valign_names[], fit_names[], dither_names[];
