/* A phone that plays to BlueZ. Of several, it is one that plays, or else the last one. */

#include <stdio.h>
#include <string.h>

#include "pages/sources/player/bus/bus_player.h"

#define PLAYER "org.bluez.MediaPlayer1"
#define TRANSPORT "org.bluez.MediaTransport1"
#define FROM_BLUEZ "type='signal',sender='org.bluez',"
#define FULL_VOLUME 127.0

static enum player_state state_of(const json_t *properties)
{
	const char *word = bus_text(properties, "Status");

	return strcmp(word, "playing") == 0 || strstr(word, "-seek") ? PLAYER_PLAYING
	       : strcmp(word, "paused") == 0                         ? PLAYER_PAUSED
	                                                             : PLAYER_STOPPED;
}

/* Leaves its path in the player's `state`. */
static json_t *choose_phone(struct bus_player *player, json_t *objects)
{
	const char *path, *best_path = "";
	json_t *interfaces, *best = NULL;
	int best_rank = -1;

	json_object_foreach(objects, path, interfaces)
	{
		json_t *properties = json_object_get(interfaces, PLAYER);
		int rank = 2 * (state_of(properties) == PLAYER_PLAYING) +
		           (strcmp(path, player->state) == 0);

		if (properties && rank > best_rank) {
			best = properties;
			best_path = path;
			best_rank = rank;
		}
	}
	snprintf(player->state, sizeof(player->state), "%s", best_path);
	return best;
}

/* It belongs to another object of the same device. */
static double find_volume(struct bus_player *player, json_t *objects, const char *device)
{
	json_t *interfaces;
	const char *path;

	json_object_foreach(objects, path, interfaces)
	{
		const json_t *transport = json_object_get(interfaces, TRANSPORT);
		double volume = bus_number(transport, "Volume");

		if (volume >= 0 && strcmp(bus_text(transport, "Device"), device) == 0) {
			snprintf(player->volume_path, sizeof(player->volume_path), "%s", path);
			return round(100 * volume / FULL_VOLUME);
		}
	}
	return NAN;
}

static double is_switched_on(const json_t *properties, const char *key)
{
	const char *word = bus_text(properties, key);

	return *word ? (double)(strcmp(word, "off") != 0) : NAN;
}

static void read_bluetooth(struct bus_player *player, json_t *const *answers,
                           struct player_status *status)
{
	const json_t *phone = choose_phone(player, answers[0]);
	const json_t *track = json_object_get(phone, "Track");
	double duration = bus_number(track, "Duration"), number = bus_number(track, "TrackNumber");
	double position = bus_number(phone, "Position");

	*player->volume_path = '\0';
	if (!phone)
		return;
	status->state = state_of(phone);
	player_copy_tag(status->title, PLAYER_TAG_SIZE, bus_text(track, "Title"));
	player_copy_tag(status->artist, PLAYER_TAG_SIZE, bus_text(track, "Artist"));
	player_copy_tag(status->album, PLAYER_TAG_SIZE, bus_text(track, "Album"));
	/* The largest value stands for an unknown length, and for the position at the end. */
	status->duration = duration > 0 && duration < UINT32_MAX ? duration / 1000 : NAN;
	status->elapsed = position >= UINT32_MAX ? status->duration : position / 1000;
	status->track = number > 0 && number < UINT32_MAX ? number : NAN;
	status->random = is_switched_on(phone, "Shuffle");
	status->repeat = is_switched_on(phone, "Repeat");
	status->volume = find_volume(player, answers[0], bus_text(phone, "Device"));
}

static bool control_bluetooth(struct bus_player *player, enum player_verb verb, int percent)
{
	const char *const methods[] = {
		[PLAYER_TOGGLE] = player->player.status.state == PLAYER_PLAYING ? "Pause" : "Play",
		[PLAYER_NEXT] = "Next",
		[PLAYER_PREVIOUS] = "Previous",
		[PLAYER_STOP] = "Stop",
	};

	if (verb != PLAYER_SET_VOLUME)
		return bus_player_call(player, verb, player->state, PLAYER, methods[verb], "");
	return bus_player_call(player, verb, player->volume_path, BUS_PROPERTIES, "Set", "ssv",
	                       TRANSPORT, "Volume", "q", (int)round(percent * FULL_VOLUME / 100));
}

const struct bus_kind bluetooth_kind = {
	.name = "org.bluez",
	.source = "Bluetooth",
	.signals = (const char *const[]){FROM_BLUEZ "arg0='" PLAYER "'",
                                         FROM_BLUEZ "arg0='" TRANSPORT "'",
                                         FROM_BLUEZ "interface='" BUS_OBJECTS "'", NULL},
	.questions = {{"/"}},
	.read = read_bluetooth,
	.control = control_bluetooth,
};
