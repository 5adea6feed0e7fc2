#pragma once

/* The words for the library's enums, as typed and as printed. */

#include "values.h"

extern const struct choice power_names[], state_names[], font_rom_names[], font_kind_names[];
