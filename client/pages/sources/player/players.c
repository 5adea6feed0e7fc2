#include "pages/sources/player/players.h"

#include <string.h>

#include "common/clock.h"
#include "common/parse.h"
#include "common/utf8.h"
#include "pages/expression/text.h"
#include "pages/sources/loop.h"
#include "pages/sources/player/mpd.h"

/* A player may tell of a change this much later. moOde looks every three seconds. */
#define REPORT_DELAY (4 * USEC_PER_SEC)
#define VOLUME_SLACK 1.5 /* a mixer has steps of its own */

#define STATUS(member) offsetof(struct player_status, member)

static const struct player_finder *const finders[] = {&bus_finder, NULL};

enum field_kind {
	FIELD_TEXT,
	FIELD_NUMBER,
	FIELD_FLAG,
	FIELD_STATE,
	FIELD_SOURCE,
	FIELD_ART,
	FIELD_ELAPSED,
	FIELD_PERCENT,
	FIELD_VOLUME,
};

#define NAMES(name)                                                                                \
	{                                                                                          \
		"mpd." name, "player." name                                                        \
	}
#define MPD_FIELD_COUNT 11

static const struct field {
	const char *names[2];
	enum field_kind kind;
	enum value_unit unit;
	size_t offset;
} fields[] = {
	{NAMES("state"), FIELD_STATE},
	{NAMES("title"), FIELD_TEXT, .offset = STATUS(title)},
	{NAMES("artist"), FIELD_TEXT, .offset = STATUS(artist)},
	{NAMES("album"), FIELD_TEXT, .offset = STATUS(album)},
	{NAMES("station"), FIELD_TEXT, .offset = STATUS(station)},
	{NAMES("elapsed"), FIELD_ELAPSED, UNIT_SECONDS},
	{NAMES("duration"), FIELD_NUMBER, UNIT_SECONDS, STATUS(duration)},
	{NAMES("percent"), FIELD_PERCENT, UNIT_PERCENT},
	{NAMES("volume"), FIELD_VOLUME, UNIT_PERCENT},
	{NAMES("format"), FIELD_TEXT, .offset = STATUS(format)},
	{NAMES("art"), FIELD_ART},
	{{NULL, "player.composer"}, FIELD_TEXT, .offset = STATUS(composer)},
	{{NULL, "player.track"}, FIELD_NUMBER, .offset = STATUS(track)},
	{{NULL, "player.bitrate"}, FIELD_NUMBER, .offset = STATUS(bitrate)},
	{{NULL, "player.random"}, FIELD_FLAG, .offset = STATUS(random)},
	{{NULL, "player.repeat"}, FIELD_FLAG, .offset = STATUS(repeat)},
	{{NULL, "player.source"}, FIELD_SOURCE},
};

struct players {
	struct source source;
	struct player *first, *mpd;
	struct player *declared[PLAYERS_DECLARED_MAX + 1]; /* ends with NULL */
	uint64_t generation;                               /* at which those were read */
	bool reading;                                      /* their sections may use player.* */
	bool started, wants_any, wants_position[2];
	void *finders[ARRAY_SIZE(finders)];
	int searching;
	time_t ticked_at;
	sd_event_source *timer; /* for when what is shown stops running ahead of a player */
};

void player_copy_tag(char *tag, size_t size, const char *text)
{
	char converted[PLAYER_URI_SIZE];

	utf8_copy_legacy(converted, sizeof(converted), text);
	text_clean(tag, size, converted);
}

double player_elapsed(const struct player_status *status)
{
	double seconds = status->elapsed;

	if (status->state == PLAYER_PLAYING)
		seconds += (double)(clock_now() - status->taken_at) / USEC_PER_SEC;
	return seconds > status->duration ? status->duration : seconds;
}

static void tell(struct players *players)
{
	players->source.answered =
		mpd_has_answered(players->mpd) && !(players->wants_any && players->searching);
	if (!players->reading)
		source_changed(&players->source);
}

void players_searched(struct players *players)
{
	players->searching--;
	tell(players);
}

void player_add(struct players *players, struct player *player)
{
	player->players = players;
	player->next = players->first;
	players->first = player;
	player_changed(player);
}

void player_remove(struct player *player)
{
	struct player **at = &player->players->first;

	while (*at != player)
		at = &(*at)->next;
	*at = player->next;
	tell(player->players);
}

/* file:///a%20b becomes /a b. */
static void url_to_path(char *text)
{
	const char *in = strncmp(text, "file://", strlen("file://")) == 0
	                         ? strchr(text + strlen("file://"), '/')
	                         : NULL;

	for (; in && *in; in++) {
		int high = *in == '%' ? parse_hex_digit(in[1]) : -1;
		int low = high >= 2 ? parse_hex_digit(in[2]) : -1;

		*text++ = (char)(low < 0 ? *in : high << 4 | low);
		in += low < 0 ? 0 : 2;
	}
	if (in)
		*text = '\0';
}

static void check_goal(struct player *player)
{
	struct volume_goal *goal = &player->goal;
	bool near = fabs(player->status.volume - goal->percent) < VOLUME_SLACK;

	if (goal->reached && !near)
		goal->until = 0; /* it has been changed elsewhere */
	goal->reached = near && !goal->sending;
}

void player_changed(struct player *player)
{
	bool playing = player->status.state == PLAYER_PLAYING;

	if (playing != player->was_playing) {
		player->changed_at = clock_now();
		timer_start(player->players->timer, REPORT_DELAY);
	}
	player->was_playing = playing;
	if (!(player->status.duration > 0))
		player->status.duration = NAN;
	url_to_path(player->status.art);
	if (!utf8_is_valid(player->status.art))
		*player->status.art = '\0';
	check_goal(player);
	tell(player->players);
}

/* A receiver stays on the bus when its sender has left, and can do nothing then. */
static bool yields_to(const struct player *a, const struct player *b)
{
	return a->rank == RANK_BUS && a->status.state == PLAYER_STOPPED &&
	       b->status.state == PLAYER_PAUSED;
}

static bool is_better(const struct player *a, const struct player *b)
{
	bool declared = a->rank == RANK_DECLARED;

	if (a->was_playing != b->was_playing)
		return a->was_playing;
	if (a->was_playing && declared != (b->rank == RANK_DECLARED))
		return declared;
	if (yields_to(a, b) || yields_to(b, a))
		return yields_to(b, a);
	if (a->changed_at != b->changed_at)
		return a->changed_at > b->changed_at;
	if (declared != (b->rank == RANK_DECLARED))
		return declared;
	return a->status.state != b->status.state ? a->status.state > b->status.state
	                                          : a->rank > b->rank;
}

/* moOde and Volumio play through MPD, and mpdris2 speaks for it, so two may be one player. */
static bool stands_for(const struct player *a, const struct player *b)
{
	return a->rank > b->rank && *a->status.title &&
	       strcmp(a->status.title, b->status.title) == 0 &&
	       (a->status.state == b->status.state ||
	        (a->status.state && clock_now() - b->changed_at < REPORT_DELAY));
}

/* NULL if there is none. */
static struct player *choose(struct players *players)
{
	struct player *best = NULL;

	if (players->reading)
		return NULL;
	players->reading = true;
	for (size_t i = 0;
	     players->generation != players->source.context->generation && players->declared[i];
	     i++)
		declared_player_read(players->declared[i]);
	players->generation = players->source.context->generation;
	players->reading = false;
	for (struct player *player = players->first; player; player = player->next)
		if (player->status.state && (!best || is_better(player, best)))
			best = player;
	for (struct player *player = players->first; player && best; player = player->next)
		if (stands_for(player, best))
			best = player;
	return best;
}

static bool has_goal(const struct player *player)
{
	return player->goal.sending || clock_now() < player->goal.until;
}

static void send_volume(struct player *player)
{
	player->goal.sending = true;
	player->goal.sent = player->goal.percent;
	player->control(player, PLAYER_SET_VOLUME, player->goal.sent);
}

void player_volume_done(struct player *player, bool succeeded)
{
	struct volume_goal *goal = &player->goal;

	if (succeeded && goal->sent != goal->percent) {
		send_volume(player);
		return;
	}
	goal->sending = false;
	goal->until = succeeded ? clock_now() + REPORT_DELAY : 0;
	timer_start(player->players->timer, REPORT_DELAY);
	check_goal(player);
	tell(player->players);
}

/* Steps add up here, and only the latest sum is sent, so a slow player neither loses one nor has
 * any left to work off. */
void players_control(struct players *players, const struct player_command *command)
{
	const struct lookup *lookup = &players->source.context->lookup;
	struct player *player = choose(players);
	double level = command->percent;

	if (!player) {
		lookup->warn(lookup->data, "player", "there is no player to control");
		return;
	}
	if (command->verb < PLAYER_SET_VOLUME) {
		player->control(player, command->verb, 0);
		return;
	}
	if (command->verb == PLAYER_CHANGE_VOLUME)
		level += has_goal(player) ? player->goal.percent : round(player->status.volume);
	if (isnan(level)) {
		lookup->warn(lookup->data, "player.volume", "the player has no volume to change");
		return;
	}
	player->goal.percent = (int)CLAMP(level, 0, 100);
	player->goal.reached = false;
	if (!player->goal.sending)
		send_volume(player);
	tell(players);
}

void players_declare(struct players *players, const struct player_config *const *configs,
                     size_t count)
{
	struct player *next[PLAYERS_DECLARED_MAX + 1] = {0};
	size_t made = 0;

	for (size_t i = 0; i < count; i++) {
		struct player *player = NULL;

		for (size_t j = 0; !player && j < PLAYERS_DECLARED_MAX; j++) {
			if (players->declared[j] &&
			    declared_player_renew(players->declared[j], configs[i])) {
				player = players->declared[j];
				players->declared[j] = NULL;
			}
		}
		next[made] = player ? player
		                    : declared_player_create(configs[i], players->source.context);
		made += next[made] != NULL;
	}
	for (size_t i = 0; i < PLAYERS_DECLARED_MAX; i++)
		declared_player_destroy(players->declared[i]);
	memcpy((void *)players->declared, (void *)next, sizeof(next));
	players->generation = 0;
}

void players_visit_names(struct players *players, const struct name_visitor *visitor)
{
	if (players->reading)
		return;
	players->reading = true;
	for (size_t i = 0; players->declared[i]; i++)
		player_config_visit_names(declared_player_config(players->declared[i]), visitor);
	players->reading = false;
}

static struct value name_at(size_t index)
{
	bool any = index >= MPD_FIELD_COUNT;
	const struct field *field;

	if (index >= MPD_FIELD_COUNT + ARRAY_SIZE(fields))
		return (struct value){VALUE_MISSING};
	field = &fields[any ? index - MPD_FIELD_COUNT : index];
	return (struct value){VALUE_TEXT, field->unit, field->names[any],
	                      field->kind == FIELD_STATE ? "play pause stop" : NULL};
}

static struct value get_field(const struct players *players, const struct player *player,
                              const struct field *field)
{
	static const char *const states[] = {"", "stop", "pause", "play"};
	const struct player_status *status = &player->status;
	const void *member = (const char *)status + field->offset;
	bool has_song = status->state >= PLAYER_PAUSED;
	double elapsed = has_song ? player_elapsed(status) : NAN;

	switch (field->kind) {
	case FIELD_STATE:
		return value_from_clean_text(states[status->state]);
	case FIELD_SOURCE:
		return value_from_clean_text(player->name);
	case FIELD_VOLUME:
		return value_from_number(has_goal(player) && !player->goal.reached
		                                 ? player->goal.percent
		                                 : round(status->volume),
		                         field->unit);
	case FIELD_FLAG:
		return isnan(*(const double *)member)
		               ? (struct value){VALUE_MISSING}
		               : value_from_bool(*(const double *)member != 0);
	case FIELD_ELAPSED:
		return value_from_number(floor(elapsed), field->unit);
	case FIELD_PERCENT:
		return value_from_number(round(1000 * elapsed / status->duration) / 10,
		                         field->unit);
	case FIELD_NUMBER:
		return value_from_number(has_song ? floor(*(const double *)member) : NAN,
		                         field->unit);
	case FIELD_ART:
		return player == players->mpd ? mpd_art(player)
		                              : value_from_clean_text(has_song ? status->art : "");
	default:
		return value_from_clean_text(has_song ? member : "");
	}
}

static struct value get(const struct source *source, const char *name)
{
	struct players *players = source->context->players;
	bool any = *name == 'p';

	for (const struct field *field = fields; field < fields + ARRAY_SIZE(fields); field++) {
		if (text_equal(name, field->names[any])) {
			const struct player *player = any ? choose(players) : players->mpd;

			return player ? get_field(players, player, field)
			              : (struct value){VALUE_MISSING};
		}
	}
	return (struct value){VALUE_MISSING};
}

static void want(struct source *source)
{
	struct players *players = (struct players *)source;
	bool wanted[2] = {0}, art = false;

	for (int any = 0; any < 2; any++) {
		players->wants_position[any] = false;
		for (const struct field *field = fields; field < fields + ARRAY_SIZE(fields);
		     field++) {
			if (!field->names[any] || !source_is_wanted(source, field->names[any]))
				continue;
			wanted[any] = true;
			art |= field->kind == FIELD_ART;
			players->wants_position[any] |=
				field->kind == FIELD_ELAPSED || field->kind == FIELD_PERCENT;
		}
	}
	source->wanted = wanted[0] || wanted[1];
	players->wants_any = wanted[1];
	/* They stay on, since the choice depends on when each started to play. */
	for (size_t i = 0; wanted[1] && !players->started && finders[i]; i++) {
		players->searching++;
		players->finders[i] = finders[i]->start(players, source->context->event);
		players->searching -= !players->finders[i];
	}
	players->started |= wanted[1];
	mpd_want(players->mpd, wanted[0] || players->started, wanted[0], art);
	source->answered =
		mpd_has_answered(players->mpd) && !(players->wants_any && players->searching);
}

static time_t tick(struct source *source, time_t now)
{
	struct players *players = (struct players *)source;
	const struct player *chosen = players->wants_any ? choose(players) : NULL;

	if (!(players->wants_position[0] && players->mpd->was_playing) &&
	    !(players->wants_position[1] && chosen && chosen->was_playing))
		return TICK_NEVER;
	if (players->ticked_at != now)
		source_changed(source);
	players->ticked_at = now;
	return now + 1;
}

static int on_timer(sd_event_source *timer, uint64_t now, void *data)
{
	tell(data);
	return 0;
}

static int create(struct source *source)
{
	struct players *players = (struct players *)source;
	int r = timer_add(source->context->event, &players->timer, on_timer, players);

	source->context->players = players;
	if (r >= 0)
		r = mpd_create(source->context->event, &players->mpd);
	if (r >= 0)
		player_add(players, players->mpd);
	return r;
}

static void destroy(struct source *source)
{
	struct players *players = (struct players *)source;

	source->wanted = false;
	players_declare(players, NULL, 0);
	for (size_t i = 0; finders[i]; i++)
		if (players->finders[i])
			finders[i]->stop(players->finders[i]);
	mpd_destroy(players->mpd);
	sd_event_source_disable_unref(players->timer);
}

const struct source_type players_source = {
	"player", sizeof(struct players), create,       destroy,
	get,      .name_at = name_at,     .want = want, .tick = tick,
};
