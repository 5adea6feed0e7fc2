#pragma once

/* All the panels that are served. */

#include "server/panels/served_panel.h"

struct panel_set {
	struct served_panel *at[CONFIG_MAX_PANELS];
	size_t count;
	bool unconfigured; /* there is no panel file, so the one panel is virtual */
};

/* An empty name is the first. */
int panel_set_find(const struct panel_set *set, const char *name, struct served_panel **panel,
                   struct error *error);
