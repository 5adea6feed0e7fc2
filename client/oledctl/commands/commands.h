#pragma once

#include "oledctl/cli/command.h"

/* Ends with NULL. */
extern const struct command *const oledctl_commands[];
