#include "server/panels/served_panel.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "scene/animate.h"
#include "scene/compose.h"
#include "server/store/kept_controls.h"

/* For scrolling on a panel with no ceiling: no glass scans faster. */
#define UNCAPPED_SCROLL_FPS 120
#define EXACT 1 /* sd-event's least timer accuracy; 0 would mean 250 ms */

struct panel_progress served_panel_progress(struct served_panel *panel)
{
	return panel_thread_poll(panel->thread, panel->waiters.wake);
}

static void release_waiters(struct served_panel *panel)
{
	uint64_t next;

	panel->waiters.saved = store_settled(&panel->store);
	next = waiters_update(&panel->waiters, panel->thread);
	sd_event_source_set_time(panel->wait_timer, next);
}

void served_panel_wait(struct served_panel *panel, struct waiter *waiter)
{
	if (waiter->what == WAIT_SHOWN || waiter->what == WAIT_SAVED)
		waiter->save = panel->awaited_save;
	list_insert_before(&panel->waiters.list, &waiter->link);
	release_waiters(panel);
}

bool served_panel_size_pending(struct served_panel *panel)
{
	return panel->config.panel.bus.type == BUS_FRAMEBUFFER &&
	       served_panel_progress(panel).state == OLED_PANEL_STARTING;
}

static bool stop_for_other_screen(struct served_panel *panel)
{
	struct panel_status status;

	if (panel->config.panel.bus.type != BUS_FRAMEBUFFER)
		return false;
	panel_thread_get_status(panel->thread, &status);
	if (!status.other_screen.model)
		return false;
	panel->screen = status.other_screen;
	served_panel_stop(panel, false);
	return true;
}

/* Edge-triggered, so the eventfd is never read. */
static int on_progress(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct served_panel *panel = data;
	struct scheduler *scheduler = panel->scheduler;

	if (stop_for_other_screen(panel))
		panel->screen_changed(panel);
	else
		release_waiters(panel);
	scheduler_run_due(scheduler);
	return 0;
}

static int on_wait_timer(sd_event_source *source, uint64_t due, void *data)
{
	return on_progress(source, -1, 0, data);
}

static void set_timer(struct served_panel *panel, uint64_t when)
{
	if (when != panel->timer_at)
		sd_event_source_set_time(panel->timer, when);
	panel->timer_at = when;
}

static void apply_controls(struct served_panel *panel, enum oled_power power, bool force)
{
	static const char *const powers[] = {"on", "dim", "off"};
	struct panel_controls controls = {panel->asked.contrast, panel->asked.invert, power};
	const struct panel_controls *old = &panel->applied;

	if (!force && controls.contrast == old->contrast && controls.invert == old->invert &&
	    controls.power == old->power)
		return;
	log_debug("%s: power %s%s, contrast %d%s", panel->config.panel.name, powers[power],
	          power == panel->asked.power ? "" : " by burn-in care", controls.contrast,
	          controls.invert ? ", inverted" : "");
	panel->applied = controls;
	panel->serial = panel_thread_set_controls(panel->thread, &controls);
}

static uint64_t frame_time(const struct served_panel *panel)
{
	int fps = panel->config.panel.fps;

	return USEC_PER_SEC / (uint64_t)(fps > 0 ? fps : UNCAPPED_SCROLL_FPS);
}

/* Returns when to call it again. */
static uint64_t update(struct served_panel *panel, uint64_t now, bool restarted)
{
	struct scene *scene = &panel->scene;
	struct care_advice care;
	struct oled_rect damage;
	uint64_t next_task;

	scroll_ahead_cancel(&panel->ahead, scene, panel->thread, restarted);
	if (scene->activity)
		panel->last_activity = now;
	scene->activity = false;
	care = care_advise(&panel->config.care, panel->asked.power, panel->started,
	                   panel->last_activity,
	                   panel->night.is_night ? panel->night_from : CLOCK_NEVER, now);
	/* A panel goes dark before a frame and lights after it, so no stale picture flashes. */
	if (restarted || care.power == OLED_POWER_OFF)
		apply_controls(panel, care.power, restarted);

	if (care.power != OLED_POWER_OFF)
		scene_set_shift(scene, (struct oled_point){care.shift_x, care.shift_y});
	scene_advance(scene, now, care.power != OLED_POWER_OFF, frame_time(panel));
	damage = compose_canvas(scene);
	if (!rect_empty(damage))
		panel->serial = panel_thread_submit(panel->thread, scene->canvas, damage);
	apply_controls(panel, care.power, false);

	next_task = store_update(&panel->store, now);
	panel->awaited_save = panel->store.submitted > panel->last_save ? panel->store.batch : 0;
	panel->last_save = panel->store.submitted;
	/* A stalled disk reports nothing, and the rest of a round may just have gone to it. */
	if (store_settled(&panel->store) > panel->waiters.saved)
		release_waiters(panel);
	next_task = MIN(next_task, care.until);
	scroll_ahead_compose(&panel->ahead, scene, panel->thread, frame_time(panel), now,
	                     next_task);
	return MIN(MIN(scene->next_step, scene->next_timeout), next_task);
}

void served_panel_update(struct served_panel *panel)
{
	if (!panel->thread)
		return;
	panel->ahead.idle_timer_runs = 0;
	set_timer(panel, update(panel, clock_now(), false));
}

static int on_timer(sd_event_source *source, uint64_t due, void *data)
{
	struct served_panel *panel = data;
	uint64_t begin = clock_now(), next = update(panel, begin, false), end = clock_now();

	panel->ahead.idle_timer_runs += panel->ahead.idle_timer_runs < SCROLL_AHEAD_MAX_IDLE_RUNS;
	/* A crowded scene leaves the clients as long as it took. */
	set_timer(panel, MAX(next, end + (end - begin)));
	scheduler_run_due(panel->scheduler);
	return 0;
}

static void on_night_changed(struct night_timer *timer)
{
	served_panel_update(CONTAINER_OF(timer, struct served_panel, night));
}

int served_panel_send_command(struct served_panel *panel, const uint8_t *bytes, size_t count,
                              struct error *error)
{
	int r = panel_thread_send_command(panel->thread, bytes, count, &panel->serial);

	if (r == -EIO) {
		panel_thread_describe_fault(panel->thread, "the command was not sent", error);
		return r;
	}
	if (r == -EOPNOTSUPP)
		return error_set(error, r, "a framebuffer takes no commands: the kernel drives it");
	if (r < 0)
		return error_set(error, r, "the panel cannot take a command now: %s", strerror(-r));
	return 0;
}

static void on_store_progressed(struct store *store)
{
	struct served_panel *panel = CONTAINER_OF(store, struct served_panel, store);

	if (!panel->thread)
		return;
	set_timer(panel, MIN(panel->timer_at, store_next(store)));
	release_waiters(panel);
}

static void on_kept_layer_ended(struct scene *scene, const struct layer *layer)
{
	store_forget(&CONTAINER_OF(scene, struct served_panel, scene)->store, layer);
}

int served_panel_create(struct scheduler *scheduler, const char *name, struct disk disk,
                        struct list *quotas, struct served_panel **created)
{
	struct served_panel *panel = calloc(1, sizeof(*panel));
	int r;

	if (!panel)
		return -ENOMEM;
	r = sd_event_add_time(scheduler->event, &panel->timer, CLOCK_MONOTONIC, CLOCK_NEVER, EXACT,
	                      on_timer, panel);
	if (r >= 0)
		r = sd_event_add_time(scheduler->event, &panel->wait_timer, CLOCK_MONOTONIC,
		                      CLOCK_NEVER, 0, on_wait_timer, panel);
	if (r < 0) {
		sd_event_source_unref(panel->timer);
		free(panel);
		return r;
	}
	sd_event_source_set_enabled(panel->timer, SD_EVENT_ON);
	sd_event_source_set_enabled(panel->wait_timer, SD_EVENT_ON);
	panel->night.changed = on_night_changed;
	panel->scheduler = scheduler;
	panel->timer_at = CLOCK_NEVER;
	panel->started = panel->last_activity = clock_now();
	snprintf(panel->config.panel.name, sizeof(panel->config.panel.name), "%s", name);
	list_init(&panel->waiters.list);
	scene_init(&panel->scene);
	panel->scene.kept_layer_ended = on_kept_layer_ended;
	store_init(&panel->store, disk, panel->config.panel.name, &panel->scene);
	panel->store.progressed = on_store_progressed;
	store_load(&panel->store, quotas, panel->started);
	*created = panel;
	return 0;
}

void served_panel_stop(struct served_panel *panel, bool exiting)
{
	uint64_t taken;

	panel->progress = sd_event_source_disable_unref(panel->progress);
	if (!panel->thread)
		return;
	/* Frames that were sent ahead have taken serials too. */
	taken = served_panel_progress(panel).taken;
	panel->serial = MAX(panel->serial, taken);
	panel_thread_destroy(panel->thread, exiting);
	panel->thread = NULL;
}

void served_panel_destroy(struct served_panel *panel)
{
	struct error error;

	error_format(&error, "panel %s has been removed", panel->config.panel.name);
	waiters_fail(&panel->waiters, -ENODEV, &error);
	store_finish(&panel->store, clock_now());
	served_panel_stop(panel, false);
	panel_rom_close(&panel->rom);
	sd_event_source_disable_unref(panel->timer);
	sd_event_source_disable_unref(panel->wait_timer);
	input_finish(&panel->input);
	night_timer_finish(&panel->night);
	scene_finish(&panel->scene);
	free(panel);
}

/* The file's, with what a framebuffer has said of itself. */
static void complete_settings(const struct served_panel *panel, const struct panel_config *config,
                              struct panel_settings *settings)
{
	memcpy(settings, &config->panel, sizeof(*settings));
	if (settings->bus.type == BUS_FRAMEBUFFER && panel->screen.model) {
		settings->model = panel->screen.model;
		settings->width = panel->screen.width;
		settings->height = panel->screen.height;
	}
}

static int start(struct served_panel *panel, struct error *error)
{
	struct panel_settings settings;
	const struct output_info *info;
	int r;

	complete_settings(panel, &panel->config, &settings);
	r = panel_thread_create(&settings, panel->serial, &panel->thread, error);
	if (r < 0)
		return r;
	info = panel_thread_info(panel->thread);
	r = scene_set_format(&panel->scene, info->layout.width, info->layout.height, info->depth);
	if (r == 0)
		r = sd_event_add_io(panel->scheduler->event, &panel->progress,
		                    panel_thread_fd(panel->thread), EPOLLIN | EPOLLET, on_progress,
		                    panel);
	if (r < 0)
		return error_set(error, r, "%s", strerror(-r));
	if (settings.bus.type == BUS_FRAMEBUFFER && !panel->screen.model)
		return 0;
	log_info("%s: %s, %dx%d, on %s%s%s", settings.name, info->model, info->layout.width,
	         info->layout.height,
	         info->flags & OLED_PANEL_VIRTUAL ? "a virtual bus" : info->bus,
	         *info->device ? " " : "", info->device);
	return 0;
}

void served_panel_save_controls(struct served_panel *panel)
{
	kept_controls_save(&panel->store, panel_thread_info(panel->thread)->model,
	                   panel->config.panel.contrast, &panel->asked);
}

void served_panel_prepare(struct served_panel *panel, const struct panel_config *config)
{
	struct panel_settings settings;

	complete_settings(panel, config, &settings);
	if (!panel_thread_update(panel->thread, &settings))
		served_panel_stop(panel, false);
	if (!panel_rom_same(&panel->config.font_rom, &config->font_rom))
		panel_rom_close(&panel->rom);
}

int served_panel_configure(struct served_panel *panel, const struct panel_config *config,
                           struct error *error)
{
	const struct panel_settings *old = &panel->config.panel, *new = &config->panel;
	bool first = !panel->scene.canvas, restarted = !panel->thread;
	/* A client's contrast is kept by a reload that does not change the file's value. */
	bool reset_contrast = first || new->model != old->model || new->contrast != old->contrast;
	const struct output_info *info;
	int r;

	panel->config = *config;
	r = restarted ? start(panel, error) : 0;
	if (r < 0)
		return r;
	info = panel_thread_info(panel->thread);
	if (reset_contrast)
		panel->asked.contrast = new->contrast < 0 ? info->default_contrast : new->contrast;
	if (first)
		kept_controls_restore(&panel->store, info->model, new->contrast, &panel->asked);
	if (panel->store.controls[0])
		served_panel_save_controls(panel);

	r = night_timer_set(&panel->night, panel->scheduler->event, config->care.night);
	if (r < 0)
		return error_set(error, r, "cannot set a timer for the night: %s", strerror(-r));
	set_timer(panel, update(panel, clock_now(), restarted));
	release_waiters(panel);
	r = input_configure(&panel->input, panel->scheduler->event, &config->input, new->name,
	                    error);
	if (r < 0)
		return r;
	return panel_rom_open(&panel->rom, panel->scheduler, &panel->config, error);
}
