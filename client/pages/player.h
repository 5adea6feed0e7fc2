#pragma once

#include "pages/file/controls.h"
#include "pages/sources/sources.h"

/* Returns at once. A failure goes to the log. */
void player_control(struct sources *sources, const struct player_command *command);
