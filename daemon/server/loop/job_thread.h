#pragma once

/* A thread that makes blocking calls for the event loop, one job at a time and in order. While it
 * has no job, neither side wakes. */

#include <stdbool.h>
#include <stdint.h>

#include "common/error.h"
#include "common/list.h"
#include "server/loop/scheduler.h"

struct job_thread;

/* The first member of a block from malloc(). */
struct job {
	struct list link;
	struct job_thread *thread;
	void (*run)(struct job *job); /* on the thread */
	void (*overdue)(
		struct job *job);      /* on the loop, for each job there when the thread stalls */
	void (*done)(struct job *job); /* on the loop, which has the job back */
};

/* It counts as stalled from `limit` microseconds without progress until a job is next done. */
int job_thread_create(struct scheduler *scheduler, uint64_t limit, struct job_thread **created,
                      struct error *error);

/* Returns at once. Jobs that are left get no more calls and are freed. Once none runs, the thread
 * calls `clean_up`, if that is not NULL. */
void job_thread_destroy(struct job_thread *thread, void (*clean_up)(void *data), void *data);

void job_thread_submit(struct job_thread *thread, struct job *job);
bool job_thread_is_stalled(const struct job_thread *thread);

/* For a long `run` to call between its steps. */
void job_note_progress(struct job *job);

/* Blocks until every job is done, or returns false if the thread stalls. */
bool job_thread_drain(struct job_thread *thread);
