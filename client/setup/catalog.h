#pragma once

/* The commands that list what a panel file can name. */

#include "oledctl/cli/command.h"

int boards_run(struct context *context);
int models_run(struct context *context);
