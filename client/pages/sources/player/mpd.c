/* The built-in names mpd.*. Nothing is connected until one is wanted. The loop waits for MPD's
 * "idle" to answer; all else is a job, since libmpdclient waits for name lookups and servers. */

#include <math.h>
#include <string.h>

#include "common/backoff.h"
#include "common/clock.h"
#include "common/log.h"
#include "pages/expression/text.h"
#include "pages/sources/loop.h"
#include "pages/sources/player/mpd_query.h"
#include "pages/sources/source.h"

#define RETRY_MIN (250 * USEC_PER_MSEC)
#define RETRY_MAX (5 * USEC_PER_SEC)
/* "idle" alone cannot tell a quiet server from one that has hung or gone. */
#define CHECK_USEC (10 * USEC_PER_SEC)
#define EVENTS (MPD_IDLE_PLAYER | MPD_IDLE_MIXER | MPD_IDLE_QUEUE | MPD_IDLE_OUTPUT)

#define STATUS(member) offsetof(struct player_status, member)

/* Text in the status, or with a unit a number. */
static const struct field {
	const char *name;
	size_t offset;
	enum value_unit unit;
} fields[] = {
	{"mpd.state", STATUS(state)},
	{"mpd.title", STATUS(title)},
	{"mpd.artist", STATUS(artist)},
	{"mpd.album", STATUS(album)},
	{"mpd.station", STATUS(station)},
	{"mpd.elapsed", STATUS(elapsed), UNIT_SECONDS},
	{"mpd.duration", STATUS(duration), UNIT_SECONDS},
	{"mpd.percent", STATUS(elapsed), UNIT_PERCENT},
	{"mpd.volume", STATUS(volume), UNIT_PERCENT},
	{"mpd.format", STATUS(format)},
	{"mpd.art"},
	{0},
};

/* It has the connection while it runs. */
struct query_task {
	struct mpd_connection *connection;
	bool with_art, succeeded;
	struct error error; /* unless the connection has one */
	struct player_status status;
	struct player_art art;
};

struct player {
	struct source source;
	bool wants_art, wants_position;
	time_t ticked_at;

	struct mpd_connection *connection;
	struct background_job *job;
	sd_event_source *timer, *idle_end;
	uint64_t connected_at, backoff;
	struct log_once failure, large_art;

	bool has_status;
	struct player_status status;
	struct player_art art;
	char art_uri[PLAYER_URI_SIZE]; /* the song whose picture has been looked for */
	uint64_t art_serial;
};

static void start_query(struct player *player);

static struct value name_at(size_t index)
{
	const struct field *field = &fields[index];

	return (struct value){VALUE_TEXT, field->unit, field->name,
	                      text_equal(field->name, "mpd.state") ? "play pause stop" : NULL};
}

static void run_task(void *data)
{
	struct query_task *task = data;

	if (task->connection)
		mpd_run_noidle(task->connection); /* MPD ignores this if it has answered already */
	else
		task->connection = player_connect();
	error_format(&task->error, "no answer");
	if (!task->connection || mpd_connection_get_error(task->connection) ||
	    !player_query_status(task->connection, &task->status, &task->error))
		return;
	if (task->with_art && task->status.uri[0])
		task->art = player_query_art(task->connection, task->status.uri);
	task->succeeded = mpd_send_idle_mask(task->connection, EVENTS);
}

static void finish_task(void *data)
{
	struct query_task *task = data;

	if (task->connection)
		mpd_connection_free(task->connection);
	free(task->art.data);
}

static bool needs_art(const struct player *player)
{
	return player->wants_art && strcmp(player->status.uri, player->art_uri) != 0;
}

static bool same_folder(const char *a, const char *b)
{
	size_t length = basename(a) - a;

	return a[0] && b[0] && basename(b) == b + length && memcmp(a, b, length) == 0;
}

/* Takes over `art`. */
static void set_art(struct player *player, struct player_art *art, const char *uri)
{
	if (art->size != player->art.size ||
	    (art->size > 0 && memcmp(art->data, player->art.data, art->size) != 0))
		player->art_serial++;
	free(player->art.data);
	player->art = *art;
	*art = (struct player_art){0};
	memcpy(player->art_uri, uri, strlen(uri) + 1);
}

static void set_status(struct player *player, const struct player_status *status)
{
	player->status = *status;
	player->has_status = true;
	/* The title does not wait for the picture, which within an album is likely to stay. */
	if (strcmp(status->uri, player->art_uri) != 0 &&
	    !(player->wants_art && same_folder(status->uri, player->art_uri)))
		set_art(player, &(struct player_art){0}, "");
	player->source.answered = !needs_art(player);
	source_changed(&player->source);
}

static void fail(struct player *player, const char *cause)
{
	const char *host = getenv("MPD_HOST"), *at = host ? strchr(host, '@') : NULL;

	log_once(&player->failure, LOG_EACH_CAUSE, LOG_WARNING,
	         "MPD%s%s: %s; trying again until it answers", host ? " at " : "",
	         at && at > host ? at + 1
	         : host          ? host
	                         : "",
	         cause);
	set_status(player, &PLAYER_NO_STATUS);
	if (clock_now() - player->connected_at > CHECK_USEC)
		player->backoff = 0;
	timer_start(player->timer, backoff_next(&player->backoff, RETRY_MIN, RETRY_MAX));
}

static int on_idle_end(sd_event_source *input, int fd, uint32_t events, void *data)
{
	start_query(data);
	return 0;
}

static int on_timer(sd_event_source *timer, uint64_t now, void *data)
{
	start_query(data);
	return 0;
}

static void on_task_done(void *owner, void *data)
{
	struct player *player = owner;
	struct query_task *task = data;

	player->job = NULL;
	if (!task->succeeded) {
		fail(player, task->connection && mpd_connection_get_error(task->connection)
		                     ? mpd_connection_get_error_message(task->connection)
		                     : task->error.message);
		return;
	}
	log_once_reset(&player->failure);
	player->connection = task->connection;
	task->connection = NULL;
	if (task->art.refused_size)
		log_once(
			&player->large_art, LOG_EACH_CAUSE, LOG_WARNING,
			"MPD: album art of %zu KB is not shown, as the limit is %u MB; make it smaller",
			task->art.refused_size / 1024, PLAYER_ART_MAX >> 20);
	if (task->with_art)
		set_art(player, &task->art, task->status.uri);
	set_status(player, &task->status);
	timer_start(player->timer, needs_art(player) ? 0 : CHECK_USEC);
	sd_event_add_io(player->source.context->event, &player->idle_end,
	                mpd_connection_get_fd(player->connection), EPOLLIN, on_idle_end, player);
}

/* While nothing is wanted, a connection is kept but none is made. */
static void start_query(struct player *player)
{
	static const struct job_type job_type = {sizeof(struct query_task), run_task, on_task_done,
	                                         finish_task};
	struct query_task task = {player->connection, needs_art(player)};

	if (player->job || (!player->connection && !player->source.wanted))
		return;
	if (!player->connection)
		player->connected_at = clock_now();
	player->connection = NULL;
	player->idle_end = sd_event_source_disable_unref(player->idle_end);
	timer_stop(player->timer);
	if (job_start(player->source.context->event, &job_type, player, &task, &player->job) < 0)
		fail(player, "no memory or thread to ask it");
}

static void want(struct source *source)
{
	struct player *player = (struct player *)source;
	bool was_wanted = source->wanted;

	source->wanted = false;
	for (size_t i = 0; fields[i].name; i++)
		source->wanted |= source_is_wanted(source, fields[i].name);
	player->wants_art = source_is_wanted(source, "mpd.art");
	player->wants_position =
		source_is_wanted(source, "mpd.elapsed") || source_is_wanted(source, "mpd.percent");
	source->answered = player->has_status && !needs_art(player);
	if (needs_art(player) || (source->wanted && !was_wanted))
		start_query(player);
}

static bool is_playing(const struct player *player)
{
	return strcmp(player->status.state, "play") == 0;
}

static time_t tick(struct source *source, time_t now)
{
	struct player *player = (struct player *)source;

	if (!player->wants_position || !is_playing(player))
		return TICK_NEVER;
	if (player->ticked_at != now)
		source_changed(source);
	player->ticked_at = now;
	return now + 1;
}

static double elapsed(const struct player *player)
{
	double seconds = player->status.elapsed;

	if (is_playing(player))
		seconds += (double)(clock_now() - player->status.taken_at) / USEC_PER_SEC;
	return seconds > player->status.duration ? player->status.duration : seconds;
}

static struct value get(const struct source *source, const char *name)
{
	const struct player *player = (const struct player *)source;
	const struct field *field = fields;
	const char *member;
	double number;

	if (strcmp(name, "mpd.art") == 0)
		return (struct value){player->art.size ? VALUE_DATA : VALUE_MISSING,
		                      .data = player->art.data, .size = player->art.size,
		                      .serial = player->art_serial};
	while (field->name && strcmp(name, field->name) != 0)
		field++;
	member = field->name ? (const char *)&player->status + field->offset : "";
	if (!field->unit)
		return value_from_clean_text(member);
	number = field->offset == STATUS(elapsed) ? elapsed(player) : *(const double *)member;
	if (strcmp(name, "mpd.percent") == 0)
		return value_from_number(round(1000 * number / player->status.duration) / 10,
		                         field->unit);
	return value_from_number(floor(number), field->unit);
}

static int create(struct source *source)
{
	struct player *player = (struct player *)source;

	player->status = PLAYER_NO_STATUS;
	return timer_add(source->context->event, &player->timer, on_timer, player);
}

static void destroy(struct source *source)
{
	struct player *player = (struct player *)source;

	job_abandon(player->job);
	sd_event_source_disable_unref(player->timer);
	sd_event_source_disable_unref(player->idle_end);
	finish_task(&(struct query_task){player->connection, .art = player->art});
}

const struct source_type mpd_source = {
	"mpd", sizeof(struct player), create,       destroy,
	get,   .name_at = name_at,    .want = want, .tick = tick,
};
