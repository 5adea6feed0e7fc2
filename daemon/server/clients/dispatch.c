#include "server/clients/dispatch.h"

#include <errno.h>

#include "server/clients/handlers.h"

enum target {
	TARGET_NONE,
	TARGET_PANEL,
	TARGET_HANDLE, /* which may be unknown, or have lost its panel */
	TARGET_LAYER,
	TARGET_SETTING, /* this and the next: a failure makes the commit fail */
	TARGET_PICTURE,
};

static int on_hello(struct call *call)
{
	uint32_t version = MIN(call->request->version, PROTOCOL_VERSION);

	if (call->request->magic != PROTOCOL_MAGIC)
		return error_set(call->error, -EPROTO,
		                 "this is oledd's socket, and that is not its hello");
	call->client->version = version;
	return call_answer(call, &version);
}

static int on_sync(struct call *call)
{
	return 0;
}

static const struct route {
	request_handler *handler;
	enum target target;
} routes[OP_COUNT] = {
	[OP_HELLO] = {on_hello, TARGET_NONE},
	[OP_SYNC] = {on_sync, TARGET_NONE},
	[OP_GET_PANEL] = {on_get_panel, TARGET_PANEL},
	[OP_LIST_PANELS] = {on_list_panels, TARGET_NONE},
	[OP_LIST_MODELS] = {on_list_models, TARGET_NONE},
	[OP_LIST_FONTS] = {on_list_fonts, TARGET_PANEL},
	[OP_LIST_LAYERS] = {on_list_layers, TARGET_PANEL},
	[OP_MEASURE_TEXT] = {on_measure_text, TARGET_PANEL},
	[OP_SCREENSHOT] = {on_screenshot, TARGET_PANEL},
	[OP_READ_FONT_ROM] = {on_read_font_rom, TARGET_PANEL},
	[OP_WAIT_SHOWN] = {on_wait_shown, TARGET_PANEL},
	[OP_WATCH] = {on_watch, TARGET_PANEL},
	[OP_LIST_KEYS] = {on_list_keys, TARGET_PANEL},
	[OP_SCREENSHOT_STRIPS] = {on_screenshot, TARGET_PANEL},
	[OP_SET_CONTRAST] = {on_set_control, TARGET_PANEL},
	[OP_SET_INVERT] = {on_set_control, TARGET_PANEL},
	[OP_SET_POWER] = {on_set_control, TARGET_PANEL},
	[OP_COMMAND] = {on_command, TARGET_PANEL},
	[OP_PRESS] = {on_press, TARGET_PANEL},
	[OP_CREATE_LAYER] = {on_create_layer, TARGET_PANEL},
	[OP_OPEN_LAYER] = {on_open_layer, TARGET_PANEL},
	[OP_CLOSE_LAYER] = {on_close_layer, TARGET_HANDLE},
	[OP_REMOVE_LAYERS] = {on_remove_layers, TARGET_PANEL},
	[OP_COMMIT] = {on_commit, TARGET_LAYER},
	[OP_DISCARD] = {on_discard, TARGET_LAYER},
	[OP_RESTORE_LAYER] = {on_create_layer, TARGET_PANEL},
	[OP_MOVE] = {on_layer_setting, TARGET_SETTING},
	[OP_SET_Z] = {on_layer_setting, TARGET_SETTING},
	[OP_SET_OPACITY] = {on_layer_setting, TARGET_SETTING},
	[OP_SET_HIDDEN] = {on_layer_setting, TARGET_SETTING},
	[OP_SET_TIMEOUT] = {on_layer_setting, TARGET_SETTING},
	[OP_SET_ANTIALIAS] = {on_layer_setting, TARGET_SETTING},
	[OP_CLEAR] = {on_clear, TARGET_PICTURE},
	[OP_PIXEL] = {on_pixel, TARGET_PICTURE},
	[OP_LINE] = {on_line, TARGET_PICTURE},
	[OP_RECTANGLE] = {on_rectangle, TARGET_PICTURE},
	[OP_CIRCLE] = {on_arc, TARGET_PICTURE},
	[OP_ARC] = {on_arc, TARGET_PICTURE},
	[OP_POLYGON] = {on_points, TARGET_PICTURE},
	[OP_POLYLINE] = {on_points, TARGET_PICTURE},
	[OP_BLIT] = {on_blit, TARGET_PICTURE},
	[OP_TEXT] = {on_text, TARGET_PICTURE},
	[OP_SCROLL_TEXT] = {on_scroll_text, TARGET_PICTURE},
};

static int find_target(struct call *call, enum target target)
{
	if (target == TARGET_NONE)
		return 0;
	if (target == TARGET_PANEL)
		return panel_set_find(call->client->set->panels, call->request->panel, &call->panel,
		                      call->error);
	call->panel = call->handle ? call->handle->panel : NULL;
	if (target == TARGET_HANDLE)
		return 0;
	if (!call->handle)
		return error_set(call->error, -EBADF, "this connection has no layer %u",
		                 call->request->layer);
	if (!call->panel)
		return error_set(call->error, -ENODEV, "the layer's panel has been removed");
	if (target == TARGET_PICTURE)
		call->handle->draft.changes |= DRAFT_PICTURE;
	return 0;
}

/* Nobody is told a size that a framebuffer is about to correct. */
static bool hold_for_size(struct call *call, enum target target)
{
	struct client *client = call->client;
	const struct panel_set *set = client->set->panels;
	bool all = call->request->opcode == OP_LIST_PANELS;

	for (size_t i = 0; (all || target == TARGET_PANEL) && !client->held && i < set->count; i++)
		if ((all || set->at[i] == call->panel) && served_panel_size_pending(set->at[i]))
			client_wait(client, call->header, set->at[i], WAIT_SCREENSHOT,
			            set->at[i]->serial, 0, 0);
	return client->held;
}

static int run(struct call *call, struct request *request, struct codec *body)
{
	const struct route *route = &routes[request->opcode];
	const char *name = request_name(request->opcode);
	int r;

	message_read(body, (struct header){.opcode = request->opcode}, request);
	if (route->target >= TARGET_HANDLE)
		call->handle = client_find_handle(call->client, request->layer);
	r = body->failed ? error_set(call->error, -EBADMSG,
	                             "the message is cut short, or a string in it is malformed")
	                 : request_check(request, call->error);
	if (r < 0)
		error_format(call->error, "%s: %s", name, call->error->message);
	if (r == 0)
		r = find_target(call, route->target);
	if (r == 0)
		r = hold_for_size(call, route->target) ? DISPATCH_AGAIN
		                                       : call_with_rom(call, route->handler);

	if (r < 0 && route->target >= TARGET_SETTING && call->handle && !call->handle->failure) {
		call->handle->failure = r;
		call->handle->error = *call->error;
	}
	return r;
}

int dispatch(struct client *client, const struct header *header, struct codec *body,
             struct error *error)
{
	struct request request = {header->opcode, header->serial};
	struct call call = {client, header, &request, .error = error};
	int r;

	if (header->kind != MESSAGE_REQUEST || (!client->version && header->opcode != OP_HELLO))
		return error_set(error, -EPROTO,
		                 "a connection starts with hello, and sends only requests");
	if (request_name(header->opcode))
		r = run(&call, &request, body);
	else
		r = error_set(error, -EOPNOTSUPP, "request %u is unknown to this version of oledd",
		              header->opcode);

	/* A viewer gets the frame that its watch announced, or it would miss every other one. */
	if (r != DISPATCH_AGAIN)
		client->screenshot_due = header->opcode == OP_WATCH;
	if (r < 0 && !client->version)
		return r;
	if (r < 0)
		client_send_error(client, header, request.layer, r, error);
	else if (r == 0)
		client_send(client, header, MESSAGE_DONE, NULL);
	return r == DISPATCH_AGAIN ? r : DISPATCH_ANSWERED;
}
