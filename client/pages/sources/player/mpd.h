#pragma once

/* MPD as a player. */

#include "pages/expression/value.h"
#include "pages/sources/player/player.h"

int mpd_create(sd_event *event, struct player **created);
void mpd_destroy(struct player *player); /* NULL is harmless */

/* Nothing is connected until it is `followed`. Unless it is `expected`, a machine may have none. */
void mpd_want(struct player *player, bool followed, bool expected, bool art);

/* With its art, if that is wanted; or that it is not there. */
bool mpd_has_answered(const struct player *player);

struct value mpd_art(const struct player *player);
