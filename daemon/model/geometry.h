#pragma once

/* Where a panel's glass lies in its controller's RAM, once `width`, `height` and the offsets of the
 * panel file are applied to its model. */

#include "emulator/emulator.h"
#include "model/settings.h"

struct geometry {
	int first_column, first_row; /* in cells */
	int more_lines; /* that the controller scans than for the model; may be negative */
	int multiplex;  /* the register that says so; 0 on an LCD */
	struct emulator_glass glass; /* for a virtual panel */
};

struct geometry geometry_of(const struct panel_settings *settings);

/* Refuses glass that the controller cannot drive, and points *key at the key to change. */
int geometry_check(const struct panel_settings *settings, const char **key, struct error *error);
