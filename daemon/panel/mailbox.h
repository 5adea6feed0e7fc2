#pragma once

/* The mailbox: what thread.c and the thread itself, worker.c, share. */

#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>
#include <stdint.h>

#include "output/handover.h"
#include "panel/frame_queue.h"
#include "panel/pacer.h"
#include "panel/status.h"

#define MAILBOX_COMMANDS 8

struct raw_command {
	size_t size;
	uint8_t bytes[PANEL_MAX_COMMAND];
};

/* The changes that the worker has yet to take. */
struct changes {
	bool any, frame, controls;
	struct oled_rect damage; /* in cells */
	size_t commands;
};

struct panel_thread {
	/* Fixed while the worker runs. */
	struct panel_settings settings; /* as created: `pacer` and `refresh` may be newer */
	struct frame_layout layout;
	struct output *output;
	struct handover handover;
	int event_fd;
	/* A semaphore, since glibc's condition variables cost one more system call a wake-up. */
	sem_t wakeup;

	/* It guards the rest, and is never held across an output's call. */
	pthread_mutex_t lock;

	/* For the worker. */
	uint64_t serial;
	bool has_frame;
	struct changes changes;
	uint8_t *newest_frame;
	struct frame_queue queued_frames;
	struct panel_controls controls;
	struct raw_command commands[MAILBOX_COMMANDS];
	struct pacer pacer;
	uint64_t refresh;
	unsigned wake; /* enum panel_wake */
	bool stopping, exiting;

	/* From the worker, which may read these without the lock. */
	bool wants_wakeup; /* it is asleep, and must be woken for a change */
	uint8_t *taken_frame;
	struct output_goal goal;
	struct panel_progress progress;
	struct panel_status status;
	bool started; /* no earlier thread holds its devices */

	/* Set by the other thread, with a faulty state, and cleared by the worker. */
	bool hung;
};

/* The panel thread. It returns, with the glass switched off, once `stopping` is set. */
void worker_run(struct panel_thread *thread);
