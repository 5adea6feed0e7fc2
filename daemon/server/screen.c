#include "server/screen.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "scene/animate.h"
#include "scene/compose.h"

/* For scrolling on a panel with no ceiling: no glass scans faster. */
#define UNCAPPED_SCROLL_FPS 120
#define MAX_CALM_TICKS 5
#define EXACT 1 /* sd-event's least timer accuracy; 0 would mean 250 ms */

struct panel_progress screen_progress(struct screen *screen)
{
	struct panel_progress progress = panel_poll(screen->panel, screen->wake);

	progress.taken += progress.taken ? screen->serial_base : 0;
	progress.shown += progress.shown ? screen->serial_base : 0;
	return progress;
}

static int fault(struct screen *screen, const char *consequence, struct error *error)
{
	struct panel_status status;

	panel_get_status(screen->panel, &status);
	return error_set(error, -EIO, "panel %s is faulty (%s): %s", screen->config.panel.name,
	                 consequence, status.last_error.message);
}

static void release(struct waiter *waiter, int result, const struct error *error)
{
	list_remove(&waiter->link);
	waiter->done(waiter, result, error);
}

/* Returns what those that are left wait for. */
static unsigned release_waiters(struct screen *screen, struct panel_progress progress)
{
	bool faulty = progress.state == PANEL_FAULTY;
	unsigned wake = 0;
	struct error error;

	list_for_each(struct waiter, waiter, &screen->waiters, link) {
		bool taken = waiter->what == WAIT_TAKEN;

		if (faulty && waiter->what == WAIT_SHOWN)
			release(waiter,
			        fault(screen, "the change is kept for when it recovers", &error),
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
static void settle(struct screen *screen)
{
	unsigned asked;

	do {
		asked = screen->wake;
		screen->wake = release_waiters(screen, screen_progress(screen));
	} while (screen->wake != asked);
}

void screen_wait(struct screen *screen, struct waiter *waiter)
{
	list_insert_before(&screen->waiters, &waiter->link);
	settle(screen);
}

/* Edge-triggered, so the eventfd is never read. */
static int on_progress(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct screen *screen = data;

	settle(screen);
	scheduler_hurry(screen->scheduler);
	return 0;
}

static void set_timer(struct screen *screen, uint64_t when)
{
	if (when != screen->timer_at)
		sd_event_source_set_time(screen->timer, when);
	screen->timer_at = when;
}

static void apply_controls(struct screen *screen, enum panel_power power, bool force)
{
	struct panel_controls controls = {screen->asked.contrast, screen->asked.invert, power};
	const struct panel_controls *old = &screen->applied;

	if (!force && controls.contrast == old->contrast && controls.invert == old->invert &&
	    controls.power == old->power)
		return;
	screen->applied = controls;
	screen->serial = screen->serial_base + panel_set_controls(screen->panel, &controls);
}

static uint64_t frame_time(const struct screen *screen)
{
	int fps = screen->config.panel.fps;

	return USEC_PER_SEC / (uint64_t)(fps > 0 ? fps : UNCAPPED_SCROLL_FPS);
}

/* Waking costs more than a step of scrolling does, so several steps are composed at a time, and
 * the bus thread plays them by the clock. A client's change throws them away, so they double in
 * number only while there is none. */
static void scroll_ahead(struct screen *screen, uint64_t now, uint64_t until)
{
	struct scene *scene = &screen->scene;
	int steps = MIN((1 << screen->calm_ticks) / 2, PANEL_MAX_AHEAD);

	until = MIN(until, scene->next_timeout);
	while (steps-- > 0 && scene->next_step < until && clock_now() < now + SCHEDULER_SLICE_US) {
		uint64_t due = scene->next_step;
		struct rect damage;

		scene_advance(scene, due, true, frame_time(screen));
		damage = compose_canvas(scene);
		screen->ahead = rect_union(screen->ahead, damage);
		if (!rect_empty(damage) &&
		    !panel_submit_ahead(screen->panel, scene->canvas, damage, due)) {
			scene_rewind(scene, screen->ahead);
			scene->next_step = due;
			return;
		}
	}
}

/* Returns when to call it again. */
static uint64_t update(struct screen *screen, uint64_t now, bool restarted)
{
	struct scene *scene = &screen->scene;
	struct care_advice care;
	struct rect damage;
	uint64_t chores;

	if (panel_cancel_ahead(screen->panel) || restarted)
		scene_rewind(scene, screen->ahead);
	screen->ahead = (struct rect){0};
	if (scene->activity)
		screen->last_activity = now;
	scene->activity = false;
	care = care_advise(&screen->config.care, screen->asked.power, screen->started,
	                   screen->last_activity, now);
	/* A panel goes dark before a frame and lights after it, so no stale picture flashes. */
	if (restarted || care.power == PANEL_POWER_OFF)
		apply_controls(screen, care.power, restarted);

	if (care.power != PANEL_POWER_OFF)
		scene_set_shift(scene, (struct oled_point){care.shift_x, care.shift_y});
	scene_advance(scene, now, care.power != PANEL_POWER_OFF, frame_time(screen));
	damage = compose_canvas(scene);
	if (!rect_empty(damage))
		screen->serial =
			screen->serial_base + panel_submit(screen->panel, scene->canvas, damage);
	apply_controls(screen, care.power, false);

	chores = store_update(&screen->store, scene, now);
	chores = MIN(chores, care.until);
	scroll_ahead(screen, now, chores);
	return MIN(MIN(scene->next_step, scene->next_timeout), chores);
}

void screen_update(struct screen *screen)
{
	screen->calm_ticks = 0;
	set_timer(screen, update(screen, clock_now(), false));
}

static int on_timer(sd_event_source *source, uint64_t due, void *data)
{
	struct screen *screen = data;
	uint64_t begin = clock_now(), next = update(screen, begin, false), end = clock_now();

	screen->calm_ticks = MIN(screen->calm_ticks + 1, MAX_CALM_TICKS);
	/* A crowded scene leaves the clients as long as it took. */
	set_timer(screen, MAX(next, end + (end - begin)));
	scheduler_hurry(screen->scheduler);
	return 0;
}

int screen_send_command(struct screen *screen, const uint8_t *bytes, size_t count,
                        struct error *error)
{
	uint64_t serial;
	int r = panel_send_command(screen->panel, bytes, count, &serial);

	if (r == -EIO)
		return fault(screen, "the command was not sent", error);
	if (r < 0)
		return error_set(error, r, "the panel cannot take a command now: %s", strerror(-r));
	screen->serial = screen->serial_base + serial;
	return 0;
}

static void on_kept_layer_ended(struct scene *scene, const struct layer *layer)
{
	store_forget(&CONTAINER_OF(scene, struct screen, scene)->store, layer);
}

int screen_create(struct scheduler *scheduler, const char *name, int state_dir, struct list *quotas,
                  struct screen **created)
{
	struct screen *screen = calloc(1, sizeof(*screen));
	int r;

	if (!screen)
		return -ENOMEM;
	r = sd_event_add_time(scheduler->event, &screen->timer, CLOCK_MONOTONIC, CLOCK_NEVER, EXACT,
	                      on_timer, screen);
	if (r < 0) {
		free(screen);
		return r;
	}
	sd_event_source_set_enabled(screen->timer, SD_EVENT_ON);
	screen->scheduler = scheduler;
	screen->timer_at = CLOCK_NEVER;
	screen->started = screen->last_activity = clock_now();
	snprintf(screen->config.panel.name, sizeof(screen->config.panel.name), "%s", name);
	list_init(&screen->waiters);
	scene_init(&screen->scene);
	screen->scene.kept_layer_ended = on_kept_layer_ended;
	store_init(&screen->store, state_dir, screen->config.panel.name);
	store_load(&screen->store, &screen->scene, quotas, screen->started);
	*created = screen;
	return 0;
}

static void stop_panel(struct screen *screen)
{
	screen->progress = sd_event_source_disable_unref(screen->progress);
	if (!screen->panel)
		return;
	/* Frames that were sent ahead have taken serials too. */
	screen->serial_base = screen_progress(screen).taken;
	screen->serial_base = MAX(screen->serial_base, screen->serial);
	panel_destroy(screen->panel);
	screen->panel = NULL;
}

static void close_rom(struct screen *screen)
{
	if (screen->rom)
		font_rom_destroy(screen->rom);
	screen->rom = NULL;
}

void screen_destroy(struct screen *screen)
{
	struct error error;

	error_format(&error, "panel %s has been removed", screen->config.panel.name);
	list_for_each(struct waiter, waiter, &screen->waiters, link)
		release(waiter, -ENODEV, &error);
	store_flush(&screen->store, &screen->scene, clock_now());
	stop_panel(screen);
	close_rom(screen);
	sd_event_source_disable_unref(screen->timer);
	store_finish(&screen->store);
	scene_finish(&screen->scene);
	free(screen);
}

static bool same_rom(const struct font_rom_settings *a, const struct font_rom_settings *b)
{
	return strcmp(a->device, b->device) == 0 && strcmp(a->file, b->file) == 0 &&
	       a->speed == b->speed && a->jis_layout == b->jis_layout;
}

void screen_prepare(struct screen *screen, const struct panel_config *config)
{
	if (!panel_update(screen->panel, &config->panel))
		stop_panel(screen);
	if (!same_rom(&screen->config.font_rom, &config->font_rom))
		close_rom(screen);
}

static int start_panel(struct screen *screen, struct error *error)
{
	const struct panel_settings *settings = &screen->config.panel;
	int width, height, r = panel_create(settings, &screen->panel, error);

	if (r < 0)
		return r;
	panel_size(screen->panel, &width, &height);
	r = scene_set_format(&screen->scene, width, height, model_depth(settings->model));
	if (r == 0)
		r = sd_event_add_io(screen->scheduler->event, &screen->progress,
		                    panel_fd(screen->panel), EPOLLIN | EPOLLET, on_progress,
		                    screen);
	if (r < 0)
		return error_set(error, r, "%s", strerror(-r));
	log_info("%s: %s, %dx%d, on %s%s%s", settings->name, settings->model->name, width, height,
	         settings->bus.type == BUS_VIRTUAL ? "a virtual bus"
	                                           : bus_type_name(settings->bus.type),
	         settings->bus.type != BUS_VIRTUAL && settings->bus.device[0] ? " " : "",
	         settings->bus.type != BUS_VIRTUAL ? settings->bus.device : "");
	return 0;
}

static int open_rom(struct screen *screen, struct error *error)
{
	const struct font_rom_settings *settings = &screen->config.font_rom;
	struct error missing;

	if (screen->rom || (!settings->device[0] && !settings->file[0]))
		return 0;
	if (font_rom_create(settings, &screen->rom) < 0)
		return error_set(error, -ENOMEM, "out of memory");
	if (font_rom_probe(screen->rom, &missing) < 0)
		log_warning("%s: %s", screen->config.panel.name, missing.message);
	return 0;
}

int screen_configure(struct screen *screen, const struct panel_config *config, struct error *error)
{
	const struct panel_settings *old = &screen->config.panel, *new = &config->panel;
	bool restarted = !screen->panel;
	int r;

	/* A client's contrast outlasts a reload that does not speak of it. */
	if (new->model != old->model || new->contrast != old->contrast)
		screen->asked.contrast =
			new->contrast == PANEL_MODEL_DEFAULT ? new->model->contrast : new->contrast;
	screen->config = *config;
	r = restarted ? start_panel(screen, error) : 0;
	if (r < 0)
		return r;
	set_timer(screen, update(screen, clock_now(), restarted));
	settle(screen);
	return open_rom(screen, error);
}
