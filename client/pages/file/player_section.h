#pragma once

#include "pages/sources/player/declared.h"

extern const struct key player_keys[];

/* Adds a [player NAME] section to the list. */
int player_section_add(struct player_config **list, const char *name, int line,
                       struct error *error);
void player_sections_destroy(struct player_config *list);
