#pragma once

/* The connection to the daemon, and a display for each of its panels that has pages. */

#include "pages/display.h"

struct connection {
	const struct display_context *context;
	const char *socket;
	/* With the context's data. */
	void (*on_key)(void *data, struct display *display, enum oled_key key,
	               enum oled_action action);
	struct oled *oled; /* NULL while the daemon is away */
	sd_event_source *readable;
	struct display *displays[PAGES_MAX + 1]; /* ends with NULL */
	size_t count;
	bool complete;       /* every page has its panel */
	uint64_t next_check; /* when to refresh; worth a wake-up only if it is not complete */
	struct log_once fault;
};

void connection_finish(struct connection *connection);

/* NULL if the panel has none. */
struct display *connection_find_display(struct connection *connection, const char *panel);

/* Connects if need be, and gives each page to its panel. Logs what fails. With `renew`, every
 * layer is made again. */
int connection_refresh(struct connection *connection, bool renew);

/* Handles keys and changes of panel. Returns whether there were any. */
bool connection_dispatch(struct connection *connection);

/* Takes the error of a call on the connection. */
void connection_fail(struct connection *connection, int code);
