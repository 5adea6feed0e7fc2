#pragma once

/* The listening socket. */

#include <stdbool.h>
#include <sys/stat.h>
#include <sys/un.h>

#include "server/clients/client.h"

struct listener {
	int fd;
	struct sockaddr_un address;
	bool chosen;      /* its path came from the caller or $OLEDD_SOCKET */
	struct stat file; /* that we made, and so remove; zero for systemd's socket */
	struct client_set *clients;
	sd_event_source *source, *retry;
	struct task task; /* accepting takes its turn like a client's requests */
};

/* At `path`, else $OLEDD_SOCKET, else systemd's socket, else the default for this user. It
 * replaces a stale socket, but not a live one. Needs listener_finish() even if it fails. */
int listener_init(struct listener *listener, const char *path, struct error *error);
void listener_finish(struct listener *listener);

int listener_start(struct listener *listener, struct client_set *clients);
