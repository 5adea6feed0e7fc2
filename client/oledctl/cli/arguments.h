#pragma once

#include "oledctl/cli/command.h"

/* Whether a word is meant as an option. "-5", "-" and "-- live --" are not. */
bool argument_is_option(const char *word);

/* Fills `context` from the words after the program's name, and points into them. The operands,
 * if there are any, overwrite the first words. Every failure is bad usage. */
int arguments_parse(struct context *context, const struct command *const *commands, int count,
                    char **words);
