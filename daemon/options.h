#pragma once

/* The command line, and the panels that it leads to. */

#include <stdbool.h>

#include "config/config.h"

struct daemon_options {
	const char *config, *socket, *state_dir;
	const char *virtual_models[CONFIG_MAX_PANELS];
	int virtual_count;
	bool check, debug;
};

/* Exits for --help, --version and bad usage. */
void options_parse(struct daemon_options *options, int argc, char **argv);

/* Logs what is wrong. Returns 1 if there is no panel and a virtual one stands in. */
int options_load_panels(const struct daemon_options *options, struct config *config);
