#pragma once

/* The panels, and the clients that draw on them. */

#include "server/clients/client.h"

struct server {
	struct scheduler scheduler;
	struct disk disk;
	struct list quotas;
	struct panel_set panels;
	struct client_set clients;
};

/* `state_dir` is not owned, and negative for none. Needs server_finish() even if it fails. */
int server_init(struct server *server, sd_event *event, int state_dir, struct error *error);

/* Closes every connection and stops every panel. */
void server_finish(struct server *server);

/* Makes the panels match `config`, leaving alone those that already do. A panel that cannot
 * be started is logged and left out. */
int server_configure(struct server *server, const struct config *config);
