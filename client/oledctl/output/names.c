#include "oledctl/output/names.h"

const struct choice power_names[] = {
	{"on", OLED_POWER_ON},
	{"dim", OLED_POWER_DIM},
	{"off", OLED_POWER_OFF},
	{0},
};

const struct choice panel_state_names[] = {
	{"starting", OLED_PANEL_STARTING},
	{"ok", OLED_PANEL_OK},
	{"faulty", OLED_PANEL_FAULTY},
	{0},
};

const char *depth_name(int depth)
{
	return depth == 1 ? "on or off" : depth == 4 ? "16 greys" : "colour";
}
