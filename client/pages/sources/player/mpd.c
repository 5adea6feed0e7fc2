/* The loop waits for MPD's "idle" to answer; all else is a job, since libmpdclient waits for name
 * lookups and servers. */

#include "pages/sources/player/mpd.h"

#include <errno.h>
#include <string.h>

#include "common/backoff.h"
#include "common/clock.h"
#include "common/log.h"
#include "pages/sources/loop.h"
#include "pages/sources/player/mpd_query.h"

#define RETRY_MIN (250 * USEC_PER_MSEC)
#define RETRY_MAX (5 * USEC_PER_SEC)
/* "idle" alone cannot tell a quiet server from one that has hung or gone. */
#define CHECK_USEC (10 * USEC_PER_SEC)
#define EVENTS                                                                                     \
	(MPD_IDLE_PLAYER | MPD_IDLE_MIXER | MPD_IDLE_QUEUE | MPD_IDLE_OUTPUT | MPD_IDLE_OPTIONS)
#define COMMANDS_MAX 32

struct commands {
	enum player_verb verbs[COMMANDS_MAX];
	int count;
	bool sets_volume;
	int percent;
};

/* It has the connection while it runs. */
struct query_task {
	struct mpd_connection *connection;
	struct commands commands;
	bool with_art, succeeded, volume_set;
	struct error error; /* unless the connection has one */
	struct error refusal;
	struct player_status status;
	char uri[PLAYER_URI_SIZE];
	struct player_art art;
};

struct mpd {
	struct player player;
	sd_event *event;
	bool followed, expected, wants_art;

	struct mpd_connection *connection;
	struct background_job *job;
	sd_event_source *timer, *idle_end;
	uint64_t connected_at, backoff;
	struct commands waiting;
	struct log_once failure, large_art, refusal;

	bool has_status;
	struct player_art art;
	char uri[PLAYER_URI_SIZE];
	char art_uri[PLAYER_URI_SIZE]; /* the song whose picture has been looked for */
	uint64_t art_serial;
};

static void start_query(struct mpd *mpd);

static void run_task(void *data)
{
	struct query_task *task = data;
	const struct commands *commands = &task->commands;

	if (task->connection)
		mpd_run_noidle(task->connection); /* MPD ignores this if it has answered already */
	else
		task->connection = player_connect();
	error_format(&task->error, "no answer");
	if (!task->connection || mpd_connection_get_error(task->connection))
		return;
	for (int i = 0; i < commands->count; i++)
		player_send_command(task->connection, commands->verbs[i], 0, &task->refusal);
	task->volume_set =
		commands->sets_volume && player_send_command(task->connection, PLAYER_SET_VOLUME,
	                                                     commands->percent, &task->refusal);
	if (mpd_connection_get_error(task->connection) ||
	    !player_query_status(task->connection, &task->status, task->uri, &task->error))
		return;
	if (task->with_art && task->uri[0])
		task->art = player_query_art(task->connection, task->uri);
	task->succeeded = mpd_send_idle_mask(task->connection, EVENTS);
}

static void finish_task(void *data)
{
	struct query_task *task = data;

	if (task->connection)
		mpd_connection_free(task->connection);
	free(task->art.data);
}

static bool needs_art(const struct mpd *mpd)
{
	return mpd->wants_art && strcmp(mpd->uri, mpd->art_uri) != 0;
}

static bool same_folder(const char *a, const char *b)
{
	size_t length = basename(a) - a;

	return a[0] && b[0] && basename(b) == b + length && memcmp(a, b, length) == 0;
}

/* Takes over `art`. */
static void set_art(struct mpd *mpd, struct player_art *art, const char *uri)
{
	if (art->size != mpd->art.size ||
	    (art->size > 0 && memcmp(art->data, mpd->art.data, art->size) != 0))
		mpd->art_serial++;
	free(mpd->art.data);
	mpd->art = *art;
	*art = (struct player_art){0};
	memcpy(mpd->art_uri, uri, strlen(uri) + 1);
}

static void set_status(struct mpd *mpd, const struct player_status *status, const char *uri)
{
	mpd->player.status = *status;
	memcpy(mpd->uri, uri, strlen(uri) + 1);
	mpd->has_status = true;
	/* The title does not wait for the picture, which within an album is likely to stay. */
	if (strcmp(uri, mpd->art_uri) != 0 && !(mpd->wants_art && same_folder(uri, mpd->art_uri)))
		set_art(mpd, &(struct player_art){0}, "");
	player_changed(&mpd->player);
}

/* Commands are dropped, since they would come as a surprise later. */
static void fail(struct mpd *mpd, const char *cause, bool is_there)
{
	const char *host = getenv("MPD_HOST"), *at = host ? strchr(host, '@') : NULL;

	if (is_there || host || mpd->expected)
		log_once(&mpd->failure, LOG_EACH_CAUSE, LOG_WARNING,
		         "MPD%s%s: %s; trying again until it answers", host ? " at " : "",
		         at && at > host ? at + 1
		         : host          ? host
		                         : "",
		         cause);
	mpd->waiting = (struct commands){0};
	set_status(mpd, &PLAYER_NO_STATUS, "");
	if (mpd->player.goal.sending)
		player_volume_done(&mpd->player, false);
	if (clock_now() - mpd->connected_at > CHECK_USEC)
		mpd->backoff = 0;
	timer_start(mpd->timer, backoff_next(&mpd->backoff, RETRY_MIN, RETRY_MAX));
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
	struct mpd *mpd = owner;
	struct query_task *task = data;

	mpd->job = NULL;
	if (!task->succeeded) {
		fail(mpd,
		     task->connection && mpd_connection_get_error(task->connection)
		             ? mpd_connection_get_error_message(task->connection)
		             : task->error.message,
		     task->connection &&
		             mpd_connection_get_server_version(task->connection)[0] > 0);
		return;
	}
	log_once_reset(&mpd->failure);
	mpd->connection = task->connection;
	task->connection = NULL;
	if (task->art.refused_size)
		log_once(
			&mpd->large_art, LOG_EACH_CAUSE, LOG_WARNING,
			"MPD: album art of %zu KB is not shown, as the limit is %u MB; make it smaller",
			task->art.refused_size / 1024, PLAYER_ART_MAX >> 20);
	if (task->with_art)
		set_art(mpd, &task->art, task->uri);
	if (*task->refusal.message)
		log_once(&mpd->refusal, LOG_EACH_CAUSE, LOG_WARNING, "MPD refuses a command: %s",
		         task->refusal.message);
	set_status(mpd, &task->status, task->uri);
	timer_start(mpd->timer, needs_art(mpd) ? 0 : CHECK_USEC);
	sd_event_add_io(mpd->event, &mpd->idle_end, mpd_connection_get_fd(mpd->connection), EPOLLIN,
	                on_idle_end, mpd);
	if (task->commands.sets_volume)
		player_volume_done(&mpd->player, task->volume_set);
	if (mpd->waiting.count || mpd->waiting.sets_volume)
		start_query(mpd);
}

/* While nothing is wanted, a connection is kept but none is made. */
static void start_query(struct mpd *mpd)
{
	static const struct job_type job_type = {sizeof(struct query_task), run_task, on_task_done,
	                                         finish_task};
	struct query_task task = {mpd->connection, mpd->waiting, needs_art(mpd)};

	if (mpd->job || (!mpd->connection && !mpd->followed))
		return;
	if (!mpd->connection)
		mpd->connected_at = clock_now();
	mpd->connection = NULL;
	mpd->waiting = (struct commands){0};
	mpd->idle_end = sd_event_source_disable_unref(mpd->idle_end);
	timer_stop(mpd->timer);
	if (job_start(mpd->event, &job_type, mpd, &task, &mpd->job) < 0)
		fail(mpd, "no memory or thread to ask it", true);
}

static void control(struct player *player, enum player_verb verb, int percent)
{
	struct mpd *mpd = (struct mpd *)player;

	if (verb == PLAYER_SET_VOLUME) {
		mpd->waiting.sets_volume = true;
		mpd->waiting.percent = percent;
	} else if (mpd->waiting.count < COMMANDS_MAX) {
		mpd->waiting.verbs[mpd->waiting.count++] = verb;
	}
	start_query(mpd);
}

void mpd_want(struct player *player, bool followed, bool expected, bool art)
{
	struct mpd *mpd = (struct mpd *)player;
	bool begins = (followed && !mpd->followed) || (expected && !mpd->expected);

	mpd->followed = followed;
	mpd->expected = expected;
	mpd->wants_art = art;
	if (needs_art(mpd) || begins)
		start_query(mpd);
}

bool mpd_has_answered(const struct player *player)
{
	const struct mpd *mpd = (const struct mpd *)player;

	return mpd->has_status && !needs_art(mpd);
}

struct value mpd_art(const struct player *player)
{
	const struct mpd *mpd = (const struct mpd *)player;

	return (struct value){mpd->art.size ? VALUE_DATA : VALUE_MISSING, .data = mpd->art.data,
	                      .size = mpd->art.size, .serial = mpd->art_serial};
}

int mpd_create(sd_event *event, struct player **created)
{
	struct mpd *mpd = malloc(sizeof(*mpd));

	if (!mpd)
		return -ENOMEM;
	*mpd = (struct mpd){{control, "MPD", PLAYER_NO_STATUS, .rank = RANK_MPD}, event};
	*created = &mpd->player;
	return timer_add(event, &mpd->timer, on_timer, mpd);
}

void mpd_destroy(struct player *player)
{
	struct mpd *mpd = (struct mpd *)player;

	if (!mpd)
		return;
	job_abandon(mpd->job);
	sd_event_source_disable_unref(mpd->timer);
	sd_event_source_disable_unref(mpd->idle_end);
	finish_task(&(struct query_task){mpd->connection, .art = mpd->art});
	free(mpd);
}
