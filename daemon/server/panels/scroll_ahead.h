#pragma once

/* Waking costs more than a step of scrolling does, so several steps are composed at a time, and the
 * panel thread shows each when it is due. A client's change discards them, so their number doubles
 * only while there is no change. */

#include "panel/thread.h"
#include "scene/scene.h"

#define SCROLL_AHEAD_MAX_IDLE_RUNS 5

/* Starts zeroed. */
struct scroll_ahead {
	int idle_timer_runs;      /* timer wake-ups since a client last changed anything */
	struct oled_rect covered; /* by the frames that were composed ahead */
};

/* Takes back the frames that are not due yet. `restarted` says that the thread is a new one. */
void scroll_ahead_cancel(struct scroll_ahead *ahead, struct scene *scene,
                         struct panel_thread *thread, bool restarted);

/* Composes steps that are due before `until`, for one scheduler slice from `now` at most. */
void scroll_ahead_compose(struct scroll_ahead *ahead, struct scene *scene,
                          struct panel_thread *thread, uint64_t frame_time, uint64_t now,
                          uint64_t until);
