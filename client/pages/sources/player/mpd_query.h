#pragma once

/* Questions to MPD. Each waits for the answer. */

#include <math.h>
#include <mpd/client.h>
#include <stdint.h>

#include "common/error.h"

#define PLAYER_TAG_SIZE 512
#define PLAYER_URI_SIZE 4096
#define PLAYER_ART_MAX 8388608u

/* Texts are empty and numbers NAN where they are missing. */
struct player_status {
	char state[8];
	char title[PLAYER_TAG_SIZE], artist[PLAYER_TAG_SIZE], album[PLAYER_TAG_SIZE];
	char station[PLAYER_TAG_SIZE];
	char format[32];
	double elapsed, duration, volume;
	uint64_t taken_at;
	char uri[PLAYER_URI_SIZE]; /* the song's; empty for a stream and when stopped */
};

#define PLAYER_NO_STATUS ((struct player_status){.elapsed = NAN, .duration = NAN, .volume = NAN})

struct player_art {
	void *data;
	size_t size;
	size_t refused_size; /* of a picture over the limit, if there is no other */
};

/* NULL when out of memory. Any other failure is the connection's error. */
struct mpd_connection *player_connect(void);

bool player_query_status(struct mpd_connection *connection, struct player_status *status,
                         struct error *error);

/* The picture in the song's tags, or else its folder's cover, or none. The caller frees it. */
struct player_art player_query_art(struct mpd_connection *connection, const char *uri);
