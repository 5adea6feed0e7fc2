#pragma once

/* Power, dimming and contrast for a screen that gives no light of its own. They set its backlight,
 * and where that cannot dim they darken the pixels. An OLED's calls pass straight through. */

#include "bus/backlight.h"
#include "output/output.h"

/* Starts zeroed but for `settings`. */
struct brightness {
	const struct panel_settings *settings;
	struct backlight light;
	int level;       /* that the backlight has */
	int darkening;   /* of the pixels, below BACKLIGHT_FULL */
	bool inverted;   /* what `darker` was made for */
	uint8_t *darker; /* the frame that the output gets while there is darkening */
};

/* In place of the output's own `update` and `stop`. */
int brightness_update(struct brightness *brightness, struct output *output,
                      const struct output_goal *goal, struct error *error);
void brightness_stop(struct brightness *brightness, struct output *output, bool exiting);
