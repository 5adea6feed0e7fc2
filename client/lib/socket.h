#pragma once

/* The socket and its two queues. Nothing here waits. */

#include "client/lib/objects.h"

/* Returns a descriptor. Gives -EAGAIN while the daemon's queue of connections is full. */
int socket_connect(const char *path);

/* The same, for a second connection to the daemon that `oled` is connected to. */
int socket_connect_again(const struct oled *oled);

void socket_close(struct oled *oled);

/* Closes it, and gives -ENOTCONN with its message. */
int socket_fail(struct oled *oled);

/* Queues a request that has passed its checks. */
int socket_queue(struct oled *oled, struct request *request);

/* These return 1 if the socket took or gave any bytes. */
int socket_send(struct oled *oled);
int socket_receive(struct oled *oled, size_t wanted);
