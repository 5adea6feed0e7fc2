#pragma once

#include "oledctl/cli/command.h"

/* With NULL, the list of commands. */
void help_print(const struct context *context, const struct command *command);
