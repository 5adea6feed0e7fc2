#include "names.h"

const struct choice power_names[] = {
	{"on", OLED_POWER_ON},
	{"dim", OLED_POWER_DIM},
	{"off", OLED_POWER_OFF},
	{0},
};

const struct choice state_names[] = {
	{"starting", OLED_PANEL_STARTING},
	{"ok", OLED_PANEL_OK},
	{"faulty", OLED_PANEL_FAULTY},
	{0},
};

const struct choice font_rom_names[] = {
	{"none", OLED_FONT_ROM_NONE},
	{"present", OLED_FONT_ROM_PRESENT},
	{"missing", OLED_FONT_ROM_MISSING},
	{0},
};

const struct choice font_kind_names[] = {
	{"scalable", OLED_FONT_SCALABLE},
	{"bitmap", OLED_FONT_BITMAP},
	{"rom", OLED_FONT_ROM},
	{0},
};
