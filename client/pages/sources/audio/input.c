#include "pages/sources/audio/input.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/backoff.h"
#include "common/clock.h"
#include "pages/sources/command/process.h"
#include "pages/sources/loop.h"

#define KEPT_MS 170 /* arecord writes 125 ms at a time */
#define PIPE_MS 600 /* so that the writer need not wait between two reads */
#define READS_MAX 8 /* in one go, for a writer that knows no pace */
#define LONGEST_RETRY (30 * USEC_PER_SEC)

static size_t bytes_in(const struct sound_format *format, int milliseconds)
{
	return (size_t)(format->rate * milliseconds / 1000) * sound_frame_size(format);
}

static int on_pipe(sd_event_source *pipe, int fd, uint32_t events, void *data);

static int use_pipe(struct sound_input *input, int fd)
{
	int size = (int)bytes_in(&input->config->format, PIPE_MS);

	if (fcntl(fd, F_GETPIPE_SZ) < size)
		fcntl(fd, F_SETPIPE_SZ, size);
	input->pipe = sd_event_source_disable_unref(input->pipe);
	input->size = 0;
	return input_add(input->event, &input->pipe, fd, on_pipe, input);
}

/* The old descriptor is closed last, so that a writer always has a reader. */
static void open_fifo(struct sound_input *input, bool anew)
{
	const char *path = input->config->input, *cause = "it is not a FIFO";
	struct stat status, open_one;
	int r = stat(path, &status) < 0 ? -errno : 0;

	if (r == 0 && !anew && input->pipe &&
	    fstat(sd_event_source_get_io_fd(input->pipe), &open_one) == 0 &&
	    open_one.st_ino == status.st_ino && open_one.st_dev == status.st_dev)
		return;
	if (r == 0 && S_ISFIFO(status.st_mode)) {
		r = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
		r = r < 0 ? -errno : use_pipe(input, r);
		if (r == 0) {
			log_once_reset(&input->failure);
			return;
		}
	}
	if (anew)
		input->pipe = sd_event_source_disable_unref(input->pipe);
	log_once(&input->failure, LOG_PACED, LOG_WARNING, "[audio] cannot read %s: %s", path,
	         r < 0 ? strerror(-r) : cause);
}

static int on_pipe(sd_event_source *pipe, int fd, uint32_t events, void *data)
{
	struct sound_input *input = data;

	/* A pipe tells for ever that its writer has left. Only a new descriptor waits for the next.
	 */
	if (events & EPOLLIN)
		input->arrived(input->data);
	else if (input->config->input)
		open_fifo(input, true);
	else
		input->pipe = sd_event_source_disable_unref(input->pipe);
	return 0;
}

static void on_command_end(void *data, const char *failure)
{
	struct sound_input *input = data;
	uint64_t now = clock_now();

	if (now - input->started_at > LONGEST_RETRY) {
		input->retry_delay = 0;
		log_once_reset(&input->failure);
	}
	log_once(&input->failure, LOG_EACH_CAUSE, LOG_WARNING, "[audio] the command %s",
	         failure ?: "ended; it is expected to run on");
	input->retry_at = now + backoff_next(&input->retry_delay, USEC_PER_SEC, LONGEST_RETRY);
	process_end(input->process);
	input->process = NULL;
}

void sound_input_renew(struct sound_input *input)
{
	const struct audio_config *config = input->config;
	int output;

	if (config->input) {
		open_fifo(input, false);
	} else if (!input->process && clock_now() >= input->retry_at) {
		input->started_at = clock_now();
		if (process_start(input->event, config->command, config->folder, NULL, &output,
		                  on_command_end, input, &input->process) < 0 ||
		    use_pipe(input, output) < 0)
			on_command_end(input, "cannot be started");
	}
}

void sound_input_close(struct sound_input *input)
{
	process_end(input->process);
	input->process = NULL;
	input->pipe = sd_event_source_disable_unref(input->pipe);
	free(input->bytes);
	input->bytes = NULL;
	input->size = 0;
}

void sound_input_await(struct sound_input *input, bool await)
{
	if (input->pipe)
		sd_event_source_set_enabled(input->pipe, await ? SD_EVENT_ON : SD_EVENT_OFF);
}

bool sound_input_read(struct sound_input *input)
{
	size_t frame = sound_frame_size(&input->config->format);
	size_t kept = bytes_in(&input->config->format, KEPT_MS);
	bool any = false, more = input->pipe;

	if (more && !input->bytes)
		more = (input->bytes = malloc(2 * kept));
	for (int i = 0; more && i < READS_MAX; i++) {
		size_t room = 2 * kept - input->size;
		ssize_t got = read(sd_event_source_get_io_fd(input->pipe),
		                   input->bytes + input->size, room);

		/* The next writer starts with a whole frame. */
		if (got == 0)
			input->size -= input->size % frame;
		if (got <= 0)
			break;
		any = true;
		more = (size_t)got == room;
		input->size += got;
		if (input->size > kept)
			sound_input_drop(input, (input->size - kept) / frame);
	}
	return any;
}

void sound_input_drop(struct sound_input *input, size_t frames)
{
	size_t size = frames * sound_frame_size(&input->config->format);

	input->size -= size;
	if (size)
		memmove(input->bytes, input->bytes + size, input->size);
}
