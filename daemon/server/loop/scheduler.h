#pragma once

/* Shares the event loop's time among users, and each user's time among their tasks. Of those with
 * work to do, the one that has had the least time runs next, for one slice, so a flood or a costly
 * request holds up a light client by about one slice however many connections it comes from. */

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>
#include <systemd/sd-event.h>

#include "common/list.h"

#define SCHEDULER_SLICE_US 1000

/* One user's part of the time. */
struct share {
	struct list link;
	uid_t uid;
	int task_count;
	uint64_t used;
	uint64_t floor; /* none of its tasks counts as having used less than this */
};

struct task {
	struct list link;
	struct share *share; /* NULL for the daemon's own work */
	uint64_t used;
	/* Works until `deadline` at most. Returns false if the task is to be freed. */
	bool (*run)(struct task *task, uint64_t deadline);
	/* Optional: told the result once the time has been counted, so it may queue or free the
	 * task. */
	void (*after)(struct task *task, bool alive);
};

struct scheduler {
	sd_event *event;
	sd_event_source *source;
	struct list queue;
	struct list shares;
	struct share own;
	uint64_t (*now)(void); /* a test sets its own */
	uint64_t floor;        /* no share counts as having used less than this */
	uint64_t last_turn;
	bool congested;
};

int scheduler_init(struct scheduler *scheduler, sd_event *event);
void scheduler_finish(struct scheduler *scheduler);

/* Counts the task's time as that user's. */
int scheduler_join(struct scheduler *scheduler, struct task *task, uid_t uid);

/* Takes it out of the queue, and out of its user's share. */
void scheduler_leave(struct task *task);

/* Runs the task now if that holds up no other, and otherwise returns false. */
bool scheduler_try_run(struct scheduler *scheduler, struct task *task);

/* Takes the next turn now if that is fair or overdue, which may free any task. Every handler that
 * runs no task itself ends with this, so that no flow of events keeps the queue waiting.
 */
void scheduler_run_due(struct scheduler *scheduler);

/* Runs it in its turn. */
void scheduler_enqueue(struct scheduler *scheduler, struct task *task);
