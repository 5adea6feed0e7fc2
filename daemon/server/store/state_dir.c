#include "server/store/state_dir.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static int default_path(char path[PATH_MAX], const char *socket, struct error *error)
{
	const char *service = getenv("RUNTIME_DIRECTORY"), *user = getenv("XDG_RUNTIME_DIR");
	char real[PATH_MAX];
	size_t length;

	if (service && *service)
		snprintf(path, PATH_MAX, "%.*s", (int)strcspn(service, ":"), service);
	else if (user && *user && (geteuid() != 0 || socket))
		snprintf(path, PATH_MAX, "%s/oledd", user);
	else if (geteuid() == 0)
		snprintf(path, PATH_MAX, "/run/oledd");
	else
		return error_set(error, -ENOENT, "there is no $XDG_RUNTIME_DIR and no --state-dir");
	if (!socket)
		return 0;

	length = strlen(path);
	snprintf(path + length, PATH_MAX - length, "/socket%s",
	         realpath(socket, real) ? real : socket);
	for (char *slash = path + length + 1; (slash = strchr(slash, '/'));)
		*slash = '-';
	return 0;
}

/* A failure shows when the folder is opened, with errno as the cause. */
static void make_folders(char *path)
{
	for (char *slash = path; *slash && (slash = strchr(slash + 1, '/'));) {
		*slash = '\0';
		mkdir(path, 0755);
		*slash = '/';
	}
	mkdir(path, 0700);
}

int state_dir_open(const char *path, const char *socket, struct error *error)
{
	char folder[PATH_MAX];
	int fd, r = 0, cause;

	if (path)
		snprintf(folder, sizeof(folder), "%s", path);
	else
		r = default_path(folder, socket, error);
	if (r < 0)
		return r;

	make_folders(folder);
	cause = errno;
	fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0) {
		cause = errno == ENOENT ? cause : errno;
		return error_set(error, -cause, "cannot keep layers in %s: %s", folder,
		                 strerror(cause));
	}
	if (faccessat(fd, ".", W_OK, AT_EACCESS) < 0)
		r = error_set(error, -errno, "cannot keep layers in %s: %s", folder,
		              strerror(errno));
	else if (flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
		r = error_set(error, -EBUSY, "another oledd keeps its layers in %s", folder);
	if (r < 0)
		close(fd);
	return r < 0 ? r : fd;
}
