#pragma once

#include "oledctl/cli/command.h"

/* All of main(), for oledctl and oled-setup alike. After a command has failed because its
 * connection was closed or refused, `explain_lost_daemon` says why, or where to look. */
int run_command_line(const struct command *const *commands,
                     void (*explain_lost_daemon)(const char *socket), int argc, char **argv);
