#include "server/loop/job_thread.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/clock.h"
#include "panel/detached.h"

struct job_thread {
	int event_fd;
	uint64_t limit;

	/* The event loop's. */
	struct scheduler *scheduler;
	sd_event_source *source, *timer;
	bool stalled;

	/* It guards the rest. Only the loop adds to the list of jobs or takes from it. */
	pthread_mutex_t lock;
	pthread_cond_t wakeup;
	struct list jobs;
	struct list *next; /* the first job that has yet to finish, or the head of the list */
	uint64_t active_at;
	bool stopping;
	void (*clean_up)(void *data);
	void *data;
};

static void release(struct job_thread *thread)
{
	list_for_each(struct job, job, &thread->jobs, link)
		free(job);
	if (thread->event_fd >= 0)
		close(thread->event_fd);
	pthread_cond_destroy(&thread->wakeup);
	pthread_mutex_destroy(&thread->lock);
	free(thread);
}

static void *run_jobs(void *argument)
{
	struct job_thread *thread = argument;

	pthread_mutex_lock(&thread->lock);
	while (!thread->stopping) {
		struct job *job = LIST_ITEM(&thread->jobs, thread->next, struct job, link);

		if (!job) {
			pthread_cond_wait(&thread->wakeup, &thread->lock);
			continue;
		}
		pthread_mutex_unlock(&thread->lock);
		job->run(job);
		pthread_mutex_lock(&thread->lock);
		thread->next = job->link.next;
		thread->active_at = clock_now();
		eventfd_write(thread->event_fd, 1);
	}
	pthread_mutex_unlock(&thread->lock);
	if (thread->clean_up)
		thread->clean_up(thread->data);
	release(thread);
	return NULL;
}

void job_note_progress(struct job *job)
{
	pthread_mutex_lock(&job->thread->lock);
	job->thread->active_at = clock_now();
	pthread_mutex_unlock(&job->thread->lock);
}

static uint64_t stalls_at(struct job_thread *thread)
{
	uint64_t time = CLOCK_NEVER;

	pthread_mutex_lock(&thread->lock);
	if (thread->next != &thread->jobs)
		time = thread->active_at + thread->limit;
	pthread_mutex_unlock(&thread->lock);
	return time;
}

static void set_timer(struct job_thread *thread)
{
	sd_event_source_set_time(thread->timer, thread->stalled ? CLOCK_NEVER : stalls_at(thread));
}

static struct job *take_finished(struct job_thread *thread)
{
	struct job *job = NULL;

	pthread_mutex_lock(&thread->lock);
	if (thread->jobs.next != thread->next) {
		job = CONTAINER_OF(thread->jobs.next, struct job, link);
		list_remove(&job->link);
	}
	pthread_mutex_unlock(&thread->lock);
	return job;
}

static void collect(struct job_thread *thread)
{
	struct job *job;
	eventfd_t count;

	eventfd_read(thread->event_fd, &count);
	while ((job = take_finished(thread))) {
		thread->stalled = false;
		job->done(job);
	}
	if (!thread->stalled && stalls_at(thread) <= clock_now()) {
		thread->stalled = true;
		list_for_each(struct job, late, &thread->jobs, link)
			late->overdue(late);
	}
	set_timer(thread);
}

static int on_finished(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct job_thread *thread = data;

	collect(thread);
	scheduler_run_due(thread->scheduler);
	return 0;
}

static int on_timer(sd_event_source *source, uint64_t due, void *data)
{
	return on_finished(source, -1, 0, data);
}

static int watch(struct job_thread *thread)
{
	sd_event *event = thread->scheduler->event;
	int r;

	thread->event_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (thread->event_fd < 0)
		return -errno;
	r = sd_event_add_io(event, &thread->source, thread->event_fd, EPOLLIN, on_finished, thread);
	if (r >= 0)
		r = sd_event_add_time(event, &thread->timer, CLOCK_MONOTONIC, CLOCK_NEVER, 0,
		                      on_timer, thread);
	return r < 0 ? r : sd_event_source_set_enabled(thread->timer, SD_EVENT_ON);
}

static void stop_watching(struct job_thread *thread)
{
	sd_event_source_disable_unref(thread->source);
	sd_event_source_disable_unref(thread->timer);
}

int job_thread_create(struct scheduler *scheduler, uint64_t limit, struct job_thread **created,
                      struct error *error)
{
	struct job_thread *thread = calloc(1, sizeof(*thread));
	int r;

	if (!thread)
		return error_set(error, -ENOMEM, "out of memory");
	thread->scheduler = scheduler;
	thread->limit = limit;
	thread->next = &thread->jobs;
	list_init(&thread->jobs);
	pthread_mutex_init(&thread->lock, NULL);
	pthread_cond_init(&thread->wakeup, NULL);
	r = watch(thread);
	if (r < 0)
		error_format(error, "cannot set up a thread: %s", strerror(-r));
	else
		r = detached_thread_start(run_jobs, thread, error);
	if (r < 0) {
		stop_watching(thread);
		release(thread);
		return r;
	}
	*created = thread;
	return 0;
}

void job_thread_destroy(struct job_thread *thread, void (*clean_up)(void *data), void *data)
{
	if (!thread)
		return;
	stop_watching(thread);
	pthread_mutex_lock(&thread->lock);
	thread->stopping = true;
	thread->clean_up = clean_up;
	thread->data = data;
	pthread_cond_signal(&thread->wakeup);
	pthread_mutex_unlock(&thread->lock);
}

void job_thread_submit(struct job_thread *thread, struct job *job)
{
	job->thread = thread;
	pthread_mutex_lock(&thread->lock);
	list_insert_before(&thread->jobs, &job->link);
	if (thread->next == &thread->jobs) {
		thread->next = &job->link;
		thread->active_at = clock_now();
	}
	pthread_mutex_unlock(&thread->lock);
	pthread_cond_signal(&thread->wakeup);
	set_timer(thread);
}

bool job_thread_is_stalled(const struct job_thread *thread)
{
	return thread->stalled;
}

bool job_thread_drain(struct job_thread *thread)
{
	for (collect(thread); !thread->stalled && !list_empty(&thread->jobs); collect(thread))
		poll(&(struct pollfd){thread->event_fd, POLLIN}, 1,
		     (int)(thread->limit / USEC_PER_MSEC));
	return !thread->stalled;
}
