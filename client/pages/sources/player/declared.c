#include "pages/sources/player/declared.h"

#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/number.h"
#include "common/parse.h"
#include "pages/expression/numbers.h"
#include "pages/sources/command/key_commands.h"
#include "pages/sources/command/process.h"
#include "pages/sources/loop.h"

#define VOLUME_TIMEOUT (10 * USEC_PER_SEC)
#define POSITION_SLACK                                                                             \
	1.5 /* seconds by which a reading may differ from the count, and not reset it */

struct declared_player {
	struct player player;
	const struct player_config *config;
	struct source_context *context;
	double position;         /* as last read */
	struct process *process; /* that sets the volume */
	sd_event_source *timer;
	struct log_once failure;
};

void player_config_visit_names(const struct player_config *config,
                               const struct name_visitor *visitor)
{
	const struct template *all[] = {
		&config->state,   &config->title,    &config->artist,   &config->album,
		&config->station, &config->composer, &config->format,   &config->art,
		&config->source,  &config->elapsed,  &config->duration, &config->volume,
		&config->track,   &config->bitrate,  &config->random,   &config->repeat};

	for (size_t i = 0; i < ARRAY_SIZE(all); i++)
		template_visit_names(all[i], visitor);
}

/* Empty if any part of it is missing. */
static char *read_text(char *out, size_t size, const struct template *template,
                       const struct lookup *lookup)
{
	char text[TEMPLATE_TEXT_SIZE];

	if (template_value(template, lookup, text).type == VALUE_MISSING)
		*text = '\0';
	else
		template_write(template, lookup, text);
	player_copy_tag(out, size, text);
	return out;
}

static enum player_state read_state(const struct template *template, const struct lookup *lookup)
{
	static const struct choice states[] = {{"play", PLAYER_PLAYING},
	                                       {"pause", PLAYER_PAUSED},
	                                       {"stop", PLAYER_STOPPED},
	                                       {"playing", PLAYER_PLAYING, true},
	                                       {"paused", PLAYER_PAUSED, true},
	                                       {"stopped", PLAYER_STOPPED, true},
	                                       {0}};
	int state = PLAYER_ABSENT;
	struct error error;
	char word[64];

	if (*read_text(word, sizeof(word), template, lookup) &&
	    choice_parse(word, states, &state, &error) < 0)
		template_warn(template, lookup, "%s", error.message);
	return state;
}

static double read_number(const struct template *template, const struct lookup *lookup)
{
	return template->line ? template_number(template, &(struct template){0}, lookup) : NAN;
}

/* "3/12" is 3, and "1.411 Mbps" is 1411. Nothing has the number 0. */
static double read_count(const struct template *template, const struct lookup *lookup)
{
	struct number number;
	char text[64];

	if (!number_scan(read_text(text, sizeof(text), template, lookup), 0, &number) ||
	    number.value <= 0)
		return NAN;
	return round(number.value * (*number.unit == 'M' ? 1000 : *number.unit == 'b' ? 0.001 : 1));
}

/* Some players count their modes, with 0 for off. */
static double read_flag(const struct template *template, const struct lookup *lookup)
{
	char word[64];
	bool on = true;

	if (!*read_text(word, sizeof(word), template, lookup))
		return NAN;
	parse_bool(word, &on);
	return on && !parse_same_word(word, "none");
}

#define READ_TAG(member) read_text(status->member, sizeof(status->member), &config->member, lookup)

void declared_player_read(struct player *player)
{
	struct declared_player *own = (struct declared_player *)player;
	const struct player_config *config = own->config;
	const struct lookup *lookup = &own->context->lookup;
	struct player_status *status = &player->status;
	enum player_state state = read_state(&config->state, lookup);
	double counted = player_elapsed(status),
	       position = state ? read_number(&config->elapsed, lookup) : NAN;
	char title[PLAYER_TAG_SIZE];

	memcpy(title, status->title, sizeof(title));
	if (state) {
		READ_TAG(title);
		READ_TAG(artist);
		READ_TAG(album);
		READ_TAG(station);
		READ_TAG(composer);
		READ_TAG(format);
		READ_TAG(art);
		if (!*read_text(player->name, sizeof(player->name), &config->source, lookup))
			player_copy_tag(player->name, sizeof(player->name), config->name);
		status->duration = read_number(&config->duration, lookup);
		status->volume = read_number(&config->volume, lookup);
		status->track = read_count(&config->track, lookup);
		status->bitrate = read_count(&config->bitrate, lookup);
		status->random = read_flag(&config->random, lookup);
		status->repeat = read_flag(&config->repeat, lookup);
	}
	/* Readings are late by varying times, and would make the seconds stumble. */
	if (strcmp(title, status->title) != 0 || state < PLAYER_PAUSED ||
	    status->state < PLAYER_PAUSED ||
	    (position != own->position &&
	     (state != PLAYER_PLAYING || !(fabs(position - counted) < POSITION_SLACK))))
		counted = position;
	own->position = position;
	status->elapsed = counted;
	status->taken_at = clock_now();
	status->state = state;
	player_changed(player);
}

static void on_volume_set(void *data, const char *failure)
{
	struct declared_player *own = data;

	if (failure)
		log_once(&own->failure, LOG_EACH_CAUSE, LOG_WARNING, "%s:%d: set-volume %s",
		         own->config->path, own->config->line, failure);
	else
		log_once_reset(&own->failure);
	(failure ? process_end : process_release)(own->process);
	own->process = NULL;
	timer_stop(own->timer);
	player_volume_done(&own->player, !failure);
}

static int on_timeout(sd_event_source *timer, uint64_t now, void *data)
{
	on_volume_set(data, "did not finish in 10 s and was ended");
	return 0;
}

static void control(struct player *player, enum player_verb verb, int percent)
{
	static const char *const keys[] = {"", "toggle", "next", "previous", "stop", "set-volume"};
	struct declared_player *own = (struct declared_player *)player;
	const struct player_config *config = own->config;
	const struct lookup *lookup = &own->context->lookup;
	const char *command = config->commands[verb];
	struct error text;

	if (!command) {
		error_format(&text, "%s:%d: this player has no '%s' command", config->path,
		             config->line, keys[verb]);
		lookup->warn(lookup->data, text.message, text.message);
		if (verb == PLAYER_SET_VOLUME)
			player_volume_done(player, false);
	} else if (verb == PLAYER_SET_VOLUME) {
		error_format(&text, "VOLUME=%d", percent);
		timer_start(own->timer, VOLUME_TIMEOUT);
		if (process_start(own->context->event, command, config->folder, text.message, NULL,
		                  on_volume_set, own, &own->process) < 0)
			on_volume_set(own, "cannot be started");
	} else {
		error_format(&text, "%s:%d", config->path, config->line);
		key_commands_run(own->context->key_commands, own->context->event, text.message,
		                 command, config->folder, NULL);
	}
}

struct player *declared_player_create(const struct player_config *config,
                                      struct source_context *context)
{
	struct declared_player *own = malloc(sizeof(*own));

	if (!own)
		return NULL;
	*own = (struct declared_player){
		{control, .status = PLAYER_NO_STATUS, .rank = RANK_DECLARED}, config, context};
	if (timer_add(context->event, &own->timer, on_timeout, own) < 0) {
		free(own);
		return NULL;
	}
	player_add(context->players, &own->player);
	return &own->player;
}

void declared_player_destroy(struct player *player)
{
	struct declared_player *own = (struct declared_player *)player;

	if (!own)
		return;
	player_remove(player);
	process_release(own->process);
	sd_event_source_disable_unref(own->timer);
	free(own);
}

bool declared_player_renew(struct player *player, const struct player_config *config)
{
	struct declared_player *own = (struct declared_player *)player;

	if (strcmp(own->config->name, config->name) != 0)
		return false;
	own->config = config;
	return true;
}

const struct player_config *declared_player_config(const struct player *player)
{
	return ((const struct declared_player *)player)->config;
}
