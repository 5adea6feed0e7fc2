#pragma once

/* A panel and the thread that makes its blocking bus calls. The functions are for one other
 * thread, and only the last two wait for the bus. Frames and controls go through a mailbox in
 * which the newest wins; each change gets the next serial number, from 1. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/error.h"
#include "common/rect.h"
#include "panel/settings.h"

#define PANEL_MAX_COMMAND 256 /* bytes in a raw command */

#define PANEL_MAX_AHEAD 15

struct panel;

enum panel_state {
	PANEL_STARTING,
	PANEL_OK,
	PANEL_FAULTY,
};

enum panel_power {
	PANEL_POWER_ON,
	PANEL_POWER_DIM,
	PANEL_POWER_OFF,
};

struct panel_controls {
	int contrast;
	bool invert;
	enum panel_power power;
};

struct panel_progress {
	enum panel_state state;
	uint64_t taken; /* the newest serial that has left the mailbox */
	uint64_t shown; /* the newest serial that the controller has */
};

struct panel_status {
	uint64_t frames, bytes, faults;
	uint32_t speed;
	struct error last_error;
};

enum panel_wake {
	PANEL_WAKE_TAKEN = 1 << 0,
	PANEL_WAKE_SHOWN = 1 << 1,
};

/* An absent device is no failure here: the panel turns faulty and keeps trying. The glass stays
 * dark until the first frame is submitted and is in RAM. */
int panel_create(const struct panel_settings *settings, struct panel **panel, struct error *error);

/* After rotation. */
void panel_size(const struct panel *panel, int *width, int *height);

/* Applies new settings if that needs no restart (fps, refresh; contrast is the caller's to set).
 * Otherwise changes nothing and returns false. */
bool panel_update(struct panel *panel, const struct panel_settings *settings);

/* `pixels` is the whole picture, in unpadded rows of 0x??RRGGBB. Only `damage` has changed since
 * the last call, and the pixels are not used after it returns. */
uint64_t panel_submit(struct panel *panel, const uint32_t *pixels, struct rect damage);

/* As panel_submit() would at the time `due`, for which the caller need not wake. False if there is
 * no room; there is for PANEL_MAX_AHEAD. */
bool panel_submit_ahead(struct panel *panel, const uint32_t *pixels, struct rect damage,
                        uint64_t due);

/* Drops the frames that are still ahead, as it must before any panel_submit(). Returns whether
 * there were any. */
bool panel_cancel_ahead(struct panel *panel);

uint64_t panel_set_controls(struct panel *panel, const struct panel_controls *controls);

/* Queues one raw command. -EBUSY while too many wait, -EIO on a faulty panel. */
int panel_send_command(struct panel *panel, const uint8_t *bytes, size_t count, uint64_t *serial);

/* An eventfd for the caller to watch. It is signalled when the state changes, and as asked below.
 */
int panel_fd(const struct panel *panel);

/* Reads the progress and, in the same step, asks for one signal when a counter named in `wake`
 * (enum panel_wake) next moves. Each call replaces the last one's request. */
struct panel_progress panel_poll(struct panel *panel, unsigned wake);

void panel_get_status(struct panel *panel, struct panel_status *status);

/* Since when (clock_now()) the thread has been in one bus call; CLOCK_NEVER if it is in none. */
uint64_t panel_busy_since(struct panel *panel);

/* Rows of R, G, B bytes, at panel_size(): from the emulator on a virtual bus, otherwise what the
 * controller was sent. With `glass`, the emulator's own view of the light, at the model's size;
 * -EOPNOTSUPP on a real bus. */
int panel_screenshot(struct panel *panel, bool glass, uint8_t *rgb);

/* Begins to switch the glass off, so that several panels can do so side by side. */
void panel_stop(struct panel *panel);

/* Switches the glass off and releases the devices. */
void panel_destroy(struct panel *panel);
