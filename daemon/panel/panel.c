/* The caller's side of the mailbox. */

#include "panel/panel.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "bus/virtual.h"
#include "panel/mailbox.h"
#include "panel/pack.h"

struct panel {
	struct panel_settings
		settings; /* as created; the mailbox has the present fps and refresh */
	struct mailbox mailbox;
	pthread_t thread;
	bool has_frame;
};

static void release(struct panel *panel)
{
	struct mailbox *mailbox = &panel->mailbox;

	display_destroy(mailbox->display);
	if (mailbox->event_fd >= 0)
		close(mailbox->event_fd);
	sem_destroy(&mailbox->bell);
	pthread_mutex_destroy(&mailbox->lock);
	reel_finish(&mailbox->reel);
	free(mailbox->newest_frame);
	free(mailbox->taken_frame);
	free(panel);
}

static int init_mailbox(struct mailbox *mailbox, const struct panel_settings *settings,
                        struct error *error)
{
	enum bus_type bus = settings->bus.type;

	mailbox->name = settings->name;
	mailbox->layout = layout_of(settings);
	mailbox->controls.contrast =
		settings->contrast < 0 ? settings->model->contrast : settings->contrast;
	mailbox->goal.controls = mailbox->controls;
	mailbox->pacer = pacer_for(settings->fps);
	mailbox->refresh = settings->refresh;
	mailbox->busy_since = CLOCK_NEVER;
	if (bus == BUS_SPI || bus == BUS_SPI_3WIRE)
		mailbox->status.speed = display_speed(settings);
	sem_init(&mailbox->bell, 0, 0);
	pthread_mutex_init(&mailbox->lock, NULL);

	mailbox->event_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (mailbox->event_fd < 0)
		return error_set(error, -errno, "cannot make an eventfd: %s", strerror(errno));
	mailbox->newest_frame = calloc(1, mailbox->layout.size);
	mailbox->taken_frame = calloc(1, mailbox->layout.size);
	if (!mailbox->newest_frame || !mailbox->taken_frame)
		return error_set(error, -ENOMEM, "out of memory");
	return display_create(settings, &mailbox->display, error);
}

/* Signals are for the caller's thread, so the new one blocks them all. */
static int start_thread(struct panel *panel, struct error *error)
{
	sigset_t all, old;
	int r;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	r = pthread_create(&panel->thread, NULL, worker_run, &panel->mailbox);
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	return r ? error_set(error, -r, "cannot start a thread: %s", strerror(r)) : 0;
}

int panel_create(const struct panel_settings *settings, struct panel **panel, struct error *error)
{
	struct panel *made;
	const char *key;
	int r = panel_settings_check(settings, &key, error);

	if (r < 0)
		return r;
	made = calloc(1, sizeof(*made));
	if (!made)
		return error_set(error, -ENOMEM, "out of memory");
	memcpy(&made->settings, settings, sizeof(*settings));
	r = init_mailbox(&made->mailbox, &made->settings, error);
	if (r >= 0)
		r = start_thread(made, error);
	if (r < 0) {
		release(made);
		return r;
	}
	*panel = made;
	return 0;
}

void panel_size(const struct panel *panel, int *width, int *height)
{
	*width = panel->mailbox.layout.width;
	*height = panel->mailbox.layout.height;
}

static struct mailbox *lock(struct panel *panel)
{
	pthread_mutex_lock(&panel->mailbox.lock);
	return &panel->mailbox;
}

static void unlock(struct mailbox *mailbox)
{
	pthread_mutex_unlock(&mailbox->lock);
}

/* The bell rings last, so that the worker finds the lock free. */
static void unlock_and_ring(struct mailbox *mailbox)
{
	bool ring = mailbox->listening;

	mailbox->listening = false;
	unlock(mailbox);
	if (ring)
		sem_post(&mailbox->bell);
}

/* Numbers the change and unlocks. */
static uint64_t post(struct mailbox *mailbox)
{
	uint64_t serial = ++mailbox->serial;

	unlock_and_ring(mailbox);
	return serial;
}

bool panel_update(struct panel *panel, const struct panel_settings *settings)
{
	struct panel_settings rest;
	struct mailbox *mailbox;

	memcpy(&rest, settings, sizeof(rest));
	rest.fps = panel->settings.fps;
	rest.refresh = panel->settings.refresh;
	rest.contrast = panel->settings.contrast;
	if (memcmp((const char *)&rest, (const char *)&panel->settings, sizeof(rest)) != 0)
		return false;

	mailbox = lock(panel);
	mailbox->pacer = pacer_for(settings->fps);
	mailbox->refresh = settings->refresh;
	unlock(mailbox);
	sem_post(&mailbox->bell);
	return true;
}

uint64_t panel_submit(struct panel *panel, const uint32_t *pixels, struct rect damage)
{
	const struct layout *layout = &panel->mailbox.layout;
	struct rect cells =
		panel->has_frame ? layout_cells(layout, damage) : layout_all_cells(layout);
	struct mailbox *mailbox = lock(panel);

	pack_cells(layout, pixels, cells, mailbox->newest_frame);
	mailbox->changes.damage = rect_union(mailbox->changes.damage, cells);
	mailbox->changes.frame = panel->has_frame = true;
	return post(mailbox);
}

bool panel_submit_ahead(struct panel *panel, const uint32_t *pixels, struct rect damage,
                        uint64_t due)
{
	struct mailbox *mailbox = lock(panel);
	bool added = reel_add(&mailbox->reel, &mailbox->layout, pixels,
	                      layout_cells(&mailbox->layout, damage), due);

	/* Only the first changes when the worker has to wake. */
	if (mailbox->reel.count == 1)
		unlock_and_ring(mailbox);
	else
		unlock(mailbox);
	return added;
}

bool panel_cancel_ahead(struct panel *panel)
{
	struct mailbox *mailbox = lock(panel);
	bool any = mailbox->reel.count > 0;

	mailbox->reel.count = 0;
	unlock(mailbox);
	return any;
}

uint64_t panel_set_controls(struct panel *panel, const struct panel_controls *controls)
{
	struct mailbox *mailbox = lock(panel);

	mailbox->controls = *controls;
	mailbox->changes.controls = true;
	return post(mailbox);
}

int panel_send_command(struct panel *panel, const uint8_t *bytes, size_t count, uint64_t *serial)
{
	struct raw_command *command;
	struct mailbox *mailbox;
	int r = 0;

	if (count == 0 || count > PANEL_MAX_COMMAND)
		return -EINVAL;
	mailbox = lock(panel);
	if (mailbox->progress.state == PANEL_FAULTY)
		r = -EIO;
	else if (mailbox->changes.commands == MAILBOX_COMMANDS)
		r = -EBUSY;
	if (r < 0) {
		unlock(mailbox);
		return r;
	}
	command = &mailbox->commands[mailbox->changes.commands++];
	command->size = count;
	memcpy(command->bytes, bytes, count);
	*serial = post(mailbox);
	return 0;
}

int panel_fd(const struct panel *panel)
{
	return panel->mailbox.event_fd;
}

struct panel_progress panel_poll(struct panel *panel, unsigned wake)
{
	struct mailbox *mailbox = lock(panel);
	struct panel_progress progress = mailbox->progress;

	mailbox->wake = wake;
	unlock(mailbox);
	return progress;
}

void panel_get_status(struct panel *panel, struct panel_status *status)
{
	struct mailbox *mailbox = lock(panel);

	*status = mailbox->status;
	unlock(mailbox);
}

uint64_t panel_busy_since(struct panel *panel)
{
	struct mailbox *mailbox = lock(panel);
	uint64_t since = mailbox->busy_since;

	unlock(mailbox);
	return since;
}

static void screenshot_of_frame(struct panel *panel, uint8_t *rgb)
{
	struct mailbox *mailbox = lock(panel);
	size_t size = (size_t)3 * mailbox->layout.width * mailbox->layout.height;
	struct display_goal goal = mailbox->goal;

	unpack_frame(&mailbox->layout, mailbox->taken_frame, rgb);
	unlock(mailbox);

	if (!goal.frame || goal.controls.power == PANEL_POWER_OFF)
		memset(rgb, 0, size);
	else if (goal.controls.invert)
		for (size_t i = 0; i < size; i++)
			rgb[i] = ~rgb[i];
}

/* Only the rotation is undone: mirroring shows, as it would on the model's own glass. */
static int screenshot_of_emulator(struct panel *panel, uint8_t *rgb)
{
	struct layout layout = layout_unmirrored(&panel->settings);
	struct walk walk = layout_walk(&layout);
	uint8_t *glass = malloc((size_t)3 * layout.width * layout.height), *pixel = glass;

	if (!glass)
		return -ENOMEM;
	virtual_bus_render(display_bus(panel->mailbox.display), false, glass);
	for (int y = 0; y < layout.glass_height; y++)
		for (int x = 0; x < layout.glass_width; x++, pixel += 3)
			memcpy(&rgb[3 * (walk.start + x * walk.step_x + y * walk.step_y)], pixel,
			       3);
	free(glass);
	return 0;
}

int panel_screenshot(struct panel *panel, bool glass, uint8_t *rgb)
{
	if (panel->settings.bus.type != BUS_VIRTUAL) {
		if (glass)
			return -EOPNOTSUPP;
		screenshot_of_frame(panel, rgb);
		return 0;
	}
	if (!glass)
		return screenshot_of_emulator(panel, rgb);
	virtual_bus_render(display_bus(panel->mailbox.display), true, rgb);
	return 0;
}

void panel_stop(struct panel *panel)
{
	struct mailbox *mailbox = lock(panel);

	mailbox->stopping = true;
	unlock(mailbox);
	sem_post(&mailbox->bell);
}

void panel_destroy(struct panel *panel)
{
	if (!panel)
		return;
	panel_stop(panel);
	pthread_join(panel->thread, NULL);
	release(panel);
}
