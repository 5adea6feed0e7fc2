#pragma once

/* A panel's layer, and the measuring of text for it. */

#include <oled.h>
#include <stdbool.h>

#define MEASUREMENTS 512

struct measurement {
	uint64_t key;
	int width, height, size;
	bool refused; /* by the daemon, which has no such font */
	bool fresh;   /* it was made just now, so oled_error() tells why it was refused */
};

struct surface {
	struct oled *oled;
	struct oled_layer *layer;
	char panel[OLED_MAX_NAME + 1];
	int width, height, depth;
	int scrollers; /* texts that want to scroll, so far, on the page being laid out */
	struct measurement measured[MEASUREMENTS];
};

/* A `height` is for OLED_TEXT_FIT. Asks the daemon only for what is new. Since all digits are
 * equally wide, a figure that changes is not new until its length changes. */
struct measurement surface_measure(struct surface *surface, const struct oled_text_style *style,
                                   const char *text, int height);
