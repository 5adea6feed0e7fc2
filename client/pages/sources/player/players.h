#pragma once

/* The built-in names player.* and mpd.*, for the other sources. */

#include "pages/sources/player/declared.h"

struct player_command {
	enum player_verb verb;
	int percent;
};

/* Replaces the players of [player] sections, whose configs must last until the next call. One of
 * the same name carries on. */
void players_declare(struct players *players, const struct player_config *const *configs,
                     size_t count);

/* The names that those sections use, which are wanted with any of player.*. */
void players_visit_names(struct players *players, const struct name_visitor *visitor);

/* For the player that player.* shows. Returns at once. */
void players_control(struct players *players, const struct player_command *command);
