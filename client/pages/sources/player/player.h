#pragma once

/* What a kind of music player tells the others, and is asked to do. A kind that finds its players
 * by itself is a file that defines a player_finder, and a row in players.c. Nothing may wait. */

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <systemd/sd-event.h>

#define PLAYER_TAG_SIZE 512
#define PLAYER_URI_SIZE 4096

enum player_state {
	PLAYER_ABSENT,
	PLAYER_STOPPED,
	PLAYER_PAUSED,
	PLAYER_PLAYING,
};

/* Texts are clean UTF-8. They are empty, and numbers NAN, where they are missing. */
struct player_status {
	enum player_state state;
	char title[PLAYER_TAG_SIZE], artist[PLAYER_TAG_SIZE], album[PLAYER_TAG_SIZE];
	char station[PLAYER_TAG_SIZE], composer[PLAYER_TAG_SIZE];
	char format[32];
	char art[PLAYER_URI_SIZE]; /* a path, or a URL with http, https or file */
	double elapsed, duration;  /* seconds; it counts on from `taken_at` while it plays */
	double volume;             /* percent */
	double track, bitrate;     /* kbit/s */
	double random, repeat;     /* 0 or 1 */
	uint64_t taken_at;         /* by clock_now() */
};

#define PLAYER_NO_STATUS                                                                           \
	((struct player_status){.elapsed = NAN,                                                    \
	                        .duration = NAN,                                                   \
	                        .volume = NAN,                                                     \
	                        .track = NAN,                                                      \
	                        .bitrate = NAN,                                                    \
	                        .random = NAN,                                                     \
	                        .repeat = NAN})

enum player_verb {
	PLAYER_NONE,
	PLAYER_TOGGLE,
	PLAYER_NEXT,
	PLAYER_PREVIOUS,
	PLAYER_STOP,
	PLAYER_SET_VOLUME,
	PLAYER_CHANGE_VOLUME, /* reaches a player as PLAYER_SET_VOLUME */
};

/* Part of each kind's own struct. Zero it, and set the first three members. */
struct player {
	/* After PLAYER_SET_VOLUME, the next comes only when player_volume_done() has been called.
	 */
	void (*control)(struct player *player, enum player_verb verb, int percent);
	char name[64]; /* for player.source */
	struct player_status status;

	/* The rest is for players.c. */
	struct players *players;
	struct player *next;
	enum {
		RANK_BUS,
		RANK_MPD,
		RANK_DECLARED,
	} rank; /* among players that are otherwise equal */
	bool was_playing;
	uint64_t changed_at; /* when it last started or stopped playing */
	struct volume_goal {
		int percent, sent;
		bool sending, reached;
		uint64_t until; /* 0 if there is none */
	} goal;
};

void player_add(struct players *players, struct player *player);
void player_remove(struct player *player);

/* After any change of its status. */
void player_changed(struct player *player);

/* Also after a failure or a time-out, and it may be from within `control`. */
void player_volume_done(struct player *player, bool succeeded);

/* Seconds into the song now, or NAN. Take it before changing `state` with no new position. */
double player_elapsed(const struct player_status *status);

/* Copies what fits, as clean UTF-8. */
void player_copy_tag(char *tag, size_t size, const char *text);

/* It starts when a page first uses player.*, and then runs to the end. */
struct player_finder {
	/* Returns its own state, or NULL if there is nothing to follow. Otherwise it must soon call
	 * players_searched() once, when it has added the players that are there already. */
	void *(*start)(struct players *players, sd_event *event);
	void (*stop)(void *state); /* removes its players */
};

extern const struct player_finder bus_finder;

void players_searched(struct players *players);
