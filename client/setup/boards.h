#pragma once

#include "oledctl/cli/command.h"

int boards_run(struct context *context);
