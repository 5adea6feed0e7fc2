#pragma once

/* Takes a panel's keys to the clients that asked for them. */

#include "server/clients/client.h"

/* For the panel's wired buttons and knob. */
void key_routing_attach(struct client_set *set, struct served_panel *panel);

/* A whole press, hold if asked, and release. It does not disturb a button that is down. */
void key_routing_click(struct client_set *set, struct served_panel *panel, enum oled_key key,
                       bool hold);
