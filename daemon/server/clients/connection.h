#pragma once

/* Reads a client's socket, and runs its requests when it is its turn. */

#include <sys/socket.h>

#include "server/clients/client.h"

/* Takes over the non-blocking socket. One that is over a limit is told so and closed. */
void connection_accept(struct client_set *set, int fd, const struct ucred *peer);
