#include "server/loop/scheduler.h"

#include <errno.h>

#include "common/clock.h"

/* A task or a user that has been idle starts this far ahead of the busy ones. */
#define IDLE_CREDIT SCHEDULER_SLICE_US

static struct share *share_of(struct scheduler *scheduler, const struct task *task)
{
	return task->share ? task->share : &scheduler->own;
}

static void catch_up(struct scheduler *scheduler, struct task *task)
{
	struct share *share = share_of(scheduler, task);

	share->used = MAX(share->used, scheduler->floor - IDLE_CREDIT);
	task->used = MAX(task->used, share->floor - IDLE_CREDIT);
}

static bool goes_before(struct scheduler *scheduler, const struct task *a, const struct task *b)
{
	if (a->share == b->share)
		return a->used < b->used;
	return share_of(scheduler, a)->used < share_of(scheduler, b)->used;
}

static void run_slice(struct scheduler *scheduler, struct task *task)
{
	struct share *share = share_of(scheduler, task);
	uint64_t begin = scheduler->now(), spent;
	bool alive;

	scheduler->floor = MAX(scheduler->floor, share->used);
	share->floor = MAX(share->floor, task->used);
	alive = task->run(task, begin + SCHEDULER_SLICE_US);
	scheduler->last_turn = scheduler->now();
	spent = scheduler->last_turn - begin;
	task->used += spent;
	share->used += spent;
	/* Others may have sent something meanwhile, so after a long slice nobody skips the queue.
	 */
	scheduler->congested = spent >= SCHEDULER_SLICE_US;
	if (task->after)
		task->after(task, alive);
}

static int on_turn(sd_event_source *source, void *data)
{
	struct scheduler *scheduler = data;
	struct task *next = NULL;

	list_for_each(struct task, task, &scheduler->queue, link)
		if (!next || goes_before(scheduler, task, next))
			next = task;
	if (next) {
		list_remove(&next->link);
		run_slice(scheduler, next);
	}
	if (list_empty(&scheduler->queue))
		sd_event_source_set_enabled(source, SD_EVENT_OFF);
	return 0;
}

int scheduler_init(struct scheduler *scheduler, sd_event *event)
{
	int r;

	*scheduler = (struct scheduler){event, .own.floor = IDLE_CREDIT, .now = clock_now,
	                                .floor = IDLE_CREDIT};
	list_init(&scheduler->shares);
	list_init(&scheduler->queue);
	r = sd_event_add_defer(event, &scheduler->source, on_turn, scheduler);
	if (r < 0)
		return r;
	/* Every client that has sent something is queued before the next is chosen. */
	return sd_event_source_set_priority(scheduler->source, SD_EVENT_PRIORITY_IDLE);
}

void scheduler_finish(struct scheduler *scheduler)
{
	sd_event_source_disable_unref(scheduler->source);
	list_for_each(struct share, share, &scheduler->shares, link)
		free(share);
}

int scheduler_join(struct scheduler *scheduler, struct task *task, uid_t uid)
{
	/* A share that is ahead survives its tasks, so that connecting again gains nothing. */
	list_for_each(struct share, share, &scheduler->shares, link) {
		if (share->uid == uid) {
			task->share = share;
		} else if (share->task_count == 0 && share->used <= scheduler->floor) {
			list_remove(&share->link);
			free(share);
		}
	}
	if (!task->share) {
		task->share = malloc(sizeof(*task->share));
		if (!task->share)
			return -ENOMEM;
		*task->share = (struct share){.uid = uid, .floor = IDLE_CREDIT};
		list_insert_before(&scheduler->shares, &task->share->link);
	}
	task->share->task_count++;
	return 0;
}

void scheduler_leave(struct task *task)
{
	list_remove(&task->link);
	if (task->share)
		task->share->task_count--;
	task->share = NULL;
}

void scheduler_run_due(struct scheduler *scheduler)
{
	if (list_empty(&scheduler->queue))
		return;
	if (!scheduler->congested || scheduler->now() - scheduler->last_turn >= SCHEDULER_SLICE_US)
		on_turn(scheduler->source, scheduler);
}

bool scheduler_try_run(struct scheduler *scheduler, struct task *task)
{
	if (scheduler->congested || !list_empty(&scheduler->queue))
		return false;
	catch_up(scheduler, task);
	run_slice(scheduler, task);
	return true;
}

void scheduler_enqueue(struct scheduler *scheduler, struct task *task)
{
	if (!list_empty(&task->link))
		return;
	catch_up(scheduler, task);
	list_insert_before(&scheduler->queue, &task->link);
	sd_event_source_set_enabled(scheduler->source, SD_EVENT_ON);
}
