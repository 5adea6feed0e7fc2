/* The caller's side of the mailbox. */

#include "panel/thread.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/log.h"
#include "model/settings_check.h"
#include "panel/detached.h"
#include "panel/mailbox.h"
#include "panel/pack.h"

/* A bus may run well below its modelled speed, or be shared. */
#define SLOWEST_BUS_FACTOR 4

static void finish(struct panel_thread *thread)
{
	if (thread->output)
		thread->output->kind->destroy(thread->output);
	if (thread->event_fd >= 0)
		close(thread->event_fd);
	sem_destroy(&thread->wakeup);
	pthread_mutex_destroy(&thread->lock);
	frame_queue_finish(&thread->queued_frames);
	free(thread->newest_frame);
	free(thread->taken_frame);
}

static int init(struct panel_thread *thread, const struct panel_settings *settings,
                struct error *error)
{
	int r;

	memcpy(&thread->settings, settings, sizeof(*settings));
	thread->pacer = pacer_for(settings->fps);
	thread->refresh = settings->refresh;
	thread->progress.busy_since = CLOCK_NEVER;
	thread->handover.settings = &thread->settings;
	sem_init(&thread->wakeup, 0, 0);
	pthread_mutex_init(&thread->lock, NULL);

	thread->event_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (thread->event_fd < 0)
		return error_set(error, -errno, "cannot make an eventfd: %s", strerror(errno));
	r = output_create(&thread->settings, &thread->wakeup, &thread->output, error);
	if (r < 0)
		return r;
	thread->layout = thread->output->info.layout;
	thread->status.statistics = thread->output->statistics;
	thread->controls.contrast =
		settings->contrast < 0 ? thread->output->info.default_contrast : settings->contrast;
	thread->goal.controls = thread->controls;
	thread->newest_frame = calloc(1, thread->layout.size);
	thread->taken_frame = calloc(1, thread->layout.size);
	if (!thread->newest_frame || !thread->taken_frame)
		return error_set(error, -ENOMEM, "out of memory");
	return 0;
}

/* The thread frees itself, as even closing a device can block. */
static void *run(void *argument)
{
	struct panel_thread *thread = argument;

	worker_run(thread);
	finish(thread);
	handover_end(&thread->handover, thread);
	return NULL;
}

int panel_thread_create(const struct panel_settings *settings, uint64_t last_serial,
                        struct panel_thread **thread, struct error *error)
{
	struct panel_thread *made;
	const char *key;
	int r = panel_settings_check(settings, &key, error);

	if (r < 0)
		return r;
	made = calloc(1, sizeof(*made));
	if (!made)
		return error_set(error, -ENOMEM, "out of memory");
	made->serial = last_serial;
	r = init(made, settings, error);
	if (r >= 0)
		r = detached_thread_start(run, made, error);
	if (r < 0) {
		finish(made);
		free(made);
		return r;
	}
	*thread = made;
	return 0;
}

const struct output_info *panel_thread_info(const struct panel_thread *thread)
{
	return &thread->output->info;
}

static void lock(struct panel_thread *thread)
{
	pthread_mutex_lock(&thread->lock);
}

static void unlock(struct panel_thread *thread)
{
	pthread_mutex_unlock(&thread->lock);
}

/* The worker is woken last, so that it finds the lock free. */
static void unlock_and_wake(struct panel_thread *thread)
{
	bool wake = thread->wants_wakeup;

	thread->wants_wakeup = false;
	unlock(thread);
	if (wake)
		sem_post(&thread->wakeup);
}

/* Numbers the change and unlocks. */
static uint64_t post(struct panel_thread *thread)
{
	uint64_t serial = ++thread->serial;

	thread->changes.any = true;
	unlock_and_wake(thread);
	return serial;
}

bool panel_thread_update(struct panel_thread *thread, const struct panel_settings *settings)
{
	struct panel_settings rest;

	memcpy(&rest, settings, sizeof(rest));
	rest.fps = thread->settings.fps;
	rest.refresh = thread->settings.refresh;
	rest.contrast = thread->settings.contrast;
	if (memcmp((const char *)&rest, (const char *)&thread->settings, sizeof(rest)) != 0)
		return false;

	lock(thread);
	thread->pacer = pacer_for(settings->fps);
	thread->refresh = settings->refresh;
	unlock(thread);
	sem_post(&thread->wakeup);
	return true;
}

uint64_t panel_thread_submit(struct panel_thread *thread, const uint32_t *pixels,
                             struct oled_rect damage)
{
	struct oled_rect cells = thread->has_frame ? frame_layout_cells(&thread->layout, damage)
	                                           : frame_layout_all_cells(&thread->layout);

	lock(thread);
	pack_cells(&thread->layout, pixels, cells, thread->newest_frame);
	thread->changes.damage = rect_union(thread->changes.damage, cells);
	thread->changes.frame = thread->has_frame = true;
	return post(thread);
}

bool panel_thread_submit_ahead(struct panel_thread *thread, const uint32_t *pixels,
                               struct oled_rect damage, uint64_t due)
{
	bool added;

	lock(thread);
	added = frame_queue_add(&thread->queued_frames, &thread->layout, pixels,
	                        frame_layout_cells(&thread->layout, damage), due);
	/* Only the first changes when the worker has to wake. */
	if (thread->queued_frames.count == 1)
		unlock_and_wake(thread);
	else
		unlock(thread);
	return added;
}

bool panel_thread_cancel_ahead(struct panel_thread *thread)
{
	bool any;

	lock(thread);
	any = thread->queued_frames.count > 0;
	thread->queued_frames.count = 0;
	unlock(thread);
	return any;
}

uint64_t panel_thread_set_controls(struct panel_thread *thread,
                                   const struct panel_controls *controls)
{
	lock(thread);
	thread->controls = *controls;
	thread->changes.controls = true;
	return post(thread);
}

int panel_thread_send_command(struct panel_thread *thread, const uint8_t *bytes, size_t count,
                              uint64_t *serial)
{
	struct raw_command *command;
	int r = 0;

	if (count == 0 || count > PANEL_MAX_COMMAND)
		return -EINVAL;
	if (!thread->output->kind->command)
		return -EOPNOTSUPP;
	lock(thread);
	if (thread->progress.state == OLED_PANEL_FAULTY)
		r = -EIO;
	else if (thread->changes.commands == MAILBOX_COMMANDS)
		r = -EBUSY;
	if (r < 0) {
		unlock(thread);
		return r;
	}
	command = &thread->commands[thread->changes.commands++];
	command->size = count;
	memcpy(command->bytes, bytes, count);
	*serial = post(thread);
	return 0;
}

int panel_thread_fd(const struct panel_thread *thread)
{
	return thread->event_fd;
}

static uint64_t hangs_at(const struct panel_thread *thread, uint64_t now)
{
	return MIN(thread->progress.busy_since, now) + PANEL_HANG_USEC +
	       SLOWEST_BUS_FACTOR * (uint64_t)thread->status.statistics.planned_frame_time;
}

/* The worker cannot say that it hangs, so this side says it. */
static void report_hang(struct panel_thread *thread)
{
	const char *device = thread->output->info.device;

	error_format(&thread->status.last_error,
	             "%s hangs: a call to the kernel%s has not returned; see 'dmesg', and "
	             "check the wiring for a line that is held low",
	             *device ? device : "the bus",
	             thread->started ? "" : " from before the reload");
	log_error("panel %s: %s", thread->settings.name, thread->status.last_error.message);
	thread->status.faults += thread->progress.state != OLED_PANEL_FAULTY;
	thread->progress.state = OLED_PANEL_FAULTY;
	thread->hung = true;
	eventfd_write(thread->event_fd, 1);
}

struct panel_progress panel_thread_poll(struct panel_thread *thread, unsigned wake)
{
	struct panel_progress progress;
	uint64_t now = clock_now();

	lock(thread);
	thread->progress.hangs_at = hangs_at(thread, now);
	if (!thread->hung && thread->progress.hangs_at <= now)
		report_hang(thread);
	progress = thread->progress;
	thread->wake = wake;
	unlock(thread);
	return progress;
}

void panel_thread_get_status(struct panel_thread *thread, struct panel_status *status)
{
	lock(thread);
	*status = thread->status;
	unlock(thread);
}

void panel_thread_describe_fault(struct panel_thread *thread, const char *consequence,
                                 struct error *error)
{
	struct panel_status status;

	panel_thread_get_status(thread, &status);
	error_format(error, "panel %s is faulty (%s): %s", thread->settings.name, consequence,
	             status.last_error.message);
}

int panel_thread_screenshot(struct panel_thread *thread, bool glass, uint8_t *rgb)
{
	size_t size = (size_t)3 * thread->layout.width * thread->layout.height;
	struct output_goal goal;
	struct panel_status status;

	/* As on an OLED, only the glass shows the brightness. */
	panel_thread_get_status(thread, &status);
	if (thread->output->info.flags & OLED_PANEL_VIRTUAL && (glass || !status.darkened))
		return thread->output->kind->render(thread->output, glass, rgb);
	if (glass)
		return -EOPNOTSUPP;
	lock(thread);
	goal = thread->goal;
	unpack_frame(&thread->layout, thread->taken_frame, rgb);
	unlock(thread);

	if (!goal.frame || goal.controls.power == OLED_POWER_OFF)
		memset(rgb, 0, size);
	else if (goal.controls.invert)
		for (size_t i = 0; i < size; i++)
			rgb[i] = ~rgb[i];
	return 0;
}

void panel_thread_destroy(struct panel_thread *thread, bool exiting)
{
	lock(thread);
	handover_begin(&thread->handover, hangs_at(thread, clock_now()));
	thread->stopping = true;
	thread->exiting = exiting;
	/* Before the unlock, after which the thread may free itself. */
	sem_post(&thread->wakeup);
	unlock(thread);
}
