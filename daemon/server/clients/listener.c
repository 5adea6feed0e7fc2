#include "server/clients/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/log.h"
#include "protocol/protocol.h"
#include "server/clients/connection.h"

#define RETRY_AFTER (100 * USEC_PER_MSEC)

static int new_socket(void)
{
	return socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
}

static int remove_stale(const struct sockaddr_un *address, struct error *error)
{
	const char *path = address->sun_path;
	struct stat st;
	int fd, cause = 0;

	if (lstat(path, &st) < 0)
		return 0;
	if (!S_ISSOCK(st.st_mode))
		return error_set(error, -EEXIST, "%s is in the way: it is not a socket", path);
	fd = new_socket();
	if (fd < 0 || connect(fd, (const struct sockaddr *)address, sizeof(*address)) < 0)
		cause = errno;
	if (fd >= 0)
		close(fd);
	if (cause == 0 || cause == EAGAIN)
		return error_set(
			error, -EADDRINUSE,
			"another oledd is already running at %s. Stop it, or choose another path with --socket",
			path);
	if (cause != ECONNREFUSED || unlink(path) < 0) {
		cause = cause == ECONNREFUSED ? errno : cause;
		return error_set(error, -cause, "cannot replace %s: %s", path, strerror(cause));
	}
	return 0;
}

static int bind_to(struct listener *listener, const char *path, struct error *error)
{
	const struct group *group;
	mode_t mask;
	int r;

	if (strlen(path) >= sizeof(listener->address.sun_path))
		return error_set(error, -ENAMETOOLONG,
		                 "a socket's path is limited to %zu bytes: %s",
		                 sizeof(listener->address.sun_path) - 1, path);
	memcpy(listener->address.sun_path, path, strlen(path));
	r = remove_stale(&listener->address, error);
	if (r < 0)
		return r;

	listener->fd = new_socket();
	mask = umask(0117);
	if (listener->fd < 0 ||
	    bind(listener->fd, (struct sockaddr *)&listener->address, sizeof(listener->address)) <
	            0 ||
	    listen(listener->fd, SOMAXCONN) < 0 || lstat(path, &listener->file) < 0)
		r = error_set(error, -errno, "cannot listen at %s: %s", path, strerror(errno));
	umask(mask);

	/* A user's own daemon is that user's alone. */
	group = r == 0 && geteuid() == 0 ? getgrnam(PROTOCOL_SOCKET_GROUP) : NULL;
	if (group && lchown(path, (uid_t)-1, group->gr_gid) < 0)
		log_warning("cannot give %s to the group " PROTOCOL_SOCKET_GROUP ": %s", path,
		            strerror(errno));
	return r;
}

static int use_inherited_socket(struct listener *listener, int fd, struct error *error)
{
	socklen_t size = sizeof(listener->address) - 1;

	if (sd_is_socket_unix(fd, SOCK_STREAM, 1, NULL, 0) <= 0)
		return error_set(error, -EINVAL,
		                 "systemd's socket is not a listening Unix stream socket");
	listener->fd = fd;
	if (fcntl(fd, F_SETFL, O_NONBLOCK) < 0 ||
	    getsockname(fd, (struct sockaddr *)&listener->address, &size) < 0)
		return error_set(error, -errno, "cannot use systemd's socket: %s", strerror(errno));
	return 0;
}

int listener_init(struct listener *listener, const char *path, struct error *error)
{
	const char *runtime = getenv("XDG_RUNTIME_DIR");
	bool activated = sd_listen_fds(true) > 0;
	char own[PATH_MAX];

	*listener = (struct listener){-1, {.sun_family = AF_UNIX}};
	if (!path)
		path = getenv("OLEDD_SOCKET");
	listener->chosen = path && *path;
	if (activated && (!listener->chosen ||
	                  sd_is_socket_unix(SD_LISTEN_FDS_START, SOCK_STREAM, 1, path, 0) > 0))
		return use_inherited_socket(listener, SD_LISTEN_FDS_START, error);
	if (listener->chosen)
		return bind_to(listener, path, error);
	if (geteuid() == 0)
		return bind_to(listener, PROTOCOL_SYSTEM_SOCKET, error);
	if (!runtime || !*runtime)
		return error_set(
			error, -ENOENT,
			"there is no $XDG_RUNTIME_DIR for the socket. Set $OLEDD_SOCKET to a path, for oledd and for its clients");
	snprintf(own, sizeof(own), "%s/" PROTOCOL_SOCKET_NAME, runtime);
	return bind_to(listener, own, error);
}

void listener_finish(struct listener *listener)
{
	struct stat st;

	sd_event_source_disable_unref(listener->source);
	sd_event_source_disable_unref(listener->retry);
	if (listener->file.st_ino && lstat(listener->address.sun_path, &st) == 0 &&
	    st.st_ino == listener->file.st_ino && st.st_dev == listener->file.st_dev)
		unlink(listener->address.sun_path);
	if (listener->fd >= 0)
		close(listener->fd);
}

static int on_retry(sd_event_source *source, uint64_t due, void *data)
{
	struct listener *listener = data;

	return sd_event_source_set_enabled(listener->source, SD_EVENT_ON);
}

/* Out of descriptors, the connection stays queued and would wake the loop without end. */
static void pause_accepting(struct listener *listener)
{
	sd_event_source_set_enabled(listener->source, SD_EVENT_OFF);
	sd_event_source_set_time(listener->retry, clock_now() + RETRY_AFTER);
	sd_event_source_set_enabled(listener->retry, SD_EVENT_ONESHOT);
}

static bool accept_clients(struct task *task, uint64_t deadline)
{
	struct listener *listener = CONTAINER_OF(task, struct listener, task);

	sd_event_source_set_enabled(listener->source, SD_EVENT_ON);
	do {
		int client = accept4(listener->fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
		struct ucred peer;
		socklen_t size = sizeof(peer);

		if (client < 0) {
			if (errno != EAGAIN && errno != EINTR && errno != ECONNABORTED)
				pause_accepting(listener);
			break;
		}
		if (getsockopt(client, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0)
			connection_accept(listener->clients, client, &peer);
		else
			close(client);
	} while (clock_now() < deadline);
	return true;
}

static int on_connection(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct listener *listener = data;
	struct scheduler *scheduler = listener->clients->scheduler;

	if (!scheduler_try_run(scheduler, &listener->task)) {
		sd_event_source_set_enabled(source, SD_EVENT_OFF);
		scheduler_enqueue(scheduler, &listener->task);
		scheduler_run_due(scheduler);
	}
	return 0;
}

int listener_start(struct listener *listener, struct client_set *clients)
{
	int r = sd_event_add_time(clients->scheduler->event, &listener->retry, CLOCK_MONOTONIC,
	                          CLOCK_NEVER, USEC_PER_MSEC, on_retry, listener);

	listener->clients = clients;
	listener->task.run = accept_clients;
	list_init(&listener->task.link);
	return r < 0 ? r
	             : sd_event_add_io(clients->scheduler->event, &listener->source, listener->fd,
	                               EPOLLIN, on_connection, listener);
}
