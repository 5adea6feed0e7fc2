#include "server/display.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>

#include "common/clock.h"
#include "common/log.h"
#include "scene/compose.h"

/* For scrolling on a panel with no ceiling: no glass scans faster. */
#define UNCAPPED_SCROLL_FPS 120
#define EXACT 1 /* sd-event's least timer accuracy; 0 would mean 250 ms */

struct panel_progress display_progress(struct display *display)
{
	struct panel_progress progress = panel_poll(display->panel, display->wake);

	progress.taken += progress.taken ? display->serial_base : 0;
	progress.shown += progress.shown ? display->serial_base : 0;
	return progress;
}

static int fault(struct display *display, const char *consequence, struct error *error)
{
	struct panel_status status;

	panel_get_status(display->panel, &status);
	return error_set(error, -EIO, "panel %s is faulty (%s): %s", display->config.panel.name,
	                 consequence, status.last_error.message);
}

static void release(struct waiter *waiter, int result, const struct error *error)
{
	list_remove(&waiter->link);
	waiter->done(waiter, result, error);
}

/* Returns what those that are left wait for. */
static unsigned release_waiters(struct display *display, struct panel_progress progress)
{
	bool faulty = progress.state == PANEL_FAULTY;
	unsigned wake = 0;
	struct error error;

	list_for_each(struct waiter, waiter, &display->waiters, link) {
		bool taken = waiter->what == WAIT_TAKEN;

		if (faulty && waiter->what == WAIT_SHOWN)
			release(waiter,
			        fault(display, "the change is kept for when it recovers", &error),
			        &error);
		else if (taken ? faulty || progress.taken >= waiter->serial
		               : progress.shown >= waiter->serial)
			release(waiter, 0, NULL);
		else
			wake |= taken ? PANEL_WAKE_TAKEN : PANEL_WAKE_SHOWN;
	}
	return wake;
}

/* Polls until the wake-up that it asked for is the one still needed. */
static void settle(struct display *display)
{
	unsigned asked;

	do {
		asked = display->wake;
		display->wake = release_waiters(display, display_progress(display));
	} while (display->wake != asked);
}

void display_wait(struct display *display, struct waiter *waiter)
{
	list_insert_before(&display->waiters, &waiter->link);
	settle(display);
}

static int on_progress(sd_event_source *source, int fd, uint32_t events, void *data)
{
	eventfd_t count;

	eventfd_read(fd, &count);
	settle(data);
	return 0;
}

static void set_timer(struct display *display, uint64_t when)
{
	if (when != display->timer_at)
		sd_event_source_set_time(display->timer, when);
	display->timer_at = when;
}

static void apply_controls(struct display *display, enum panel_power power, bool force)
{
	struct panel_controls controls = {display->asked.contrast, display->asked.invert, power};
	const struct panel_controls *old = &display->applied;

	if (!force && controls.contrast == old->contrast && controls.invert == old->invert &&
	    controls.power == old->power)
		return;
	display->applied = controls;
	display->serial = display->serial_base + panel_set_controls(display->panel, &controls);
}

/* Returns when to call it again. */
static uint64_t update(struct display *display, uint64_t now, bool restarted)
{
	struct scene *scene = &display->scene;
	int fps = display->config.panel.fps;
	struct care_advice care;
	struct rect damage;
	uint64_t next, save;

	if (scene->activity)
		display->last_activity = now;
	scene->activity = false;
	care = care_advise(&display->config.care, display->asked.power, display->started,
	                   display->last_activity, now);
	/* A panel goes dark before a frame and lights after it, so no stale picture flashes. */
	if (restarted || care.power == PANEL_POWER_OFF)
		apply_controls(display, care.power, restarted);

	if (care.power != PANEL_POWER_OFF)
		scene_set_shift(scene, (struct oled_point){care.shift_x, care.shift_y});
	next = scene_advance(scene, now, care.power != PANEL_POWER_OFF,
	                     USEC_PER_SEC / (uint64_t)(fps > 0 ? fps : UNCAPPED_SCROLL_FPS));
	damage = compose_canvas(scene);
	if (!rect_empty(damage))
		display->serial =
			display->serial_base + panel_submit(display->panel, scene->canvas, damage);
	apply_controls(display, care.power, false);

	save = store_update(&display->store, scene, now);
	return MIN(MIN(next, save), care.until);
}

void display_update(struct display *display)
{
	set_timer(display, update(display, clock_now(), false));
}

static int on_timer(sd_event_source *source, uint64_t due, void *data)
{
	struct display *display = data;
	uint64_t begin = clock_now(), next = update(display, begin, false), end = clock_now();

	/* Timers go before clients, so a crowded scene must leave them as long as it took. */
	set_timer(display, MAX(next, end + (end - begin)));
	return 0;
}

int display_send_command(struct display *display, const uint8_t *bytes, size_t count,
                         struct error *error)
{
	uint64_t serial;
	int r = panel_send_command(display->panel, bytes, count, &serial);

	if (r == -EIO)
		return fault(display, "the command was not sent", error);
	if (r < 0)
		return error_set(error, r, "the panel cannot take a command now: %s", strerror(-r));
	display->serial = display->serial_base + serial;
	return 0;
}

static void on_kept_layer_ended(struct scene *scene, const struct layer *layer)
{
	store_forget(&CONTAINER_OF(scene, struct display, scene)->store, layer);
}

int display_create(sd_event *event, const char *name, int state_dir, struct list *quotas,
                   struct display **created)
{
	struct display *display = calloc(1, sizeof(*display));
	int r;

	if (!display)
		return -ENOMEM;
	r = sd_event_add_time(event, &display->timer, CLOCK_MONOTONIC, CLOCK_NEVER, EXACT, on_timer,
	                      display);
	if (r < 0) {
		free(display);
		return r;
	}
	sd_event_source_set_enabled(display->timer, SD_EVENT_ON);
	sd_event_source_set_priority(display->timer, SD_EVENT_PRIORITY_IMPORTANT);
	display->event = event;
	display->timer_at = CLOCK_NEVER;
	display->started = display->last_activity = clock_now();
	snprintf(display->config.panel.name, sizeof(display->config.panel.name), "%s", name);
	list_init(&display->waiters);
	scene_init(&display->scene);
	display->scene.kept_layer_ended = on_kept_layer_ended;
	store_init(&display->store, state_dir, display->config.panel.name);
	store_load(&display->store, &display->scene, quotas, display->started);
	*created = display;
	return 0;
}

static void stop_panel(struct display *display)
{
	display->progress = sd_event_source_disable_unref(display->progress);
	if (display->panel)
		panel_destroy(display->panel);
	display->panel = NULL;
	display->serial_base = display->serial;
}

static void close_rom(struct display *display)
{
	if (display->rom)
		font_rom_destroy(display->rom);
	display->rom = NULL;
}

void display_destroy(struct display *display)
{
	struct error error;

	error_format(&error, "panel %s has been removed", display->config.panel.name);
	list_for_each(struct waiter, waiter, &display->waiters, link)
		release(waiter, -ENODEV, &error);
	store_flush(&display->store, &display->scene, clock_now());
	stop_panel(display);
	close_rom(display);
	sd_event_source_disable_unref(display->timer);
	store_finish(&display->store);
	scene_finish(&display->scene);
	free(display);
}

static bool same_rom(const struct font_rom_settings *a, const struct font_rom_settings *b)
{
	return strcmp(a->device, b->device) == 0 && strcmp(a->file, b->file) == 0 &&
	       a->speed == b->speed && a->jis_layout == b->jis_layout;
}

void display_prepare(struct display *display, const struct panel_config *config)
{
	if (!panel_update(display->panel, &config->panel))
		stop_panel(display);
	if (!same_rom(&display->config.font_rom, &config->font_rom))
		close_rom(display);
}

static int start_panel(struct display *display, struct error *error)
{
	const struct panel_settings *settings = &display->config.panel;
	int width, height, r = panel_create(settings, &display->panel, error);

	if (r < 0)
		return r;
	panel_size(display->panel, &width, &height);
	r = scene_set_format(&display->scene, width, height, model_depth(settings->model));
	if (r == 0)
		r = sd_event_add_io(display->event, &display->progress, panel_fd(display->panel),
		                    EPOLLIN, on_progress, display);
	if (r < 0)
		return error_set(error, r, "%s", strerror(-r));
	sd_event_source_set_priority(display->progress, SD_EVENT_PRIORITY_IMPORTANT);
	log_info("%s: %s, %dx%d, on %s%s%s", settings->name, settings->model->name, width, height,
	         settings->bus.type == BUS_VIRTUAL ? "a virtual bus"
	                                           : bus_type_name(settings->bus.type),
	         settings->bus.type != BUS_VIRTUAL && settings->bus.device[0] ? " " : "",
	         settings->bus.type != BUS_VIRTUAL ? settings->bus.device : "");
	return 0;
}

static int open_rom(struct display *display, struct error *error)
{
	const struct font_rom_settings *settings = &display->config.font_rom;
	struct error missing;

	if (display->rom || (!settings->device[0] && !settings->file[0]))
		return 0;
	if (font_rom_create(settings, &display->rom) < 0)
		return error_set(error, -ENOMEM, "out of memory");
	if (font_rom_probe(display->rom, &missing) < 0)
		log_warning("%s: %s", display->config.panel.name, missing.message);
	return 0;
}

int display_configure(struct display *display, const struct panel_config *config,
                      struct error *error)
{
	const struct panel_settings *old = &display->config.panel, *new = &config->panel;
	bool restarted = !display->panel;
	int r;

	/* A client's contrast outlasts a reload that does not speak of it. */
	if (new->model != old->model || new->contrast != old->contrast)
		display->asked.contrast =
			new->contrast == PANEL_MODEL_DEFAULT ? new->model->contrast : new->contrast;
	display->config = *config;
	r = restarted ? start_panel(display, error) : 0;
	if (r < 0)
		return r;
	set_timer(display, update(display, clock_now(), restarted));
	settle(display);
	return open_rom(display, error);
}
