#pragma once

#include "common/error.h"

/* Opens the folder for kept layers, making it if need be, and locks it against other daemons. With
 * a NULL `path` it is systemd's runtime folder or one under /run; a daemon on a `socket` of its
 * own gets a subfolder for that socket. Returns the descriptor. */
int state_dir_open(const char *path, const char *socket, struct error *error);
