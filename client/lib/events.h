#pragma once

#include "client/lib/objects.h"

/* The events that wait for oled_dispatch(). */
void events_add(struct oled *oled, const struct event *event);
bool events_take(struct oled *oled, struct oled_event *taken);
