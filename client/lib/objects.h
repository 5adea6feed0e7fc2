#pragma once

/* What the two opaque structs of oled.h hold. */

#include <limits.h>
#include <stdbool.h>

#include "client/lib/oled.h"
#include "common/list.h"
#include "protocol/message.h"
#include "protocol/request.h"

/* What went wrong earlier, and has yet to be reported. */
struct failure {
	int code; /* a negative errno; 0 for none */
	struct error error;
};

struct oled {
	int fd; /* -1 while not connected */
	char path[PATH_MAX];
	struct buffer in, out, last_answer;
	uint32_t version;     /* of the protocol in use */
	unsigned close_count; /* changes whenever the connection ends */
	uint32_t last_serial, last_layer;
	struct list layers;
	struct failure queued_failure; /* of a request that no call waited for */
	struct buffer events;          /* struct queued_event, oldest first */
	struct answer *awaited;        /* the newest call's; see `outer` */
	uint32_t cancelled_serial;     /* the serial of the last call that was cancelled */
	uint32_t time_limit_ms;
	oled_cancel_check cancel_check;
	void *cancel_data;
	bool checking;  /* cancel_check is running */
	bool cancelled; /* a wait was, and the daemon has sent nothing since */
	bool trace;     /* OLED_DEBUG=1 */
	struct error error;
};

/* What a new connection must be told to make the layer again. */
struct handle_settings {
	struct oled_rect rect;
	int32_t z, opacity, hidden;
	uint32_t timeout_ms;
};

enum handle_change {
	HANDLE_POSITION = 1 << 0,
	HANDLE_Z = 1 << 1,
	HANDLE_OPACITY = 1 << 2,
	HANDLE_HIDDEN = 1 << 3,
	HANDLE_TIMEOUT = 1 << 4,
};

struct oled_layer {
	struct list link;
	struct oled *oled;
	uint32_t id, flags;
	char panel[OLED_MAX_NAME + 1], name[OLED_MAX_NAME + 1];
	struct handle_settings pending, committed;
	int32_t antialias;      /* -1 until set */
	struct failure refused; /* a drawing call that never left the library */
	struct failure missing; /* why the daemon has no such handle */
	unsigned changed;       /* enum handle_change: set since the last commit */
	unsigned unsent;        /* the same: what the next commit must tell the daemon first */
	bool on_first_panel;    /* no panel was named */
	bool opened, has_committed;
	int32_t panel_width, panel_height; /* as last heard; 0 if not known */
};

/* Hands the failure over to oled_error() and clears it. */
static inline int failure_take(struct oled *oled, struct failure *failure)
{
	int code = failure->code;

	if (code < 0)
		oled->error = failure->error;
	failure->code = 0;
	return code;
}

/* The next serial or layer number, neither of which may be 0. */
static inline uint32_t next_number(uint32_t *last)
{
	return ++*last ?: ++*last;
}
