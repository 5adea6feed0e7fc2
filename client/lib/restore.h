#pragma once

#include "client/lib/objects.h"

/* Makes the layer handles again on a new connection. One whose panel is gone is left `missing`,
 * which is a failure only if no layer remains to draw on. */
int restore_layers(struct oled *oled);
