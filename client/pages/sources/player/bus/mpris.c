/* MPRIS players, and shairport-sync, which keeps to MPRIS only in part. */

#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "pages/sources/player/bus/bus_player.h"

#define MPRIS "org.mpris.MediaPlayer2"
#define PLAYER MPRIS ".Player"
#define PATH "/org/mpris/MediaPlayer2"
#define SHAIRPORT_PATH "/org/gnome/ShairportSync"
#define AIRPLAY_RATE 44100.0

/* A list of names is joined. Players mix up the two forms. */
static void copy_names(char tag[PLAYER_TAG_SIZE], const json_t *metadata, const char *key)
{
	const json_t *list = json_object_get(metadata, key);
	char joined[2 * PLAYER_TAG_SIZE];
	int used = snprintf(joined, sizeof(joined), "%s", bus_text(metadata, key));

	for (size_t i = 0; i < json_array_size(list) && used < PLAYER_TAG_SIZE; i++) {
		const char *name = json_string_value(json_array_get(list, i));

		if (name && *name)
			used += snprintf(joined + used, sizeof(joined) - used, "%s%s",
			                 used ? ", " : "", name);
	}
	if (*joined)
		player_copy_tag(tag, PLAYER_TAG_SIZE, joined);
}

static void read_mpris(struct bus_player *player, json_t *const *answers,
                       struct player_status *status)
{
	const json_t *all = answers[0], *metadata = json_object_get(all, "Metadata");
	const char *state = bus_text(all, "PlaybackStatus"), *loop = bus_text(all, "LoopStatus");
	const char *art = bus_text(metadata, "mpris:artUrl");
	double length = bus_number(metadata, "mpris:length");
	double position = bus_number(all, "Position"), volume = bus_number(all, "Volume");
	double track = bus_number(metadata, "xesam:trackNumber");

	status->state = strcmp(state, "Playing") == 0  ? PLAYER_PLAYING
	                : strcmp(state, "Paused") == 0 ? PLAYER_PAUSED
	                                               : PLAYER_STOPPED;
	copy_names(status->title, metadata, "xesam:title");
	copy_names(status->artist, metadata, "xesam:albumArtist");
	copy_names(status->artist, metadata, "xesam:artist");
	copy_names(status->album, metadata, "xesam:album");
	copy_names(status->composer, metadata, "xesam:composer");
	if (strlen(art) < sizeof(status->art))
		snprintf(status->art, sizeof(status->art), "%s", art);
	status->duration = length > 0 ? length / USEC_PER_SEC : NAN;
	status->elapsed = position >= 0 ? position / USEC_PER_SEC : NAN;
	status->volume = volume >= 0 ? round(100 * volume) : NAN;
	status->track = track > 0 ? track : NAN;
	status->random = bus_number(all, "Shuffle");
	if (*loop && strcmp(loop, "Not Available") != 0)
		status->repeat = strcmp(loop, "None") != 0;
}

static bool control_mpris(struct bus_player *player, enum player_verb verb, int percent)
{
	static const char *const methods[] = {[PLAYER_TOGGLE] = "PlayPause",
	                                      [PLAYER_NEXT] = "Next",
	                                      [PLAYER_PREVIOUS] = "Previous",
	                                      [PLAYER_STOP] = "Stop"};

	if (verb != PLAYER_SET_VOLUME)
		return bus_player_call(player, verb, PATH, PLAYER, methods[verb], "");
	if (player->kind == &shairport_kind)
		return bus_player_call(player, verb, PATH, PLAYER, "SetVolume", "d",
		                       percent / 100.0);
	return bus_player_call(player, verb, PATH, BUS_PROPERTIES, "Set", "ssv", PLAYER, "Volume",
	                       "d", percent / 100.0);
}

/* Its Position stays 0. The progress is START/NOW/END, in frames that wrap at 32 bits, and changes
 * only when the sender reports. */
static void read_shairport(struct bus_player *player, json_t *const *answers,
                           struct player_status *status)
{
	const char *progress = bus_text(answers[1], "ProgressString"), *at = progress;
	uint32_t frames[3];
	size_t count = 0;

	read_mpris(player, answers, status);
	copy_names(status->composer, json_object_get(answers[1], "Metadata"), "xesam:composer");
	for (char *end; count < ARRAY_SIZE(frames) && *at; at = end + !!*end)
		frames[count++] = (uint32_t)strtoull(at, &end, 10);
	status->elapsed = NAN;
	if (count < ARRAY_SIZE(frames))
		return;
	if (strcmp(progress, player->state) == 0)
		status->elapsed = player_elapsed(&player->player.status);
	else
		status->elapsed = MAX((int32_t)(frames[1] - frames[0]), 0) / AIRPLAY_RATE;
	if (isnan(status->duration) && frames[2] != frames[0])
		status->duration = (frames[2] - frames[0]) / AIRPLAY_RATE;
	snprintf(player->state, sizeof(player->state), "%s", progress);
}

const struct bus_kind mpris_kind = {
	.name = MPRIS,
	.signals = (const char *const[]){"type='signal',path='" PATH "'", NULL},
	.questions = {{PATH, PLAYER}},
	.read = read_mpris,
	.control = control_mpris,
};

const struct bus_kind shairport_kind = {
	.name = MPRIS ".ShairportSync",
	.source = "AirPlay",
	.signals = (const char *const[]){"type='signal',path='" SHAIRPORT_PATH "'", NULL},
	.questions = {{PATH, PLAYER}, {SHAIRPORT_PATH, "org.gnome.ShairportSync.RemoteControl"}},
	.read = read_shairport,
	.control = control_mpris,
};
