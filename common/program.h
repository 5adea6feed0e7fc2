#pragma once

/* Starts other programs. */

#include <limits.h>
#include <stdbool.h>
#include <sys/types.h>

/* What a standard stream is connected to, if not a descriptor of the caller's. */
enum {
	PROGRAM_INHERIT = 0,
	PROGRAM_NULL = -1,
	/* For `output` and `errors`. The field becomes the end to read, for the caller to close. */
	PROGRAM_PIPE = -2,
	PROGRAM_PIPE_NONBLOCKING = -3,
};

struct program {
	const char *const *words; /* ending with NULL */
	const char *path;         /* by default the first word, which is searched for in $PATH */
	const char *const *environment; /* NAME=VALUE to add or replace, ending with NULL */
	int input, output, errors;
	/* In a session of its own, with default signals and none of the caller's other descriptors.
	 */
	bool detached;
	pid_t pid; /* set by program_start() */
};

/* After a failure, nothing is left to close or wait for. */
int program_start(struct program *program);

/* Waits for its end, and returns whether it succeeded. */
bool program_wait(const struct program *program);

/* Resolves `relative` against the folder of the running program. False if nothing is there. */
bool find_near_program(char path[PATH_MAX], const char *relative);
