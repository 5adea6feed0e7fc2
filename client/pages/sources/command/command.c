/* A source's command, repeated or followed, and started again after a failure. */

#include <errno.h>
#include <string.h>

#include "common/backoff.h"
#include "common/clock.h"
#include "pages/sources/command/process.h"
#include "pages/sources/loop.h"
#include "pages/sources/stream.h"

#define BACKOFF_MIN USEC_PER_SEC
#define BACKOFF_MAX (60 * USEC_PER_SEC)
#define TIMEOUT_MIN (5 * USEC_PER_SEC)
#define TIMEOUT_MAX (60 * USEC_PER_SEC)
#define OVERRUN_PAUSE (100 * USEC_PER_MSEC) /* after a run that took longer than `every` */
/* A followed command that prints and succeeds within this time has given its answer. */
#define SHORT_RUN (5 * USEC_PER_SEC)

struct command_source {
	struct text_source text;
	const struct source_config *config;
	sd_event_source *timer, *output;
	struct process *process;
	struct stream stream;
	uint64_t started_at, backoff;
	bool keeps_answer; /* of the run before, which was short */
};

static uint64_t time_limit(const struct source_config *config)
{
	return config->timeout ? config->timeout : CLAMP(config->every, TIMEOUT_MIN, TIMEOUT_MAX);
}

static struct text_source *line_receiver(struct command_source *source)
{
	return source->config->every ? NULL : &source->text;
}

static void stop(struct command_source *source)
{
	process_end(source->process);
	source->process = NULL;
	source->output = sd_event_source_disable_unref(source->output);
	stream_clear(&source->stream);
}

static void recover(struct command_source *source)
{
	source->backoff = 0;
	log_once_reset(&source->text.failure);
}

/* A slow repeat is tried again early, since the network may just have been late at boot. */
static void retry(struct command_source *source)
{
	uint64_t longest = MAX(source->config->every, BACKOFF_MAX);

	stop(source);
	timer_start(source->timer, backoff_next(&source->backoff, BACKOFF_MIN, longest));
}

static void fail(struct command_source *source, const char *how)
{
	if (!source->config->every && source->text.received &&
	    clock_now() - source->started_at > BACKOFF_MAX)
		recover(source);
	source->keeps_answer = false;
	text_source_fail(&source->text, "the command", how);
	retry(source);
}

static int on_output(sd_event_source *input, int fd, uint32_t events, void *data)
{
	struct command_source *source = data;
	struct error error;
	int r = stream_read(&source->stream, fd, line_receiver(source), &error);

	if (r == 0)
		sd_event_source_set_enabled(input, SD_EVENT_OFF);
	else if (r < 0 && r != -EAGAIN)
		fail(source, error.message);
	return 0;
}

static void on_process_end(void *data, const char *failure)
{
	struct command_source *source = data;
	uint64_t every = source->config->every, taken = clock_now() - source->started_at;
	int fd = sd_event_source_get_io_fd(source->output), r;
	struct error error;

	while ((r = stream_read(&source->stream, fd, line_receiver(source), &error)) > 0)
		continue;
	if (failure || (r < 0 && r != -EAGAIN)) {
		fail(source, failure ? failure : error.message);
	} else if (every) {
		recover(source);
		text_source_receive(&source->text, source->stream.bytes, source->stream.size);
		stop(source);
		timer_start(source->timer, taken < every ? every - taken : OVERRUN_PAUSE);
	} else {
		stream_flush(&source->stream, &source->text);
		source->keeps_answer = source->text.received && taken < SHORT_RUN;
		if (source->keeps_answer)
			retry(source);
		else
			fail(source, "ended; with no 'every', it is expected to run on");
	}
}

static void start(struct command_source *source)
{
	sd_event *event = source->text.source.context->event;
	struct error error;
	int output, r;

	source->started_at = clock_now();
	source->text.received = false;
	r = process_start(event, source->config->command, source->config->folder, NULL, &output,
	                  on_process_end, source, &source->process);
	if (r >= 0)
		r = input_add(event, &source->output, output, on_output, source);
	if (r < 0) {
		error_format(&error, "cannot be started: %s", strerror(-r));
		fail(source, error.message);
	} else if (source->config->every) {
		timer_start(source->timer, time_limit(source->config));
	} else if (source->keeps_answer) {
		timer_start(source->timer, SHORT_RUN);
	}
}

static int on_timer(sd_event_source *timer, uint64_t now, void *data)
{
	struct command_source *source = data;
	struct error error;

	if (!source->process) {
		start(source);
	} else if (source->config->every) {
		error_format(&error, "did not finish in %g s and was ended; 'timeout' allows more",
		             (double)time_limit(source->config) / USEC_PER_SEC);
		fail(source, error.message);
	} else if (!source->text.received) {
		text_source_clear(&source->text);
	}
	return 0;
}

static int create(struct source *base)
{
	struct command_source *source = (struct command_source *)base;
	int r = timer_add(base->context->event, &source->timer, on_timer, source);

	if (r < 0)
		return r;
	source->config = &base->config;
	timer_start(source->timer, 0);
	return text_source_init(&source->text);
}

static void destroy(struct source *base)
{
	struct command_source *source = (struct command_source *)base;

	stop(source);
	sd_event_source_disable_unref(source->timer);
	text_source_finish(&source->text);
}

static int check(const struct source_config *config, struct error *error)
{
	if ((config->format == FORMAT_LINES || config->format == FORMAT_KEYS) && !config->every)
		return error_set(
			error, -EINVAL,
			"this format needs 'every'; without it, each line that the command prints replaces the last");
	if (config->timeout && !config->every)
		return error_set(
			error, -EINVAL,
			"'timeout' needs 'every'; for a command that runs on, use 'stale'");
	return 0;
}

static const struct key keys[] = {
	{"command", &key_command, offsetof(struct source_config, command)},
	{0},
};

const struct source_type command_source = {
	"command", sizeof(struct command_source), create, destroy, text_source_get, keys, check};
