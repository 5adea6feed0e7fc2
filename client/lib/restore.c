#include "client/lib/restore.h"

#include <errno.h>

#include "client/lib/connection.h"
#include "client/lib/events.h"
#include "client/lib/layer.h"

/* A handle that has never shown anything starts anew, and so does any on a daemon that lacks
 * restore-layer. Neither gives the daemon the settings that a discard goes back to. */
static int make_handle(struct oled_layer *layer, const char *panel, struct oled_layer_info *info)
{
	const struct handle_settings *settings = &layer->committed;
	struct request request = {
		OP_RESTORE_LAYER,
		.layer = layer->id,
		.panel = panel,
		.name = layer->name,
		.rect = settings->rect,
		.flags = layer->flags | (settings->hidden ? OLED_LAYER_HIDDEN : 0),
		.z = settings->z,
		.opacity = settings->opacity,
		.timeout_ms = settings->timeout_ms,
		.value = layer->opened,
	};
	struct oled *oled = layer->oled;
	int r;

	layer->unsent = 0;
	if ((layer->opened || layer->has_committed) &&
	    request_check_version(&request, oled->version, NULL) == 0)
		return connection_call(oled, &request, &(struct answer){info});

	if (layer->opened) {
		request.opcode = OP_OPEN_LAYER;
		layer->unsent = settings->timeout_ms ? HANDLE_TIMEOUT : 0;
		r = connection_call(oled, &request, &(struct answer){info});
		if (r != -ENOENT && r != -EPERM)
			return r;
	}
	request.opcode = OP_CREATE_LAYER;
	layer->unsent = HANDLE_Z | HANDLE_OPACITY | HANDLE_TIMEOUT;
	return connection_call(oled, &request, &(struct answer){info});
}

/* An opened handle has the settings of its layer as it is now. It keeps its size, which the
 * program's pixel buffers have too. */
static void adopt_settings(struct oled_layer *layer, const struct oled_layer_info *info)
{
	struct handle_settings now = handle_settings_from(info), *pending = &layer->pending;

	now.rect.width = pending->rect.width;
	now.rect.height = pending->rect.height;
	now.timeout_ms = layer->committed.timeout_ms;
	layer->committed = now;
	if (!(layer->changed & HANDLE_POSITION))
		pending->rect = now.rect;
	if (!(layer->changed & HANDLE_Z))
		pending->z = now.z;
	if (!(layer->changed & HANDLE_OPACITY))
		pending->opacity = now.opacity;
	if (!(layer->changed & HANDLE_HIDDEN))
		pending->hidden = now.hidden;
}

static int layer_restore(struct oled_layer *layer)
{
	struct oled *oled = layer->oled;
	struct oled_layer_info info = {0};
	int r = make_handle(layer, layer->panel, &info);

	if (r == -ENODEV && layer->on_first_panel)
		r = make_handle(layer, "", &info);
	layer->refused.code = layer->missing.code = 0;
	if (r == -ENODEV) {
		layer->missing = (struct failure){r, oled->error};
		events_add(oled, &(struct event){OLED_EVENT_PANEL_REMOVED, layer->id});
	}
	if (r < 0)
		return r;

	if (layer->panel_width && info.panel_width &&
	    (info.panel_width != layer->panel_width || info.panel_height != layer->panel_height))
		events_add(oled, &(struct event){OLED_EVENT_PANEL_RESIZED, layer->id,
		                                 info.panel_width, info.panel_height});
	if (layer->opened && !(layer->unsent & HANDLE_Z))
		adopt_settings(layer, &info);
	layer_send_settings(layer, layer->changed);
	if (layer->antialias >= 0)
		oled_layer_set_antialias(layer, layer->antialias);
	return failure_take(oled, &layer->refused);
}

int restore_layers(struct oled *oled)
{
	struct failure missing = {0};
	bool any = false;

	list_for_each(struct oled_layer, layer, &oled->layers, link) {
		int r = layer_restore(layer);

		if (r < 0 && r != -ENODEV)
			return r;
		if (r < 0)
			missing = layer->missing;
		any |= r == 0;
	}
	return any ? 0 : failure_take(oled, &missing);
}
