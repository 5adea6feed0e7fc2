#pragma once

/* The contrast, inversion and power that clients chose, as a line of text in the store. */

#include "output/output.h"
#include "server/store/store.h"

void kept_controls_save(struct store *store, const char *model, int file_contrast,
                        const struct panel_controls *controls);

/* Leaves the contrast alone if the panel file's contrast or model has changed since. */
void kept_controls_restore(const struct store *store, const char *model, int file_contrast,
                           struct panel_controls *controls);
