/* One datagram has the name, and one comes back with the error. Both end in a NUL. */

#include "pages/remote.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/log.h"
#include "protocol/protocol.h"

#define SOCKET_NAME "oled-pages.sock"
#define SERVICE_FOLDER "/run/oled-pages"
#define ANSWER_SECONDS 10

/* Returns a socket with an address of its own, or -errno. `address` is empty if none is set. */
static int connect_in(const char *folder, struct sockaddr_un *address)
{
	const char *path = getenv("OLED_PAGES_SOCKET");
	int size = sizeof(address->sun_path), fd, r;

	*address = (struct sockaddr_un){AF_UNIX};
	if (path && *path)
		r = snprintf(address->sun_path, size, "%s", path);
	else if (folder && *folder)
		r = snprintf(address->sun_path, size, "%s/" SOCKET_NAME, folder);
	else
		return -EINVAL;
	if (r >= size)
		return -ENAMETOOLONG;
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (fd >= 0 && bind(fd, (struct sockaddr *)address, sizeof(sa_family_t)) == 0 &&
	    connect(fd, (struct sockaddr *)address, sizeof(*address)) == 0)
		return fd;
	r = -errno;
	if (fd >= 0)
		close(fd);
	return r;
}

static int on_request(sd_event_source *input, int fd, uint32_t events, void *data)
{
	struct remote *remote = data;
	struct sockaddr_un from;
	socklen_t size = sizeof(from);
	struct error error = {0};
	char name[ERROR_MESSAGE_SIZE] = {0};

	if (recvfrom(fd, name, sizeof(name) - 1, 0, (struct sockaddr *)&from, &size) <= 0)
		return 0;
	remote->show(remote->data, name, &error);
	sendto(fd, error.message, strlen(error.message) + 1, 0, (struct sockaddr *)&from, size);
	return 0;
}

void remote_listen(struct remote *remote, sd_event *event)
{
	const char *service = getenv("RUNTIME_DIRECTORY"), *path = remote->address.sun_path;
	int fd = connect_in(service ?: getenv("XDG_RUNTIME_DIR"), &remote->address);
	struct stat status;
	bool shared;

	if (fd >= 0)
		close(fd);
	/* It was left by a program that was killed. */
	if (fd == -ECONNREFUSED && lstat(path, &status) == 0 && S_ISSOCK(status.st_mode))
		unlink(path);
	if (fd != -ECONNREFUSED && fd != -ENOENT)
		return;
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (fd < 0 || bind(fd, (struct sockaddr *)&remote->address, sizeof(remote->address)) < 0 ||
	    sd_event_add_io(event, &remote->input, fd, EPOLLIN, on_request, remote) < 0) {
		log_warning("--show will not work: %s: %s", path, strerror(errno));
		if (fd >= 0)
			close(fd);
		return;
	}
	sd_event_source_set_io_fd_own(remote->input, true);
	/* The service obeys those who may draw. */
	shared = service && stat(getenv("OLEDD_SOCKET") ?: PROTOCOL_SYSTEM_SOCKET, &status) == 0 &&
	         chown(path, (uid_t)-1, status.st_gid) == 0;
	chmod(path, shared ? 0660 : 0600);
}

void remote_finish(struct remote *remote)
{
	if (remote->input)
		unlink(remote->address.sun_path);
	sd_event_source_disable_unref(remote->input);
}

bool remote_show(const char *name)
{
	struct sockaddr_un address;
	struct error error = {0};
	int fd = connect_in(getenv("XDG_RUNTIME_DIR"), &address);

	if (fd < 0)
		fd = connect_in(SERVICE_FOLDER, &address);
	if (fd == -ENOENT || fd == -ECONNREFUSED)
		error_format(&error, "oled-pages is not running at %s", address.sun_path);
	else if (fd < 0)
		error_format(&error, "%s: %s%s", address.sun_path, strerror(-fd),
		             fd == -EACCES ? "; it needs the group " PROTOCOL_SOCKET_GROUP : "");
	else if (send(fd, name, strlen(name) + 1, 0) < 0 ||
	         poll(&(struct pollfd){fd, POLLIN}, 1, ANSWER_SECONDS * 1000) <= 0 ||
	         recv(fd, error.message, sizeof(error.message) - 1, 0) <= 0)
		error_format(&error, "oled-pages does not answer at %s", address.sun_path);
	if (fd >= 0)
		close(fd);
	if (*error.message)
		log_error("%s", error.message);
	return !*error.message;
}
