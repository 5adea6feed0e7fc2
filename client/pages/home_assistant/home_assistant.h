#pragma once

/* Offers each panel that has pages or keys to Home Assistant, as one device, over MQTT. */

#include "pages/connection.h"

struct home_assistant;

/* NULL when out of memory. The rest take NULL, and then do nothing. */
struct home_assistant *home_assistant_create(struct connection *connection);
void home_assistant_destroy(struct home_assistant *bridge);

/* Has the next update describe the devices again, as after a reload. */
void home_assistant_announce(struct home_assistant *bridge);

/* Publishes what has changed, and lowers *next to when it needs calling again. */
void home_assistant_update(struct home_assistant *bridge, uint64_t now, uint64_t *next);

/* Before the display acts on the key. */
void home_assistant_take_key(struct home_assistant *bridge, const struct display *display,
                             enum oled_key key, enum oled_action action);
