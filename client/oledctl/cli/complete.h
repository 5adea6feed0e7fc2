#pragma once

#include "oledctl/cli/command.h"

/* The first word with which the shells' completion scripts call oledctl. */
#define COMPLETE_COMMAND "__complete"

/* Prints what could stand for the last of the words that follow the program's name, one a line
 * and perhaps with a tab and a description; or the line ":files". */
void complete_print(const struct command *const *commands, int count, char **words);
