#pragma once

/* A panel as the server runs it: the scene, the hardware it goes to, its kept layers' files, its
 * burn-in care and the clients that wait on it. */

#include <stdbool.h>
#include <stdint.h>
#include <systemd/sd-event.h>

#include "config/config.h"
#include "panel/panel.h"
#include "scene/scene.h"
#include "server/scheduler.h"
#include "server/store.h"

enum wait_for {
	WAIT_TAKEN,  /* the bus thread has the frame, or is faulty */
	WAIT_SHOWN,  /* the controller has it; -EIO if the panel is faulty */
	WAIT_CHANGE, /* the same, but it sits out a fault */
};

struct waiter {
	struct list link;
	enum wait_for what;
	uint64_t serial;
	/* Called off the list. It may not add or remove other waiters. */
	void (*done)(struct waiter *waiter, int result, const struct error *error);
};

struct screen {
	struct panel_config config;
	int slot; /* under CONFIG_MAX_PANELS, and no other screen's */
	struct scene scene;
	struct store store;
	struct panel *panel; /* NULL while stopped */
	struct font_rom *rom;
	struct scheduler *scheduler;
	sd_event_source *timer, *progress;
	uint64_t timer_at;
	int calm_ticks;                /* timer wake-ups since a client last changed anything */
	struct rect ahead;             /* what the frames composed ahead of their time cover */
	struct panel_controls asked;   /* by the panel file and the clients */
	struct panel_controls applied; /* after burn-in care */
	uint64_t started, last_activity;
	/* Of the newest change. It carries on from `serial_base` when the panel is restarted. */
	uint64_t serial, serial_base;
	struct list waiters;
	unsigned wake; /* what the waiters need of panel_poll() */
};

/* Restores its kept layers. It is stopped until screen_configure(). */
int screen_create(struct scheduler *scheduler, const char *name, int state_dir, struct list *quotas,
                  struct screen **created);

/* Those that wait get -ENODEV. No draft may be left on its scene. */
void screen_destroy(struct screen *screen);

/* The first half of a reload: lets go of the hardware if `config` needs it opened again. */
void screen_prepare(struct screen *screen, const struct panel_config *config);
int screen_configure(struct screen *screen, const struct panel_config *config, struct error *error);

/* Call after any change to the scene or to `asked`. */
void screen_update(struct screen *screen);

int screen_send_command(struct screen *screen, const uint8_t *bytes, size_t count,
                        struct error *error);

struct panel_progress screen_progress(struct screen *screen);

/* `done` may be called before this returns. */
void screen_wait(struct screen *screen, struct waiter *waiter);
