/* A source's file, watched or read again and again. A FIFO is followed line by line. */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/hash.h"
#include "pages/sources/loop.h"
#include "pages/sources/stream.h"
#include "pages/sources/watch.h"

#define AGAIN_USEC (30 * USEC_PER_MSEC)
#define UNWATCHED_USEC (2 * USEC_PER_SEC)
#define REFILL_USEC (100 * USEC_PER_MSEC)
#define TIMEOUT_USEC (5 * USEC_PER_SEC)

struct file {
	struct text_source text;
	struct file_watch *watch; /* NULL with `every` */
	sd_event_source *timer, *fifo;
	struct background_job *job;
	struct stream lines;
	bool busy;           /* with the watch or the job; the timer is then the time limit */
	bool changed;        /* since the last reading began */
	uint64_t version;    /* a hash of the last reading, with its file's time */
	int64_t written_at;  /* on the monotonic clock, which may have started later */
	uint64_t emptied_at; /* 0 while it has contents */
};

/* One reading, on a thread, since it may wait for a disk or a server. */
struct read_task {
	int result;
	struct error error;
	struct stream contents;
	int fifo;       /* open in place of contents, or -1 */
	bool unwatched; /* changes will not be reported */
	bool generated; /* by the kernel, at each reading */
	struct timespec modified;
	char path[PATH_MAX];
};

/* Files of the kernel and of servers change without inotify knowing. */
static void note_file_system(struct read_task *task, int fd)
{
	static const uint32_t generated[] = {PROC_SUPER_MAGIC, SYSFS_MAGIC, CGROUP2_SUPER_MAGIC,
	                                     CGROUP_SUPER_MAGIC, DEBUGFS_MAGIC};
	static const uint32_t remote[] = {NFS_SUPER_MAGIC, CIFS_SUPER_MAGIC, SMB2_SUPER_MAGIC,
	                                  FUSE_SUPER_MAGIC, V9FS_MAGIC};
	struct statfs system = {0};

	task->unwatched = fstatfs(fd, &system) < 0;
	for (size_t i = 0; i < ARRAY_SIZE(generated); i++)
		task->generated |= (uint32_t)system.f_type == generated[i];
	for (size_t i = 0; i < ARRAY_SIZE(remote); i++)
		task->unwatched |= task->generated || (uint32_t)system.f_type == remote[i];
}

static int read_contents(struct read_task *task)
{
	struct stat status;
	int fd = -1, r;

	/* Opening a device can have effects of its own. */
	if (stat(task->path, &status) == 0) {
		if (!S_ISREG(status.st_mode) && !S_ISFIFO(status.st_mode))
			return error_set(&task->error, -EINVAL, "is neither a file nor a FIFO");
		fd = open(task->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	}
	if (fd < 0) {
		r = -errno;
		return error_set(&task->error, r, "cannot be read: %s", strerror(-r));
	}
	if (S_ISFIFO(status.st_mode)) {
		task->fifo = fd;
		return 0;
	}
	note_file_system(task, fd);
	task->modified = status.st_mtim;
	while ((r = stream_read(&task->contents, fd, NULL, &task->error)) > 0)
		continue;
	close(fd);
	return r;
}

static void run_task(void *data)
{
	((struct read_task *)data)->result = read_contents(data);
}

static void finish_task(void *data)
{
	struct read_task *task = data;

	if (task->fifo >= 0)
		close(task->fifo);
	stream_clear(&task->contents);
}

static void fail(struct file *file, const char *cause)
{
	text_source_fail(&file->text, file->text.source.config.file, cause);
}

static int on_fifo(sd_event_source *input, int fd, uint32_t events, void *data)
{
	struct file *file = data;
	struct error error;
	int r;

	/* No event tells of a writer that had left before the FIFO was opened. */
	while ((r = stream_read(&file->lines, fd, &file->text, &error)) > 0)
		continue;
	if (r == -EAGAIN)
		return 0;
	if (r == 0)
		stream_flush(&file->lines, &file->text);
	else
		fail(file, error.message);
	stream_clear(&file->lines);
	/* Only a new descriptor waits for the next writer. This one stays open until then, so that
	 * the FIFO always has a reader. */
	sd_event_source_set_enabled(input, SD_EVENT_OFF);
	file->changed = true;
	if (!file->busy)
		timer_start(file->timer, r == 0 ? AGAIN_USEC : UNWATCHED_USEC);
	return 0;
}

/* "program >file" empties the file first, and that is no new value. So an empty file is believed
 * only once it has stayed so for a while, which is longer if its writer may still have it open. */
static bool may_be_refilled(struct file *file, const struct read_task *task)
{
	uint64_t wait = !file->watch                               ? USEC_PER_SEC
	                : file_watch_is_being_written(file->watch) ? TIMEOUT_USEC
	                                                           : REFILL_USEC;

	if (task->contents.size > 0 || task->generated || !file->text.text || !*file->text.text) {
		file->emptied_at = 0;
		return false;
	}
	file->emptied_at = file->emptied_at ?: clock_now();
	return clock_now() - file->emptied_at < wait;
}

/* `stale` counts from when the file was written, however often it is read. The file's own time
 * gives that only at the start, since the clock may be set and a file may be copied with its time.
 */
static void take_contents(struct file *file, const struct read_task *task)
{
	const struct timespec *modified = &task->modified;
	uint64_t version = hash_bytes(modified->tv_sec * UINT64_C(1000000000) + modified->tv_nsec,
	                              task->contents.bytes, task->contents.size);
	int64_t now = (int64_t)clock_now(), stale = (int64_t)file->text.source.config.stale;

	if (version != file->version || task->generated)
		file->written_at = now;
	if (!file->text.source.answered && !task->generated)
		file->written_at -= CLAMP(source_now() - modified->tv_sec - 1, 0, INT32_MAX) *
		                    (int64_t)USEC_PER_SEC;
	file->version = version;
	log_once_reset(&file->text.failure);
	if (stale && now - file->written_at >= stale) {
		text_source_clear(&file->text);
		return;
	}
	text_source_receive(&file->text, task->contents.bytes, task->contents.size);
	if (file->text.failed)
		return;
	file->text.received_at = file->written_at;
	if (stale)
		timer_start(file->text.expiry, file->written_at + stale - now);
}

static void on_read(void *owner, void *data)
{
	struct file *file = owner;
	struct read_task *task = data;
	bool was_fifo = file->fifo != NULL;

	file->job = NULL;
	file->busy = false;
	file->fifo = sd_event_source_disable_unref(file->fifo);
	if (task->fifo >= 0) {
		if (input_add(file->text.source.context->event, &file->fifo, task->fifo, on_fifo,
		              file) < 0)
			fail(file, "cannot be followed");
		else if (!was_fifo)
			text_source_clear(&file->text);
		task->fifo = -1;
	} else if (task->result < 0) {
		fail(file, task->error.message);
	} else if (may_be_refilled(file, task)) {
		timer_start(file->timer, REFILL_USEC);
		return;
	} else {
		take_contents(file, task);
	}

	if (file->changed)
		timer_start(file->timer, AGAIN_USEC);
	else if (!file->watch)
		timer_start(file->timer, file->text.source.config.every);
	else if (task->unwatched || task->result < 0 || !file_watch_is_complete(file->watch))
		timer_start(file->timer, UNWATCHED_USEC);
	else
		timer_stop(file->timer);
}

static void start_time_limit(struct file *file)
{
	uint64_t timeout = file->text.source.config.timeout;

	file->busy = true;
	timer_start(file->timer, timeout ? timeout : TIMEOUT_USEC);
}

static void start_reading(void *data)
{
	static const struct job_type job_type = {sizeof(struct read_task), run_task, on_read,
	                                         finish_task};
	struct file *file = data;
	const struct source *source = &file->text.source;
	struct read_task task = {.fifo = -1};

	file->changed = file->job != NULL;
	if (file->job)
		return;
	start_time_limit(file);
	if (snprintf(task.path, sizeof(task.path), "%s", source->config.file) >= PATH_MAX)
		task.path[0] = '\0';
	if (job_start(source->context->event, &job_type, file, &task, &file->job) < 0) {
		file->busy = false;
		fail(file, "cannot be read for lack of memory or threads");
	}
}

static int on_timer(sd_event_source *timer, uint64_t now, void *data)
{
	struct file *file = data;

	if (file->busy) {
		/* The job is left to finish, since another would only hang beside it. */
		fail(file, "takes too long to read");
	} else if (file->watch && !file_watch_is_complete(file->watch)) {
		/* Watching comes first, so that no change falls between the two. */
		start_time_limit(file);
		file_watch_renew(file->watch);
	} else {
		start_reading(file);
	}
	return 0;
}

static int create(struct source *source)
{
	struct file *file = (struct file *)source;
	sd_event *event = source->context->event;
	int r = timer_add(event, &file->timer, on_timer, file);

	if (r < 0)
		return r;
	timer_start(file->timer, 0);
	if (!source->config.every)
		file->watch = file_watch_create_for_writes(event, source->config.file,
		                                           start_reading, file);
	return source->config.every || file->watch ? text_source_init(&file->text) : -ENOMEM;
}

static void destroy(struct source *source)
{
	struct file *file = (struct file *)source;

	job_abandon(file->job);
	file_watch_destroy(file->watch);
	sd_event_source_disable_unref(file->timer);
	sd_event_source_disable_unref(file->fifo);
	stream_clear(&file->lines);
	text_source_finish(&file->text);
}

static const struct key keys[] = {
	{"file", &key_path, offsetof(struct source_config, file), .max = PATH_MAX - 1},
	{0},
};

const struct source_type file_source = {"file",  sizeof(struct file), create,
                                        destroy, text_source_get,     keys};
