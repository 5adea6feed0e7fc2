#pragma once

/* From a message to its handler, and back to an answer. */

#include "server/clients/call.h"

/* A failed request is answered here. A negative result is one that ends the connection. */
int dispatch(struct client *client, const struct header *header, struct codec *body,
             struct error *error);
