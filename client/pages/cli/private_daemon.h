#pragma once

/* An oledd of this program's own, with virtual panels, in a temporary folder. */

#include <oled.h>

#include "common/program.h"

struct private_daemon {
	struct program program;
	int input;         /* the end that this program holds */
	struct oled *oled; /* connected to it */
	char folder[PATH_MAX], socket[PATH_MAX];
};

/* `models` ends with NULL. Logs why it fails, and is for private_daemon_stop() even then. */
bool private_daemon_start(struct private_daemon *daemon, const char *const *models);
void private_daemon_stop(struct private_daemon *daemon);
