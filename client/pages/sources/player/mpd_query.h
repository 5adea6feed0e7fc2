#pragma once

/* Questions to MPD. Each waits for the answer. */

#include <mpd/client.h>

#include "common/error.h"
#include "pages/sources/player/player.h"

#define PLAYER_ART_MAX 8388608u

struct player_art {
	void *data;
	size_t size;
	size_t refused_size; /* of a picture over the limit, if there is no other */
};

/* NULL when out of memory. Any other failure is the connection's error. */
struct mpd_connection *player_connect(void);

/* A refusal leaves the connection fit for use. */
bool player_send_command(struct mpd_connection *connection, enum player_verb verb, int percent,
                         struct error *error);

/* `uri` is the song's; empty for a stream and when stopped. */
bool player_query_status(struct mpd_connection *connection, struct player_status *status,
                         char uri[PLAYER_URI_SIZE], struct error *error);

/* The picture in the song's tags, or else its folder's cover, or none. The caller frees it. */
struct player_art player_query_art(struct mpd_connection *connection, const char *uri);
