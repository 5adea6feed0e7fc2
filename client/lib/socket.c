/* Finds the daemon's socket, and says what to do when it cannot be reached. */

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "client/lib/connection.h"

static int explain(struct oled *oled, int code)
{
	const char *path = oled->path;

	if (code == -ENOENT || code == -ECONNREFUSED)
		return error_set(&oled->error, code,
		                 "oledd is not running at %s. Start it with 'sudo systemctl start "
		                 "oledd', or run 'oledd' in a terminal",
		                 path);
	if (code == -EACCES || code == -EPERM)
		return error_set(&oled->error, code,
		                 "no permission to use %s. Join the group '" PROTOCOL_SOCKET_GROUP
		                 "' with 'sudo usermod -aG " PROTOCOL_SOCKET_GROUP
		                 " $USER', then log in again",
		                 path);
	return error_set(&oled->error, code, "cannot connect to %s: %s", path, strerror(-code));
}

static int connect_to(struct oled *oled, const char *path)
{
	struct sockaddr_un address = {.sun_family = AF_UNIX};
	int fd, r;

	if (path != oled->path)
		snprintf(oled->path, sizeof(oled->path), "%s", path);
	if (strlen(path) >= sizeof(address.sun_path))
		return explain(oled, -ENAMETOOLONG);
	memcpy(address.sun_path, path, strlen(path));

	fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return explain(oled, -errno);
	if (TEMP_FAILURE_RETRY(connect(fd, (struct sockaddr *)&address, sizeof(address))) < 0) {
		r = -errno;
		close(fd);
		return explain(oled, r);
	}
	oled->fd = fd;
	return 0;
}

int connection_open(struct oled *oled, const char *path)
{
	const char *runtime = secure_getenv("XDG_RUNTIME_DIR");
	char own[PATH_MAX];

	if (!path || !*path)
		path = secure_getenv("OLEDD_SOCKET");
	if (path && *path)
		return connect_to(oled, path);
	if (runtime && *runtime) {
		snprintf(own, sizeof(own), "%s/" PROTOCOL_SOCKET_NAME, runtime);
		if (connect_to(oled, own) == 0)
			return 0;
	}
	return connect_to(oled, PROTOCOL_SYSTEM_SOCKET);
}

void connection_close(struct oled *oled)
{
	if (oled->fd >= 0)
		close(oled->fd);
	oled->fd = -1;
	buffer_finish(&oled->in);
	buffer_finish(&oled->out);
}
