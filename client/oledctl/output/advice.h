#pragma once

/* Commands for the user to type, built up in a struct error. */

#include <sys/types.h>

#include "oledctl/cli/command.h"

/* "oledctl", with what it takes to reach the same daemon and `panel`, which may be NULL. */
void advice_start_oledctl(struct error *line, const struct context *context, const char *panel,
                          bool as_root);

/* Adds a word, in quotes if the shell needs them. */
void advice_add(struct error *line, const char *word);

/* The user's name, or else the number. Valid until the next call. */
const char *user_name(uid_t uid);
