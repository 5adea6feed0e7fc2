#pragma once

#include "oledctl/cli/command.h"

/* Returns 1 with the next event, or 0 at the time `deadline`. A panel that is gone gives -ENODEV.
 */
int key_reader_next(struct context *context, uint64_t deadline, struct oled_event *event);

/* Whether an error is one for key_reader_reconnect(). */
bool key_reader_lost_daemon(int code);

/* Says so, and waits for a daemon at the same socket. Returns 1 once connected, with the layers
 * blank, or 0 at the time `deadline`. */
int key_reader_reconnect(struct context *context, uint64_t deadline);
