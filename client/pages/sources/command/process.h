#pragma once

/* A shell command in a process group of its own. */

#include <systemd/sd-event.h>

struct process;

/* `folder`, unless NULL or empty, is its $PAGE_DIR. `variable` is one more NAME=VALUE, or NULL.
 * `output`, if not NULL, gets a pipe from its standard output that never waits. `exited` gets NULL
 * for success, or else how it failed, with its last line on standard error. */
int process_start(sd_event *event, const char *command, const char *folder, const char *variable,
                  int *output, void (*exited)(void *data, const char *failure), void *data,
                  struct process **started);

/* Ends the whole group, with SIGTERM and half a second later SIGKILL, but returns at once. NULL
 * is harmless. */
void process_end(struct process *process);

/* Leaves what is still running to run on. */
void process_release(struct process *process);

/* Waits, for two seconds at most, until every process_end() has done its work. */
void process_wait_for_ends(void);
