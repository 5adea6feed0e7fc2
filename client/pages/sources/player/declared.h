#pragma once

/* A [player NAME] section, which makes a player of any sources and commands. */

#include "pages/sources/player/player.h"
#include "pages/sources/source.h"

#define PLAYERS_DECLARED_MAX 16

struct player_config {
	struct player_config *next;
	int line;
	char *name;
	const char *path, *folder; /* of its file */
	struct template state, title, artist, album, station, composer, format, art, source;
	struct template elapsed, duration, volume, track, bitrate, random, repeat;
	char *commands[PLAYER_SET_VOLUME + 1];
};

void player_config_visit_names(const struct player_config *config,
                               const struct name_visitor *visitor);

/* It is added to the context's players. NULL when out of memory. */
struct player *declared_player_create(const struct player_config *config,
                                      struct source_context *context);
void declared_player_destroy(struct player *player); /* NULL is harmless */

/* Takes the config if that has its name. */
bool declared_player_renew(struct player *player, const struct player_config *config);
const struct player_config *declared_player_config(const struct player *player);

/* Brings its status up to date. */
void declared_player_read(struct player *player);
