#pragma once

#include "common/key.h"

#define EXIT_USAGE 2

/* Reads a program's options into the target with getopt_long(), and returns the index of the first
 * operand. Exits for bad usage, for --version, and for --help, which prints `help`. */
int command_line_read(const char *program, const char *help, const struct key *keys, void *target,
                      int argc, char **argv);
