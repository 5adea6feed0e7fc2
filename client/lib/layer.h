#pragma once

#include "client/lib/objects.h"

/* With no timeout, which is the handle's alone. */
struct handle_settings handle_settings_from(const struct oled_layer_info *info);

/* Sets these pending settings again. `which` is of enum handle_change. */
void layer_send_settings(struct oled_layer *layer, unsigned which);

/* Queues a request on a layer. A failure makes its next commit fail too. */
int layer_queue(struct oled_layer *layer, struct request *request);
int layer_fail(struct oled_layer *layer, int code);
