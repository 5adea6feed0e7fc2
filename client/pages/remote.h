#pragma once

/* For --show: a Unix socket on which the running program takes the name of a page. */

#include <stdbool.h>
#include <sys/un.h>
#include <systemd/sd-event.h>

#include "common/error.h"

struct remote {
	/* Leaves the error empty if the page is shown. */
	void (*show)(void *data, const char *name, struct error *error);
	void *data;
	sd_event_source *input;
	struct sockaddr_un address;
};

/* Does nothing if there is no folder for the socket, or another oled-pages has it. */
void remote_listen(struct remote *remote, sd_event *event);
void remote_finish(struct remote *remote);

/* Asks the running program, and logs why that fails. */
bool remote_show(const char *name);
