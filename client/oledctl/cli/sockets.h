#pragma once

/* Which daemon a connection has reached. */

#include <limits.h>
#include <oled.h>
#include <stdbool.h>

#include "protocol/protocol.h"

/* One of the machine's own paths. $OLEDCTL_ROOT puts another folder in the place of /, so that
 * tests cannot reach the real ones. Valid until the end of the enclosing block. */
#define HOST_PATH(path) host_path_in((char[PATH_MAX]){0}, path)
const char *host_path_in(char buffer[PATH_MAX], const char *path);

#define SYSTEM_SOCKET HOST_PATH(PROTOCOL_SYSTEM_SOCKET)
#define SOCKET_GROUP PROTOCOL_SOCKET_GROUP

/* Whether --socket, given here as `option`, or $OLEDD_SOCKET names the socket. */
bool socket_is_named(const char *option);

/* Whether the connection went, unasked, to the user's own daemon though the system has one. */
bool socket_hides_system(const struct oled *oled, const char *option);
