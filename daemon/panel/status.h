#pragma once

/* What a panel's thread reports, and its limits. */

#include "output/output.h"

#define PANEL_MAX_COMMAND 256 /* bytes in a raw command */

/* An update that takes this much longer than its bytes can explain counts as hung. The kernel's
 * own time-outs, about a second, come first. */
#define PANEL_HANG_USEC UINT64_C(4000000)

struct panel_progress {
	enum oled_panel_state state;
	uint64_t taken;      /* the newest serial that has left the mailbox, or 0 */
	uint64_t shown;      /* the newest serial that the output has, or 0 */
	uint64_t busy_since; /* when it began the call that it is in, or CLOCK_NEVER */
	uint64_t hangs_at;   /* the earliest time at which the thread can be found hung */
};

struct panel_status {
	struct output_statistics statistics;
	uint64_t faults;
	struct error last_error;
	bool darkened;              /* the pixels are, for want of a backlight that dims */
	struct screen other_screen; /* the panel has to be started again for it */
};

enum panel_wake {
	PANEL_WAKE_TAKEN = 1 << 0,
	PANEL_WAKE_SHOWN = 1 << 1,
};
