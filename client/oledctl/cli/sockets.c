#include "oledctl/cli/sockets.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

const char *host_path_in(char buffer[PATH_MAX], const char *path)
{
	const char *root = secure_getenv("OLEDCTL_ROOT");

	snprintf(buffer, PATH_MAX, "%s%s", root ? root : "", path);
	return buffer;
}

bool socket_is_named(const char *option)
{
	const char *variable = getenv("OLEDD_SOCKET");

	return option || (variable && *variable);
}

bool socket_hides_system(const struct oled *oled, const char *option)
{
	struct stat system, used;

	return !socket_is_named(option) && stat(SYSTEM_SOCKET, &system) == 0 &&
	       S_ISSOCK(system.st_mode) && stat(oled_socket_path(oled), &used) == 0 &&
	       (used.st_dev != system.st_dev || used.st_ino != system.st_ino);
}
