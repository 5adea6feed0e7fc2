#pragma once

/* A player on D-Bus. Each of its signals has it asked for its whole state again, which also brings
 * the position, for which there is no signal. */

#include "common/list.h"
#include "common/log.h"
#include "pages/sources/player/bus/message.h"
#include "pages/sources/player/player.h"

#define BUS_PROPERTIES "org.freedesktop.DBus.Properties"
#define BUS_OBJECTS "org.freedesktop.DBus.ObjectManager"
#define BUS_QUESTIONS_MAX 2

struct bus_player;

struct bus_kind {
	const char *name;           /* on the bus; it also stands for the names below it */
	const char *source;         /* for player.source; NULL for the next part of the name */
	const char *const *signals; /* match rules, ending with NULL */
	/* All properties of the interface, or with no interface all objects below the path. Only
	 * the first must be answered. */
	struct {
		const char *path, *interface;
	} questions[BUS_QUESTIONS_MAX];
	/* Fills in a status that starts empty. The player still has the last one. */
	void (*read)(struct bus_player *player, json_t *const *answers,
	             struct player_status *status);
	/* Calls bus_player_call(), or returns false if it cannot. */
	bool (*control)(struct bus_player *player, enum player_verb verb, int percent);
};

struct bus_player {
	struct player player;
	struct list link;
	const struct bus_kind *kind;
	sd_bus *bus;
	char name[256], owner[256]; /* the unique name is empty until it is known */
	sd_bus_slot *question, *volume, *action;
	sd_event_source *timer;
	json_t *answers[BUS_QUESTIONS_MAX];
	int asked;
	bool outdated, answered; /* by a signal during a question; at least once */
	struct log_once failure;
	void (*on_answer)(void *data);
	void *data;
	char state[256], volume_path[256]; /* for its kind */
};

extern const struct bus_kind shairport_kind, mpris_kind, bluetooth_kind;

/* NULL when out of memory. `on_answer` is called after each answer or failure. */
struct bus_player *bus_player_create(sd_bus *bus, const struct bus_kind *kind, const char *name,
                                     void (*on_answer)(void *data), void *data);
void bus_player_destroy(struct bus_player *player);

void bus_player_refresh(struct bus_player *player);

/* Calls a method with the arguments of sd_bus_message_append(), and does not wait. */
bool bus_player_call(struct bus_player *player, enum player_verb verb, const char *path,
                     const char *interface, const char *member, const char *types, ...);
