#pragma once

/* A panel's buttons and knob, as the event loop sees them. No call waits for a device. */

#include <systemd/sd-event.h>

#include "common/error.h"
#include "input/settings.h"

/* Starts zeroed, but for `on_key` and its `data`. */
struct input {
	void (*on_key)(struct input *input, enum oled_key key, enum oled_action action);
	void *data;
	struct input_settings settings;
	sd_event_source *source; /* NULL with nothing wired */
	struct {
		enum oled_input_state state;
		struct error error;
		bool down;
	} controls[INPUT_CONTROLS];
};

/* The lines stay open if nothing about them changes. Otherwise buttons that are down are released.
 */
int input_configure(struct input *input, sd_event *event, const struct input_settings *settings,
                    const char *panel, struct error *error);

/* It does not call `on_key`. */
void input_finish(struct input *input);

/* False if the key is not wired. */
bool input_describe(const struct input *input, enum oled_key key, struct oled_key_info *info);
