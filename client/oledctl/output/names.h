#pragma once

/* The words for the library's enums, as typed and as printed. */

#include <oled.h>

#include "common/choice.h"

extern const struct choice power_names[], panel_state_names[];

const char *depth_name(int depth);
