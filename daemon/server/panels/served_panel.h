#pragma once

/* A panel as the server runs it: the scene, the hardware it goes to, its kept layers' files, its
 * burn-in care and the clients that wait on it. */

#include <stdbool.h>
#include <stdint.h>
#include <systemd/sd-event.h>

#include "config/config.h"
#include "input/input.h"
#include "panel/thread.h"
#include "scene/scene.h"
#include "server/loop/scheduler.h"
#include "server/panels/night_timer.h"
#include "server/panels/panel_rom.h"
#include "server/panels/scroll_ahead.h"
#include "server/panels/waiters.h"
#include "server/store/store.h"

struct served_panel {
	struct panel_config config;
	int slot; /* under CONFIG_MAX_PANELS, and no other panel's */
	struct scene scene;
	struct store store;
	struct panel_thread *thread; /* NULL while stopped */
	struct screen screen;        /* what its framebuffer last was */
	/* Has it configured again, stopped as it is for a new `screen`. That may destroy it. */
	void (*screen_changed)(struct served_panel *panel);
	struct panel_rom rom;
	struct input input;
	struct scheduler *scheduler;
	sd_event_source *timer, *progress;
	sd_event_source *wait_timer; /* runs while a hang would leave somebody waiting */
	struct night_timer night;
	uint64_t timer_at;
	struct scroll_ahead ahead;
	struct panel_controls asked;   /* by the panel file and the clients */
	struct panel_controls applied; /* after burn-in care */
	uint64_t started, last_activity;
	uint64_t night_from; /* a key puts the night hours off until then */
	uint64_t serial; /* of the newest change; it keeps rising when the thread is restarted */
	/* The store's batch that saves the newest change, or 0; and its count of jobs so far. */
	uint64_t awaited_save, last_save;
	struct waiters waiters;
};

/* Restores its kept layers. It is stopped until served_panel_configure(). */
int served_panel_create(struct scheduler *scheduler, const char *name, struct disk disk,
                        struct list *quotas, struct served_panel **created);

/* Those that wait get -ENODEV. No draft may be left on its scene. */
void served_panel_destroy(struct served_panel *panel);

/* Gives it the settings of its panel file, restarting only what has to be. A reload calls the first
 * for every panel before the second: it lets go of hardware that `config` needs opened again. */
void served_panel_prepare(struct served_panel *panel, const struct panel_config *config);
int served_panel_configure(struct served_panel *panel, const struct panel_config *config,
                           struct error *error);

/* Stops its thread: see panel_thread_destroy(). */
void served_panel_stop(struct served_panel *panel, bool exiting);

/* Has `asked` survive a restart of the daemon. */
void served_panel_save_controls(struct served_panel *panel);

/* Call after any change to the scene or to `asked`. */
void served_panel_update(struct served_panel *panel);

int served_panel_send_command(struct served_panel *panel, const uint8_t *bytes, size_t count,
                              struct error *error);

struct panel_progress served_panel_progress(struct served_panel *panel);

/* Whether its size is still being read from the device. WAIT_SCREENSHOT outlasts that. */
bool served_panel_size_pending(struct served_panel *panel);

/* `done` may be called before this returns. */
void served_panel_wait(struct served_panel *panel, struct waiter *waiter);
