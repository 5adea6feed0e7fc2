#include "pages/connection.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "pages/check.h"

#define RETRY_TIME (500 * USEC_PER_MSEC)
#define ABSENT_TIME (2 * USEC_PER_SEC)
/* No event tells of a new first panel or a new depth. This check never causes a wake-up. */
#define CHECK_TIME (10 * USEC_PER_SEC)

#define report(connection, ...) log_once(&(connection)->fault, LOG_EACH_CAUSE, LOG_ERR, __VA_ARGS__)

static void disconnect(struct connection *connection)
{
	connection->readable = sd_event_source_disable_unref(connection->readable);
	for (size_t i = 0; i < connection->count; i++)
		display_detach(connection->displays[i]);
	oled_destroy(connection->oled);
	connection->oled = NULL;
	connection->complete = false;
}

static void remove_display(struct connection *connection, size_t index)
{
	display_destroy(connection->displays[index]);
	for (connection->count--; connection->displays[index]; index++)
		connection->displays[index] = connection->displays[index + 1];
}

void connection_finish(struct connection *connection)
{
	disconnect(connection);
	while (connection->count)
		remove_display(connection, 0);
}

void connection_fail(struct connection *connection, int code)
{
	if (code != -EINTR)
		report(connection, "%s", oled_error(connection->oled));
	if (code == -ENOTCONN || code == -ETIMEDOUT || code == -ENODEV) {
		disconnect(connection);
		connection->next_check = clock_now() + RETRY_TIME;
	}
	/* A commit that was refused has dropped its drawing. */
	for (size_t i = 0; i < connection->count; i++)
		connection->displays[i]->needs_redraw = true;
}

/* The signals are blocked, for the event loop to read. */
static int is_told_to_end(void *data)
{
	sigset_t pending;

	return sigpending(&pending) == 0 &&
	       (sigismember(&pending, SIGTERM) || sigismember(&pending, SIGINT));
}

static int on_readable(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct connection *connection = data;

	if (connection_dispatch(connection) || !connection->oled)
		connection->context->changed(connection->context->data);
	return 0;
}

static int connect_daemon(struct connection *connection)
{
	int r;

	connection->oled = oled_create();
	if (!connection->oled)
		return -ENOMEM;
	oled_set_cancel_check(connection->oled, is_told_to_end, NULL);
	r = oled_connect(connection->oled, connection->socket);
	return r < 0 ? r
	             : sd_event_add_io(connection->context->event, &connection->readable,
	                               oled_get_fd(connection->oled), EPOLLIN, on_readable,
	                               connection);
}

struct display *connection_find_display(struct connection *connection, const char *panel)
{
	for (size_t i = 0; i < connection->count; i++)
		if (strcmp(connection->displays[i]->surface.panel, panel) == 0)
			return connection->displays[i];
	return NULL;
}

/* A file with only keys, and no panel named, is for every panel. */
static bool is_for(const struct page *page, const struct oled_panel_info *panel, bool first)
{
	return page->panel ? strcmp(page->panel, panel->name) == 0 : first || !page->widgets;
}

static bool has_buttons(struct connection *connection, const struct oled_panel_info *panel)
{
	struct oled_key_info *keys = NULL;
	int count = oled_list_keys(connection->oled, panel->name, &keys);

	oled_free(keys);
	return count > 0;
}

static int serve_panel(struct connection *connection, const struct oled_panel_info *panel,
                       bool first, bool renew)
{
	const struct page_set *set = connection->context->set;
	struct display *display = connection_find_display(connection, panel->name);
	const struct surface *surface;
	bool used = false;
	int r = 0;

	for (const struct page *page = set->pages; page < set->pages + set->count; page++)
		if (page->widgets || (page_is_only_keys(page) && !connection->context->kept))
			used = used || is_for(page, panel, first);
	if (!used && (connection->context->kept || !has_buttons(connection, panel)))
		return 0;
	if (!display && connection->count < PAGES_MAX) {
		display = display_create(connection->context, panel->name);
		if (display)
			connection->displays[connection->count++] = display;
	}
	if (!display)
		return -ENOMEM;
	for (size_t i = 0; i < set->count; i++)
		display->views[i].on_panel = is_for(&set->pages[i], panel, first);
	surface = &display->surface;
	if (renew || !surface->layer || surface->width != panel->width ||
	    surface->height != panel->height || surface->depth != panel->depth)
		r = display_attach(display, connection->oled, panel);
	display->served = true;
	return r;
}

/* Logs the first page that lacks its panel. */
static bool has_every_panel(struct connection *connection, const struct oled_panel_info *panels,
                            int count)
{
	const struct page_set *set = connection->context->set;
	struct error error;

	for (const struct page *page = set->pages; page < set->pages + set->count; page++) {
		if (!check_panel(page, panels, count, &error)) {
			report(connection, "%s:%d: %s", page->path, MAX(page->line, 1),
			       error.message);
			return false;
		}
	}
	return true;
}

static int serve_panels(struct connection *connection, bool renew)
{
	struct oled_panel_info *panels = NULL;
	int count = oled_list_panels(connection->oled, &panels), r = count;

	for (size_t i = 0; i < connection->count; i++)
		connection->displays[i]->served = false;
	for (int i = 0; i < count && r >= 0; i++)
		r = serve_panel(connection, &panels[i], i == 0 || connection->context->every_panel,
		                renew);
	if (r >= 0) {
		for (size_t i = connection->count; i-- > 0;)
			if (!connection->displays[i]->served)
				remove_display(connection, i);
		connection->complete = has_every_panel(connection, panels, count);
	}
	oled_free(panels);
	return r;
}

int connection_refresh(struct connection *connection, bool renew)
{
	bool was_complete = connection->complete;
	int r = connection->oled ? 0 : connect_daemon(connection);

	if (r >= 0)
		r = serve_panels(connection, renew);
	if (r < 0) {
		if (r != -EINTR)
			report(connection, "%s",
			       r == -ENOMEM ? "out of memory" : oled_error(connection->oled));
		disconnect(connection);
	} else if (connection->complete && !was_complete && log_once_reset(&connection->fault)) {
		log_info("the pages are on show again");
	}
	connection->next_check = clock_now() + (r < 0                  ? RETRY_TIME
	                                        : connection->complete ? CHECK_TIME
	                                                               : ABSENT_TIME);
	return r;
}

bool connection_dispatch(struct connection *connection)
{
	struct oled_event event;
	bool any = false;
	int r = 0;

	while (connection->oled && (r = oled_dispatch(connection->oled, &event)) != 0) {
		if (r < 0) {
			connection_fail(connection, r);
			continue;
		}
		any = true;
		for (size_t i = 0; i < connection->count; i++) {
			struct display *display = connection->displays[i];

			if (display->surface.layer != event.layer &&
			    !menus_has_layer(&display->menus, event.layer))
				continue;
			if (event.type == OLED_EVENT_KEY)
				connection->on_key(connection->context->data, display, event.key,
				                   event.action);
			else if (event.type == OLED_EVENT_PANEL_REMOVED)
				display_detach(display);
		}
		if (event.type == OLED_EVENT_PANEL_RESIZED ||
		    event.type == OLED_EVENT_PANEL_REMOVED)
			connection->next_check = 0;
	}
	return any;
}
