#pragma once

/* Keeps the requests of a client that has hung up ahead of later changes to the same kept layer and
 * of later screenshots, so that what was drawn last is what shows. */

#include "server/clients/client.h"

/* Holds the client, and returns true, if one that hung up earlier has yet to finish with the kept
 * layer `name`, with any kept layer if that is empty, or with any layer of any user if it is NULL.
 */
bool hold_behind_hung_up(struct client *client, const struct served_panel *panel, const char *name);

/* Call when one has finished. Each that was held looks again, and may find another to wait for. */
void release_behind_hung_up(struct client_set *set);
