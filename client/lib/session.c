/* Making and ending a connection. */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "client/lib/advice.h"
#include "client/lib/connection.h"
#include "client/lib/events.h"
#include "client/lib/restore.h"
#include "client/lib/socket.h"
#include "client/lib/wait.h"

#define DEFAULT_TIME_LIMIT_MS 8000

struct oled *oled_create(void)
{
	struct oled *oled = calloc(1, sizeof(*oled));

	if (!oled)
		return NULL;
	oled->fd = -1;
	oled->trace = strcmp(secure_getenv("OLED_DEBUG") ?: "", "1") == 0;
	oled->time_limit_ms = DEFAULT_TIME_LIMIT_MS;
	list_init(&oled->layers);
	return oled;
}

void oled_destroy(struct oled *oled)
{
	if (!oled)
		return;
	socket_close(oled);
	list_for_each(struct oled_layer, layer, &oled->layers, link)
		free(layer);
	buffer_finish(&oled->last_answer);
	buffer_finish(&oled->events);
	free(oled);
}

static int connect_to(struct oled *oled, const char *path)
{
	struct daemon_wait wait = DAEMON_WAIT_INIT;
	int fd, r = 0;

	if (path != oled->path)
		snprintf(oled->path, sizeof(oled->path), "%s", path);
	while (r == 0 && (fd = socket_connect(path)) == -EAGAIN)
		r = daemon_wait_step(oled, &wait, 0);
	daemon_wait_finish(&wait);
	if (r < 0)
		return r;
	if (fd < 0)
		return advice_explain(oled->path, fd, oled->time_limit_ms, &oled->error);
	oled->fd = fd;
	return 0;
}

static int open_socket(struct oled *oled, const char *path)
{
	const char *runtime = secure_getenv("XDG_RUNTIME_DIR");
	char own[PATH_MAX];
	int r;

	if (!path || !*path)
		path = secure_getenv("OLEDD_SOCKET");
	if (path && *path)
		return connect_to(oled, path);
	if (runtime && *runtime) {
		snprintf(own, sizeof(own), "%s/" PROTOCOL_SOCKET_NAME, runtime);
		r = connect_to(oled, own);
		if (r == 0 || r == -ETIMEDOUT || r == -EINTR)
			return r;
	}
	return connect_to(oled, PROTOCOL_SYSTEM_SOCKET);
}

static int say_hello(struct oled *oled)
{
	struct request hello = {OP_HELLO, .magic = PROTOCOL_MAGIC, .version = PROTOCOL_VERSION};
	int r = connection_call(oled, &hello, &(struct answer){&oled->version});

	/* A daemon that turns us away says why before it hangs up. */
	return r < 0 ? failure_take(oled, &oled->queued_failure) ?: r : restore_layers(oled);
}

int oled_connect(struct oled *oled, const char *path)
{
	int r;

	if (!oled)
		return -ENOMEM;
	socket_close(oled);
	oled->queued_failure.code = 0;
	buffer_finish(&oled->events);
	r = open_socket(oled, path);
	if (r == 0)
		r = say_hello(oled);
	if (r < 0)
		socket_close(oled);
	return r;
}

const char *oled_error(const struct oled *oled)
{
	return oled ? oled->error.message : "out of memory";
}

const char *oled_socket_path(const struct oled *oled)
{
	return oled->path;
}

int oled_sync(struct oled *oled)
{
	return connection_call(oled, &(struct request){OP_SYNC}, NULL);
}

void oled_free(void *list_or_pixels)
{
	free(list_or_pixels);
}

int oled_get_fd(const struct oled *oled)
{
	return oled->fd >= 0 ? oled->fd : -ENOTCONN;
}

int oled_dispatch(struct oled *oled, struct oled_event *event)
{
	struct oled_event unwanted;
	int r = connection_poll(oled);

	if (events_take(oled, event ? event : &unwanted))
		return 1;
	return r < 0 ? r : failure_take(oled, &oled->queued_failure);
}
