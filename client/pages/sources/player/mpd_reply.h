#pragma once

/* Asks MPD for its status and its song. libmpdclient gives up the connection at a line of over 4
 * KB, which a tag or an address can be, so these lines are read here and cut short. */

#include <mpd/client.h>

#include "common/error.h"

struct mpd_reply {
	struct mpd_status *status;
	struct mpd_song *song; /* NULL if there is none */
};

/* No other request may be open. Finish the reply also after a failure. */
int mpd_reply_receive(struct mpd_connection *connection, struct mpd_reply *reply,
                      struct error *error);
void mpd_reply_finish(struct mpd_reply *reply);
