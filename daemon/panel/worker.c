/* A panel's thread: takes changes from the mailbox when they are due, and sends them. */

#include <string.h>
#include <sys/eventfd.h>

#include "common/clock.h"
#include "common/log.h"
#include "output/brightness.h"
#include "panel/mailbox.h"
#include "panel/recovery.h"
#include "panel/udev.h"

#define WAKE_ALWAYS (~0u)

struct worker {
	struct panel_thread *thread;
	struct brightness brightness;
	struct recovery recovery;
	uint64_t refreshed_at, frame_taken_at;
	bool working; /* the last update succeeded */
	bool signal_due;
	size_t command_count;
	struct raw_command commands[MAILBOX_COMMANDS];
};

/* Has the eventfd signalled, at the next unlock, if the other thread asked for this event. */
static void signal_if_asked(struct worker *worker, unsigned event)
{
	if (event == WAKE_ALWAYS || (worker->thread->wake & event)) {
		worker->thread->wake = 0;
		worker->signal_due = true;
	}
}

static void unlock(struct worker *worker)
{
	pthread_mutex_unlock(&worker->thread->lock);
	if (worker->signal_due)
		eventfd_write(worker->thread->event_fd, 1);
	worker->signal_due = false;
}

static uint64_t changes_due_at(const struct panel_thread *thread)
{
	if (!thread->changes.any)
		return CLOCK_NEVER;
	return thread->changes.frame ? pacer_next(&thread->pacer) : 0;
}

/* When everything is next to be sent: at the start, for a retry, or for a refresh. */
static uint64_t resend_due_at(const struct worker *worker)
{
	const struct panel_thread *thread = worker->thread;

	if (thread->progress.state != OLED_PANEL_OK)
		return worker->recovery.retry_at;
	if (thread->output->kind->was_reset && thread->output->kind->was_reset(thread->output))
		return 0;
	return thread->refresh ? worker->refreshed_at + thread->refresh : CLOCK_NEVER;
}

static void sleep_until(struct worker *worker, uint64_t time)
{
	struct panel_thread *thread = worker->thread;
	struct timespec deadline = clock_timespec(time);

	/* A frame that waits for its turn can be replaced without waking anyone. */
	thread->wants_wakeup = !thread->changes.frame;
	unlock(worker);
	if (time == CLOCK_NEVER)
		sem_wait(&thread->wakeup);
	else
		sem_clockwait(&thread->wakeup, CLOCK_MONOTONIC, &deadline);
	pthread_mutex_lock(&thread->lock);
	thread->wants_wakeup = false;
}

/* Posts the frames whose time has come, as the other thread would have. */
static void post_due_frames(struct panel_thread *thread, uint64_t now)
{
	struct oled_rect cells = frame_queue_take_due(&thread->queued_frames, &thread->layout,
	                                              thread->newest_frame, now);

	if (rect_empty(cells))
		return;
	thread->changes.damage = rect_union(thread->changes.damage, cells);
	thread->changes.any = thread->changes.frame = true;
	thread->serial++;
}

static void take_changes(struct worker *worker, uint64_t now)
{
	struct panel_thread *thread = worker->thread;
	struct changes changes = thread->changes;

	if (changes.frame) {
		frame_layout_copy_cells(&thread->layout, thread->taken_frame, thread->newest_frame,
		                        changes.damage);
		thread->goal.frame = thread->taken_frame;
		thread->goal.damage = rect_union(thread->goal.damage, changes.damage);
		thread->goal.interval = thread->pacer.period ? now - worker->frame_taken_at : 0;
		worker->frame_taken_at = now;
		pacer_add_frame(&thread->pacer, now);
	}
	thread->goal.controls = thread->controls;
	thread->goal.resend_controls = changes.controls;
	worker->command_count = changes.commands;
	memcpy(worker->commands, thread->commands, changes.commands * sizeof(*thread->commands));

	thread->changes = (struct changes){0};
	thread->progress.taken = thread->serial;
	signal_if_asked(worker, PANEL_WAKE_TAKEN);
}

/* Without the lock. */
static int transmit(struct worker *worker, struct error *error)
{
	struct panel_thread *thread = worker->thread;
	struct output *output = thread->output;
	bool udev_was_busy = thread->goal.refresh && !worker->working && udev_is_busy();
	int r = brightness_update(&worker->brightness, output, &thread->goal, error);
	uint64_t now;

	if (output->other_screen.model)
		return r;
	for (size_t i = 0; r >= 0 && i < worker->command_count; i++)
		r = output->kind->command(output, worker->commands[i].bytes,
		                          worker->commands[i].size, error);

	worker->working = r >= 0;
	now = clock_now();
	if (udev_may_fix(r) && (udev_was_busy || udev_is_busy()) &&
	    recovery_postponed(&worker->recovery, now))
		udev_explain(error);
	else if (r < 0 && recovery_failed(&worker->recovery, error, now))
		log_error("panel %s: %s", thread->settings.name, error->message);
	else if (r >= 0 && recovery_succeeded(&worker->recovery))
		log_info("panel %s: working again", thread->settings.name);
	if (r < 0)
		log_debug("%s: next attempt in %d ms, after: %s", thread->settings.name,
		          (int)((worker->recovery.retry_at - now) / USEC_PER_MSEC), error->message);
	return r;
}

static void publish(struct worker *worker, const struct error *failure)
{
	struct panel_thread *thread = worker->thread;
	enum oled_panel_state state = failure ? OLED_PANEL_FAULTY : OLED_PANEL_OK;

	if (failure) {
		thread->status.last_error = *failure;
		thread->status.faults += thread->progress.state != OLED_PANEL_FAULTY;
	} else if (thread->progress.shown != thread->progress.taken) {
		thread->progress.shown = thread->progress.taken;
		signal_if_asked(worker, PANEL_WAKE_SHOWN);
	}
	if (state != thread->progress.state) {
		thread->progress.state = state;
		signal_if_asked(worker, WAKE_ALWAYS);
	}
}

static void update(struct worker *worker, bool resend, uint64_t now)
{
	struct panel_thread *thread = worker->thread;
	struct error error;
	int r;

	thread->goal.refresh = resend;
	thread->goal.commands_follow = worker->command_count > 0;
	thread->progress.busy_since = now;
	unlock(worker);
	r = transmit(worker, &error);
	if (resend)
		worker->refreshed_at = clock_now();
	pthread_mutex_lock(&thread->lock);
	thread->progress.busy_since = CLOCK_NEVER;
	thread->status.statistics = thread->output->statistics;
	thread->goal.damage = (struct oled_rect){0};
	thread->goal.resend_controls = false;
	thread->status.darkened = worker->brightness.darkening > 0;
	/* That is no fault. This thread is to be replaced, and does nothing until then. */
	if (thread->output->other_screen.model) {
		thread->status.other_screen = thread->output->other_screen;
		thread->progress.state = OLED_PANEL_STARTING;
		worker->recovery.retry_at = CLOCK_NEVER;
		signal_if_asked(worker, WAKE_ALWAYS);
		return;
	}
	/* The module may have lost power during a hang, so everything is sent again, and only that
	 * ends the fault. */
	if (thread->hung && r >= 0 && !worker->recovery.after_hang) {
		recovery_hang_ended(&worker->recovery);
		thread->hung = false;
		return;
	}
	thread->hung = worker->recovery.after_hang = false;
	publish(worker, r < 0 ? &error : NULL);
}

/* With the lock, which it gives up meanwhile. */
static void wait_for_devices(struct worker *worker)
{
	struct panel_thread *thread = worker->thread;
	bool available;

	thread->progress.busy_since = clock_now();
	unlock(worker);
	available = handover_wait(&thread->handover);
	pthread_mutex_lock(&thread->lock);
	thread->started = available;
	thread->progress.busy_since = CLOCK_NEVER;
	if (thread->hung)
		recovery_hang_ended(&worker->recovery);
	thread->hung = false;
}

void worker_run(struct panel_thread *thread)
{
	struct worker worker = {.thread = thread, .brightness.settings = &thread->settings};

	pthread_mutex_lock(&thread->lock);
	wait_for_devices(&worker);
	while (!thread->stopping) {
		uint64_t now = clock_now(), changes_at, resend_at = resend_due_at(&worker);

		post_due_frames(thread, now);
		changes_at = changes_due_at(thread);
		if (now < changes_at && now < resend_at) {
			sleep_until(&worker, MIN(MIN(changes_at, resend_at),
			                         frame_queue_next(&thread->queued_frames)));
			continue;
		}
		/* A faulty panel takes frames all the same, and keeps the last for its recovery. */
		if (now >= changes_at)
			take_changes(&worker, now);
		if (now >= resend_at || thread->progress.state == OLED_PANEL_OK)
			update(&worker, now >= resend_at, now);
		worker.command_count = 0;
	}
	/* A last message may still be waiting for its turn. */
	if (thread->exiting && thread->progress.state == OLED_PANEL_OK && thread->changes.any) {
		take_changes(&worker, clock_now());
		update(&worker, false, clock_now());
	}
	unlock(&worker);
	brightness_stop(&worker.brightness, thread->output, thread->exiting);
}
