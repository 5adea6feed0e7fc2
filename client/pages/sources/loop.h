#pragma once

/* What the sources share for work on the event loop. */

#include <stdint.h>
#include <systemd/sd-event.h>

/* A timer that is not running yet. */
int timer_add(sd_event *event, sd_event_source **timer, sd_event_time_handler_t handler,
              void *data);
void timer_start(sd_event_source *timer, uint64_t delay);
void timer_stop(sd_event_source *timer);

/* Watches `fd` for input and takes it over, also on failure. However busy it is, the handler runs
 * at most 100 times a second. */
int input_add(sd_event *event, sd_event_source **input, int fd, sd_event_io_handler_t handler,
              void *data);

/* A detached thread that takes no signals. */
int thread_start(void *(*run)(void *data), void *data);

/* One call that may wait for any length of time, made on a thread of its own. */
struct background_job;

struct job_type {
	size_t size;                           /* of a task */
	void (*work)(void *task);              /* on the thread */
	void (*done)(void *owner, void *task); /* on the loop; the job is then gone */
	void (*finish)(void *task);            /* on either, last of all; optional */
};

/* Works on a copy of `task`, and takes over what that owns, also on failure. */
int job_start(sd_event *event, const struct job_type *type, void *owner, void *task,
              struct background_job **started);

/* Returns at once, and `done` is not called. NULL is harmless. */
void job_abandon(struct background_job *job);
