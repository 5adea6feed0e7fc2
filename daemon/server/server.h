#pragma once

/* The screens, and the clients that draw on them. */

#include <stdbool.h>
#include <systemd/sd-event.h>

#include "config/config.h"
#include "server/scheduler.h"
#include "server/screen.h"
#include "text/text.h"

#define SERVER_MAX_CLIENTS 768

struct server {
	sd_event *event;
	int state_dir; /* not owned; negative for none */
	struct text_engine *text;
	struct scheduler scheduler;
	struct screen *screens[CONFIG_MAX_PANELS];
	size_t screen_count;
	bool unconfigured; /* the one screen stands in for panel files */
	struct list clients, quotas;
	int client_count;
};

/* Needs server_finish() even if it fails. */
int server_init(struct server *server, sd_event *event, int state_dir, struct error *error);
void server_finish(struct server *server);

/* Makes the screens match `config`, leaving alone those that already do. A screen that cannot
 * be started is logged and left out. */
int server_configure(struct server *server, const struct config *config);

/* An empty name is the first. */
int server_find_screen(struct server *server, const char *name, struct screen **screen,
                       struct error *error);
