#include "server/panels/panel_set.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

int panel_set_find(const struct panel_set *set, const char *name, struct served_panel **panel,
                   struct error *error)
{
	char known[ERROR_MESSAGE_SIZE / 2] = "";

	for (size_t i = 0; i < set->count; i++) {
		*panel = set->at[i];
		if (!*name || strcmp(name, (*panel)->config.panel.name) == 0)
			return 0;
	}
	for (size_t i = 0; i < set->count; i++)
		snprintf(known + strlen(known), sizeof(known) - strlen(known), "%s%s",
		         i ? ", " : "", set->at[i]->config.panel.name);
	*panel = NULL;
	return error_set(error, -ENODEV, "there is no panel '%s'; the panels are: %s", name,
	                 known[0] ? known : "none");
}
