#pragma once

/* The last lines of a stream. A thread reads them, so a flood never waits for the panel: the
 * lines that would scroll off unseen are dropped. */

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

#include "common/error.h"
#include "oledctl/input/terminal.h"

struct scrollback {
	pthread_mutex_t lock;
	pthread_cond_t changed;
	int fd;
	bool unseen, within_line, ended;
	struct error error; /* empty, or why the input ended early */
	struct terminal terminal;
};

/* A read cannot be cancelled, so `scrollback` must last until the input ends or the program does.
 * It starts zeroed. */
int scrollback_start(struct scrollback *scrollback, int fd, struct error *error);

/* Waits for a change, and returns 1 with up to *count of the last lines, newest first, and their
 * number in *count. Returns 0 once the input has ended and all of it was seen. */
int scrollback_wait(struct scrollback *scrollback, char (*lines)[TERMINAL_LINE_SIZE], int *count,
                    struct error *error);
