#include "pages/sources/player/bus/bus_player.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "pages/sources/loop.h"

/* Signals come in bursts, and a player may even send one whenever it is asked. */
#define BURST_TIME (30 * USEC_PER_MSEC)
#define RETRY_TIME (2 * USEC_PER_SEC)

static void ask(struct bus_player *player);

static void report(struct bus_player *player, const sd_bus_error *error)
{
	bool denied = sd_bus_error_has_name(error, SD_BUS_ERROR_ACCESS_DENIED);

	log_once(&player->failure, LOG_EACH_CAUSE, LOG_WARNING, "the player %s %s%s", player->name,
	         denied ? "may not be called; allow that in " : "fails with ",
	         denied ? "its policy in /etc/dbus-1/system.d" : error->name);
}

/* `error` is that of the first question, if it failed. */
static void take_answers(struct bus_player *player, const sd_bus_error *error)
{
	struct player_status status = PLAYER_NO_STATUS;
	bool denied = error && sd_bus_error_has_name(error, SD_BUS_ERROR_ACCESS_DENIED);

	/* Any other error is no player for now: spotifyd has no position while it is stopped, and a
	 * program may take its name before it has its object. */
	if (denied)
		report(player, error);
	status.taken_at = clock_now();
	if (error)
		*player->state = '\0';
	else
		player->kind->read(player, player->answers, &status);
	for (int i = 0; i < BUS_QUESTIONS_MAX; i++) {
		json_decref(player->answers[i]);
		player->answers[i] = NULL;
	}
	player->asked = 0;
	player->player.status = status;
	if (player->outdated || (error && !denied))
		timer_start(player->timer,
		            player->outdated || !player->answered ? BURST_TIME : RETRY_TIME);
	player->answered = true;
	player_changed(&player->player);
	player->on_answer(player->data);
}

static int on_reply(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct bus_player *player = data;

	player->question = sd_bus_slot_unref(player->question);
	if (error && player->asked == 0) {
		take_answers(player, error);
	} else if (!*player->owner) {
		const char *owner = "";

		sd_bus_message_read(reply, "s", &owner);
		snprintf(player->owner, sizeof(player->owner), "%s", owner);
		ask(player);
	} else {
		player->answers[player->asked++] = error ? NULL : bus_read_json(reply);
		if (player->asked < BUS_QUESTIONS_MAX &&
		    player->kind->questions[player->asked].path)
			ask(player);
		else
			take_answers(player, NULL);
	}
	return 0;
}

/* By its unique name, so that no service is ever started. A failure to send is the connection's. */
static void ask(struct bus_player *player)
{
	const char *path = player->kind->questions[player->asked].path;
	const char *interface = player->kind->questions[player->asked].interface;

	player->outdated &= player->asked > 0;
	if (!*player->owner)
		sd_bus_call_method_async(player->bus, &player->question, "org.freedesktop.DBus",
		                         "/", "org.freedesktop.DBus", "GetNameOwner", on_reply,
		                         player, "s", player->name);
	else if (interface)
		sd_bus_call_method_async(player->bus, &player->question, player->owner, path,
		                         BUS_PROPERTIES, "GetAll", on_reply, player, "s",
		                         interface);
	else
		sd_bus_call_method_async(player->bus, &player->question, player->owner, path,
		                         BUS_OBJECTS, "GetManagedObjects", on_reply, player, NULL);
}

static int on_timer(sd_event_source *timer, uint64_t now, void *player)
{
	ask(player);
	return 0;
}

void bus_player_refresh(struct bus_player *player)
{
	if (!player->outdated && !player->question)
		timer_start(player->timer, BURST_TIME);
	player->outdated = true;
}

static int on_done(sd_bus_message *reply, void *data, sd_bus_error *unused)
{
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	struct bus_player *player = data;

	if (error)
		report(player, error);
	else
		log_once_reset(&player->failure);
	/* Not every player signals what it was asked to do. */
	bus_player_refresh(player);
	if (sd_bus_get_current_slot(player->bus) == player->volume) {
		player->volume = sd_bus_slot_unref(player->volume);
		player_volume_done(&player->player, !error);
	}
	return 0;
}

bool bus_player_call(struct bus_player *player, enum player_verb verb, const char *path,
                     const char *interface, const char *member, const char *types, ...)
{
	sd_bus_slot **slot = verb == PLAYER_SET_VOLUME ? &player->volume : &player->action;
	sd_bus_message *call = NULL;
	va_list arguments;
	int r = sd_bus_message_new_method_call(player->bus, &call, player->owner, path, interface,
	                                       member);

	va_start(arguments, types);
	if (r >= 0)
		r = sd_bus_message_appendv(call, types, arguments);
	va_end(arguments);
	*slot = sd_bus_slot_unref(*slot);
	if (r >= 0)
		r = sd_bus_call_async(player->bus, slot, call, on_done, player, 0);
	sd_bus_message_unref(call);
	return r >= 0;
}

static void control(struct player *base, enum player_verb verb, int percent)
{
	struct bus_player *player = (struct bus_player *)base;

	if (!player->kind->control(player, verb, percent) && verb == PLAYER_SET_VOLUME)
		player_volume_done(base, false);
}

struct bus_player *bus_player_create(sd_bus *bus, const struct bus_kind *kind, const char *name,
                                     void (*on_answer)(void *data), void *data)
{
	struct bus_player *player = malloc(sizeof(*player));
	const char *rest = name + strlen(kind->name), *source = kind->source ?: rest + !!*rest;

	if (!player)
		return NULL;
	*player = (struct bus_player){{control, .status = PLAYER_NO_STATUS},
	                              .kind = kind,
	                              .bus = bus,
	                              .on_answer = on_answer,
	                              .data = data};
	snprintf(player->name, sizeof(player->name), "%s", name);
	snprintf(player->player.name, sizeof(player->player.name), "%.*s",
	         (int)strcspn(source, "."), source);
	if (timer_add(sd_bus_get_event(bus), &player->timer, on_timer, player) < 0) {
		free(player);
		return NULL;
	}
	ask(player);
	return player;
}

void bus_player_destroy(struct bus_player *player)
{
	sd_bus_slot_unref(player->question);
	sd_bus_slot_unref(player->volume);
	sd_bus_slot_unref(player->action);
	sd_event_source_disable_unref(player->timer);
	for (int i = 0; i < BUS_QUESTIONS_MAX; i++)
		json_decref(player->answers[i]);
	free(player);
}
