#pragma once

/* Where a panel's frames go. One thread drives an output with blocking calls. The output remembers
 * what it has sent, and sends only the rest. After a failure, the next update starts again from
 * opening the device. */

#include <semaphore.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bus/timing.h"
#include "common/error.h"
#include "model/frame_layout.h"
#include "protocol/types.h"

struct panel_controls {
	int contrast;
	bool invert;
	enum oled_power power;
};

/* What the screen is to show. */
struct output_goal {
	const uint8_t *frame;    /* NULL keeps the glass dark */
	struct oled_rect damage; /* the cells that may have changed since the last update */
	uint64_t interval; /* microseconds since the frame before; 0 if unknown, or `fps = 0` */
	struct panel_controls controls;
	bool resend_controls; /* on the controls, if a raw command may have changed them */
	bool refresh;         /* trust nothing that was sent before */
	bool commands_follow; /* raw ones, which know nothing of a moved start line */
};

/* Fixed once the output is created, so any thread may read it. */
struct output_info {
	struct frame_layout layout; /* the size and the pixel format */
	int depth;                  /* bits a pixel, for drawing: 1, 4 or 16 */
	int default_contrast;
	uint32_t speed; /* in Hz, where it can be set */
	uint32_t flags; /* OLED_PANEL_VIRTUAL and OLED_PANEL_SCROLLS_* */
	const char *model, *controller, *bus, *device; /* for people; may be empty */
};

struct output_statistics {
	uint64_t frames, bytes;
	struct call_times measured, planned;
	/* Microseconds for a whole frame: as measured, and by the more cautious planned times. */
	uint32_t frame_time, planned_frame_time;
};

/* What a framebuffer turns out to be. */
struct screen {
	const struct model *model; /* NULL for none */
	int width, height;
};

/* The start of each kind's own struct. */
struct output {
	const struct output_kind *kind;
	struct output_info info;
	struct output_statistics statistics; /* the driving thread's */
	/* Set by an update that failed because the settings are not those of the device. It takes
	 * a new output to go on. */
	struct screen other_screen;
};

struct output_kind {
	/* Fills in `info`. An absent device is a failure of `update`, not of this. */
	int (*create)(const struct panel_settings *settings, sem_t *wakeup, struct output **output,
	              struct error *error);
	void (*destroy)(struct output *output);

	int (*update)(struct output *output, const struct output_goal *goal, struct error *error);

	/* A raw command, after an update that succeeded. NULL if there are none. */
	int (*command)(struct output *output, const uint8_t *bytes, size_t count,
	               struct error *error);

	/* Whether something else has cleared the screen, which calls for an update. This does not
	 * block, and `wakeup` is posted when it becomes true. NULL if nothing can. */
	bool (*was_reset)(struct output *output);

	/* The last call before `destroy`: switches the screen off, as far as the device allows.
	 * When the daemon is `exiting`, `on-stop = keep` leaves a lit one as it is. */
	void (*stop)(struct output *output, bool exiting);

	/* For OLED_PANEL_VIRTUAL only, and from any thread: the emulated screen, as rows of R, G, B
	 * bytes. With `glass` it is the light, and is not rotated. */
	int (*render)(struct output *output, bool glass, uint8_t *rgb);
};

extern const struct output_kind controller_output, framebuffer_output;

/* Of the kind that the settings call for. They must stay valid until it is destroyed. */
int output_create(const struct panel_settings *settings, sem_t *wakeup, struct output **output,
                  struct error *error);
