#pragma once

/* What panel.c and its bus thread, worker.c, share. */

#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>
#include <stdint.h>

#include "panel/display.h"
#include "panel/layout.h"
#include "panel/pacer.h"
#include "panel/panel.h"
#include "panel/reel.h"

#define MAILBOX_COMMANDS 8

struct raw_command {
	size_t size;
	uint8_t bytes[PANEL_MAX_COMMAND];
};

/* The changes that the worker has yet to take. */
struct changes {
	bool frame, controls;
	struct rect damage; /* in cells */
	size_t commands;
};

struct mailbox {
	/* Fixed while the worker runs. */
	const char *name;
	struct layout layout;
	struct display *display;
	int event_fd;
	/* A semaphore, since glibc's condition variables cost one more system call a wake-up. */
	sem_t bell;

	/* It guards the rest, and is never held across a bus call. */
	pthread_mutex_t lock;

	/* For the worker. */
	uint64_t serial;
	struct changes changes;
	uint8_t *newest_frame;
	struct reel reel;
	struct panel_controls controls;
	struct raw_command commands[MAILBOX_COMMANDS];
	struct pacer pacer;
	uint64_t refresh;
	unsigned wake; /* enum panel_wake */
	bool stopping;

	/* From the worker, which may read these without the lock. */
	bool listening; /* it is asleep, and wants the bell rung for a change */
	uint8_t *taken_frame;
	struct display_goal goal;
	struct panel_progress progress;
	struct panel_status status;
	uint64_t busy_since;
};

/* The bus thread. It ends, with the glass switched off, once `stopping` is set. Its argument is the
 * mailbox. */
void *worker_run(void *argument);
