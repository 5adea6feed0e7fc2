/* Finds the players on the system bus and the session bus, which may both come and go. */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/backoff.h"
#include "common/clock.h"
#include "pages/sources/loop.h"
#include "pages/sources/player/bus/bus_player.h"

#define BUS_ITSELF "org.freedesktop.DBus"
#define CALL_TIMEOUT (3 * USEC_PER_SEC)
#define SEARCH_TIME USEC_PER_SEC
#define FIRST_RETRY (250 * USEC_PER_MSEC)
#define LONGEST_RETRY (30 * USEC_PER_SEC)

/* The first that fits a name is taken. */
static const struct bus_kind *const kinds[] = {&shairport_kind, &mpris_kind, &bluetooth_kind};

struct connection {
	struct finder *finder;
	int (*open)(sd_bus **bus);
	sd_bus *bus;
	sd_event_source *retry;
	uint64_t retry_delay;
	bool listing;
	struct list players;
};

struct finder {
	struct players *players;
	struct connection connections[2];
	sd_event_source *search_end; /* NULL once the first search is over */
};

static int end_search(sd_event_source *timer, uint64_t now, void *data)
{
	struct finder *finder = data;

	finder->search_end = sd_event_source_disable_unref(finder->search_end);
	players_searched(finder->players);
	return 0;
}

static void end_search_if_complete(void *data)
{
	struct finder *finder = data;
	bool complete = finder->search_end;

	for (size_t i = 0; i < ARRAY_SIZE(finder->connections); i++) {
		complete &= !finder->connections[i].listing;
		list_for_each(struct bus_player, player, &finder->connections[i].players, link)
			complete &= player->answered;
	}
	if (complete)
		timer_start(finder->search_end, 0);
}

/* NULL stands for every name. */
static void remove_players(struct connection *connection, const char *name)
{
	list_for_each(struct bus_player, player, &connection->players, link) {
		if (name && strcmp(player->name, name) != 0)
			continue;
		list_remove(&player->link);
		player_remove(&player->player);
		bus_player_destroy(player);
	}
}

static void add_player(struct connection *connection, const char *name)
{
	struct bus_player *player = NULL;

	remove_players(connection, name);
	for (size_t i = 0; !player && i < ARRAY_SIZE(kinds); i++) {
		size_t length = strlen(kinds[i]->name);

		if (strncmp(name, kinds[i]->name, length) == 0 &&
		    (!name[length] || name[length] == '.'))
			player = bus_player_create(connection->bus, kinds[i], name,
			                           end_search_if_complete, connection->finder);
	}
	if (!player)
		return;
	list_insert_before(&connection->players, &player->link);
	player_add(connection->finder->players, &player->player);
}

static void disconnect(struct connection *connection)
{
	remove_players(connection, NULL);
	connection->bus = sd_bus_close_unref(connection->bus);
	connection->listing = false;
}

static void retry_later(struct connection *connection)
{
	disconnect(connection);
	timer_start(connection->retry,
	            backoff_next(&connection->retry_delay, FIRST_RETRY, LONGEST_RETRY));
}

static int on_signal(sd_bus_message *message, void *data, sd_bus_error *unused)
{
	const char *sender = sd_bus_message_get_sender(message) ?: "", *name, *owner;
	struct connection *connection = data;

	/* While BlueZ scans, devices come and go all day. Only players and transports count. */
	if (sd_bus_message_is_signal(message, BUS_OBJECTS, NULL) > 0 &&
	    sd_bus_message_read(message, "o", &name) > 0 && !strstr(name, "/player") &&
	    !strstr(name, "/fd"))
		return 1;
	list_for_each(struct bus_player, player, &connection->players, link)
		if (*sender && strcmp(player->owner, sender) == 0)
			bus_player_refresh(player);
	if (strcmp(sender, BUS_ITSELF ".Local") == 0) {
		retry_later(connection);
	} else if (strcmp(sender, BUS_ITSELF) == 0 &&
	           sd_bus_message_read(message, "sss", &name, NULL, &owner) > 0) {
		if (*owner)
			add_player(connection, name);
		else
			remove_players(connection, name);
	}
	return 1;
}

static int on_names(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
	struct connection *connection = data;
	const char *name;

	if (sd_bus_message_enter_container(reply, 'a', "s") > 0) {
		while (sd_bus_message_read(reply, "s", &name) > 0)
			add_player(connection, name);
		connection->retry_delay = 0;
		connection->listing = false;
	} else {
		retry_later(connection);
	}
	end_search_if_complete(connection->finder);
	return 0;
}

static int listen_for(struct connection *connection, const char *rule)
{
	return sd_bus_add_match_async(connection->bus, NULL, rule, on_signal, NULL, connection);
}

/* A machine may have neither bus, so a failure is not logged. */
static int connect_bus(sd_event_source *timer, uint64_t now, void *data)
{
	struct connection *connection = data;
	char rule[256];
	int r = connection->open(&connection->bus);

	if (r >= 0)
		r = sd_bus_attach_event(connection->bus, sd_event_source_get_event(timer), 0);
	if (r >= 0)
		r = sd_bus_set_method_call_timeout(connection->bus, CALL_TIMEOUT);
	if (r >= 0)
		r = listen_for(connection, "sender='" BUS_ITSELF ".Local',member='Disconnected'");
	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(kinds); i++) {
		snprintf(rule, sizeof(rule),
		         "sender='" BUS_ITSELF "',member='NameOwnerChanged',arg0namespace='%s'",
		         kinds[i]->name);
		r = listen_for(connection, rule);
		for (const char *const *each = kinds[i]->signals; r >= 0 && *each; each++)
			r = listen_for(connection, *each);
	}
	if (r >= 0)
		r = sd_bus_call_method_async(connection->bus, NULL, BUS_ITSELF, "/", BUS_ITSELF,
		                             "ListNames", on_names, connection, NULL);
	connection->listing = r >= 0;
	/* This one says that the user has no session. */
	if (r < 0 && r != -ENOMEDIUM)
		retry_later(connection);
	return 0;
}

static void stop(void *state)
{
	struct finder *finder = state;

	for (size_t i = 0; i < ARRAY_SIZE(finder->connections); i++) {
		disconnect(&finder->connections[i]);
		sd_event_source_disable_unref(finder->connections[i].retry);
	}
	sd_event_source_disable_unref(finder->search_end);
	free(finder);
}

static void *start(struct players *players, sd_event *event)
{
	struct finder *finder = malloc(sizeof(*finder));
	bool good;

	if (!finder)
		return NULL;
	*finder = (struct finder){players,
	                          {{finder, sd_bus_open_system}, {finder, sd_bus_open_user}}};
	good = timer_add(event, &finder->search_end, end_search, finder) >= 0;
	for (size_t i = 0; i < ARRAY_SIZE(finder->connections); i++) {
		struct connection *connection = &finder->connections[i];

		list_init(&connection->players);
		good = good && timer_add(event, &connection->retry, connect_bus, connection) >= 0;
		if (good)
			connect_bus(connection->retry, 0, connection);
	}
	if (!good) {
		stop(finder);
		return NULL;
	}
	timer_start(finder->search_end, SEARCH_TIME);
	end_search_if_complete(finder);
	return finder;
}

const struct player_finder bus_finder = {start, stop};
