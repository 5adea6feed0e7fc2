#pragma once

/* From a message to its handler, and back to an answer. */

#include "protocol/request.h"
#include "server/client.h"

enum {
	DISPATCH_ANSWERED = 1, /* by the handler, now or later */
	DISPATCH_AGAIN = 2,    /* the client is held; run the same request when it is let go */
};

/* A failed request is answered here. A negative result is one that ends the connection. */
int dispatch(struct client *client, const struct header *header, struct codec *body,
             struct error *error);

struct call {
	struct client *client;
	const struct header *header;
	const struct request *request;
	struct screen *screen; /* for a request about a panel or a layer */
	struct handle *handle; /* for one about a layer */
	struct error *error;
};

/* Returns 0 for an empty answer, a negative errno, or one of the values above. */
typedef int request_handler(struct call *call);

int call_answer(struct call *call, reply_codec *codec, void *body);

/* Answers with `value` once all changes so far are on the glass. */
int call_answer_when_shown(struct call *call, uint32_t value);

int call_require_root(struct call *call, const char *what);

/* requests_panel.c */
request_handler on_get_panel, on_list_panels, on_list_models, on_screenshot, on_read_font_rom,
	on_wait_shown, on_watch, on_set_control, on_command;

/* requests_layer.c */
request_handler on_create_layer, on_open_layer, on_close_layer, on_list_layers, on_remove_layers,
	on_commit, on_discard, on_layer_setting;

/* requests_draw.c */
request_handler on_clear, on_pixel, on_line, on_rectangle, on_circle, on_arc, on_polygon, on_blit,
	on_text, on_scroll_text, on_measure_text, on_list_fonts;
