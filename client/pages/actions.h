#pragma once

#include "pages/display.h"

/* An open menu takes every key. Otherwise it does what the page on show, or else a file with no
 * widgets, says for a key of the display `own`. Failing both, the arrows and the knob turn pages.
 * `all` ends with NULL. */
void actions_handle_key(struct display *const *all, struct display *own, enum oled_key key,
                        enum oled_action action);

/* Turns to the page, or "next" or "previous", on the first display that has it, and wakes that
 * panel. Returns false if none has. */
bool actions_show_page(struct display *const *all, const char *name);
