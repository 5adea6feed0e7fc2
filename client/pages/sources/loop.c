#include "pages/sources/loop.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/clock.h"

/* The default of 8 MB soon fills a 32-bit address space. */
#define STACK_SIZE 262144

struct background_job {
	const struct job_type *type;
	void *owner;
	sd_event_source *finished;
	int fd;
	atomic_int users;
	atomic_bool worked;
	uint64_t task[];
};

int timer_add(sd_event *event, sd_event_source **timer, sd_event_time_handler_t handler, void *data)
{
	int r = sd_event_add_time(event, timer, CLOCK_MONOTONIC, CLOCK_NEVER, USEC_PER_MSEC,
	                          handler, data);

	return r < 0 ? r : sd_event_source_set_enabled(*timer, SD_EVENT_OFF);
}

void timer_start(sd_event_source *timer, uint64_t delay)
{
	sd_event_source_set_time(timer, clock_now() + delay);
	sd_event_source_set_enabled(timer, SD_EVENT_ONESHOT);
}

void timer_stop(sd_event_source *timer)
{
	sd_event_source_set_enabled(timer, SD_EVENT_OFF);
}

int input_add(sd_event *event, sd_event_source **input, int fd, sd_event_io_handler_t handler,
              void *data)
{
	int r = sd_event_add_io(event, input, fd, EPOLLIN, handler, data);

	if (r < 0) {
		close(fd);
		return r;
	}
	sd_event_source_set_io_fd_own(*input, true);
	sd_event_source_set_ratelimit(*input, 50 * USEC_PER_MSEC, 5);
	return 0;
}

int thread_start(void *(*run)(void *data), void *data)
{
	pthread_attr_t attributes;
	pthread_t thread;
	sigset_t all;
	int r;

	sigfillset(&all);
	pthread_attr_init(&attributes);
	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	r = pthread_attr_setsigmask_np(&attributes, &all);
	if (r == 0)
		r = pthread_create(&thread, &attributes, run, data);
	pthread_attr_destroy(&attributes);
	return -r;
}

static void job_release(struct background_job *job)
{
	if (atomic_fetch_sub(&job->users, 1) > 1)
		return;
	if (job->type->finish)
		job->type->finish(job->task);
	if (job->fd >= 0)
		close(job->fd);
	free(job);
}

static void *job_run(void *data)
{
	struct background_job *job = data;

	job->type->work(job->task);
	atomic_store(&job->worked, true);
	eventfd_write(job->fd, 1);
	job_release(job);
	return NULL;
}

static int on_finished(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct background_job *job = data;

	if (atomic_load(&job->worked)) {
		job->type->done(job->owner, job->task);
		job_abandon(job);
	}
	return 0;
}

int job_start(sd_event *event, const struct job_type *type, void *owner, void *task,
              struct background_job **started)
{
	struct background_job *job = malloc(sizeof(*job) + type->size);
	int r;

	if (!job) {
		if (type->finish)
			type->finish(task);
		return -ENOMEM;
	}
	*job = (struct background_job){.type = type, .owner = owner, .users = 2};
	memcpy(job->task, task, type->size);
	job->fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	r = job->fd < 0
	            ? -errno
	            : sd_event_add_io(event, &job->finished, job->fd, EPOLLIN, on_finished, job);
	if (r >= 0)
		r = thread_start(job_run, job);
	if (r < 0) {
		atomic_store(&job->users, 1);
		job_abandon(job);
		return r;
	}
	*started = job;
	return 0;
}

void job_abandon(struct background_job *job)
{
	if (!job)
		return;
	sd_event_source_disable_unref(job->finished);
	job_release(job);
}
