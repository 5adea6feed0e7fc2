/* Layer handles: their life, their settings and the commit. */

#include "client/lib/layer.h"

#include <errno.h>
#include <string.h>

#include "client/lib/connection.h"
#include "client/lib/socket.h"

int layer_fail(struct oled_layer *layer, int code)
{
	if (layer->refused.code == 0)
		layer->refused = (struct failure){code, layer->oled->error};
	return code;
}

int layer_queue(struct oled_layer *layer, struct request *request)
{
	int r;

	request->layer = layer->id;
	if (layer->missing.code < 0 && layer->oled->fd >= 0) {
		r = request_check(request, &layer->oled->error);
		if (r == 0)
			r = error_set(&layer->oled->error, layer->missing.code, "%s",
			              layer->missing.error.message);
	} else {
		r = connection_queue(layer->oled, request);
	}
	return r < 0 ? layer_fail(layer, r) : 0;
}

struct handle_settings handle_settings_from(const struct oled_layer_info *info)
{
	return (struct handle_settings){info->rect, info->z, info->opacity,
	                                (info->flags & OLED_LAYER_HIDDEN) != 0};
}

static int add_handle(struct oled *oled, struct request *request, struct oled_layer **handle)
{
	struct oled_layer *layer = calloc(1, sizeof(*layer));
	struct oled_layer_info info = {0};
	int r;

	*handle = NULL;
	if (!layer)
		return error_set(&oled->error, -ENOMEM, "out of memory");
	request->layer = next_number(&oled->last_layer);
	r = connection_call(oled, request, &(struct answer){&info});

	layer->oled = oled;
	layer->id = request->layer;
	layer->flags = info.flags & ~(uint32_t)OLED_LAYER_HIDDEN;
	layer->antialias = -1;
	layer->on_first_panel = !request->panel || !*request->panel;
	layer->opened = request->opcode == OP_OPEN_LAYER;
	memcpy(layer->panel, info.panel, sizeof(layer->panel));
	memcpy(layer->name, info.name, sizeof(layer->name));
	layer->pending = layer->committed = handle_settings_from(&info);
	layer->panel_width = info.panel_width;
	layer->panel_height = info.panel_height;
	list_insert_before(&oled->layers, &layer->link);

	/* The error may be that of an earlier request, with the layer made all the same. */
	if (r < 0)
		oled_layer_destroy(layer);
	else
		*handle = layer;
	return r;
}

int oled_layer_create(struct oled *oled, const char *panel, const char *name,
                      const struct oled_rect *rect, uint32_t flags, struct oled_layer **layer)
{
	struct request request = {OP_CREATE_LAYER, .panel = panel, .name = name, .flags = flags};

	*layer = NULL;
	if (rect && rect->width == 0 && rect->height == 0)
		return error_set(&oled->error, -EINVAL,
		                 "create-layer: a layer of 0x0 has no pixels");
	if (rect)
		request.rect = *rect;
	return add_handle(oled, &request, layer);
}

int oled_layer_open(struct oled *oled, const char *panel, const char *name,
                    struct oled_layer **layer)
{
	return add_handle(oled, &(struct request){OP_OPEN_LAYER, .panel = panel, .name = name},
	                  layer);
}

void oled_layer_destroy(struct oled_layer *layer)
{
	struct error error;
	struct oled *oled;

	if (!layer)
		return;
	/* Cleaning up after a failure must not replace its message, nor wait again after a cancel.
	 */
	oled = layer->oled;
	error = oled->error;
	if (oled->fd >= 0 &&
	    socket_queue(oled, &(struct request){OP_CLOSE_LAYER, .layer = layer->id}) == 0) {
		if (oled->cancelled)
			socket_send(oled);
		else
			connection_flush(oled);
	}
	oled->error = error;
	list_remove(&layer->link);
	free(layer);
}

struct oled_rect oled_layer_rect(const struct oled_layer *layer)
{
	return layer->pending.rect;
}

/* Returns whether the setting counts. What is set while the daemon or the panel is away holds for
 * the next connection. */
static bool note_change(struct oled_layer *layer, int r, unsigned change)
{
	if (r < 0 && r != -ENOTCONN && r != -ETIMEDOUT && r != -ENODEV)
		return false;
	layer->changed |= change;
	return true;
}

static int set_value(struct oled_layer *layer, enum opcode opcode, unsigned change,
                     int32_t *setting, int value)
{
	int r = layer_queue(layer, &(struct request){opcode, .value = value});

	if (note_change(layer, r, change))
		*setting = value;
	return r;
}

int oled_layer_set_z(struct oled_layer *layer, int z)
{
	return set_value(layer, OP_SET_Z, HANDLE_Z, &layer->pending.z, z);
}

int oled_layer_set_opacity(struct oled_layer *layer, int opacity)
{
	return set_value(layer, OP_SET_OPACITY, HANDLE_OPACITY, &layer->pending.opacity, opacity);
}

int oled_layer_set_hidden(struct oled_layer *layer, int hidden)
{
	return set_value(layer, OP_SET_HIDDEN, HANDLE_HIDDEN, &layer->pending.hidden, hidden != 0);
}

int oled_layer_set_antialias(struct oled_layer *layer, int antialias)
{
	return set_value(layer, OP_SET_ANTIALIAS, 0, &layer->antialias, antialias != 0);
}

int oled_layer_set_timeout(struct oled_layer *layer, uint32_t milliseconds)
{
	int r = layer_queue(layer, &(struct request){OP_SET_TIMEOUT, .timeout_ms = milliseconds});

	if (note_change(layer, r, HANDLE_TIMEOUT))
		layer->pending.timeout_ms = milliseconds;
	return r;
}

int oled_layer_move(struct oled_layer *layer, int x, int y)
{
	int r = layer_queue(layer, &(struct request){OP_MOVE, .rect = {x, y}});

	if (note_change(layer, r, HANDLE_POSITION)) {
		layer->pending.rect.x = x;
		layer->pending.rect.y = y;
	}
	return r;
}

void layer_send_settings(struct oled_layer *layer, unsigned which)
{
	struct handle_settings settings = layer->pending;

	if (which & HANDLE_POSITION)
		oled_layer_move(layer, settings.rect.x, settings.rect.y);
	if (which & HANDLE_Z)
		oled_layer_set_z(layer, settings.z);
	if (which & HANDLE_OPACITY)
		oled_layer_set_opacity(layer, settings.opacity);
	if (which & HANDLE_HIDDEN)
		oled_layer_set_hidden(layer, settings.hidden);
	if (which & HANDLE_TIMEOUT)
		oled_layer_set_timeout(layer, settings.timeout_ms);
}

static void drop_changes(struct oled_layer *layer)
{
	layer->pending = layer->committed;
	layer->changed = 0;
}

int oled_discard(struct oled_layer *layer)
{
	int r;

	layer->refused.code = 0;
	drop_changes(layer);
	if (layer->oled->fd < 0 || layer->missing.code < 0)
		return layer_queue(layer, &(struct request){OP_DISCARD});
	/* It must not be lost to a cancelled wait, or the next commit would show what it dropped.
	 */
	r = socket_queue(layer->oled, &(struct request){OP_DISCARD, .layer = layer->id});
	if (r < 0)
		return layer_fail(layer, r);
	return buffer_size(&layer->oled->out) >= CONNECTION_FLUSH_SIZE && !layer->oled->cancelled
	               ? connection_flush(layer->oled)
	               : 0;
}

static int commit_async(struct oled *oled, struct request *request)
{
	int r;

	if (request->flags & OLED_COMMIT_SHOWN)
		request->serial = next_number(&oled->last_serial);
	r = connection_queue(oled, request);
	if (r == 0)
		r = connection_flush(oled);
	return r < 0 ? r : failure_take(oled, &oled->queued_failure);
}

int oled_commit(struct oled_layer *layer, uint32_t flags)
{
	struct oled *oled = layer->oled;
	struct request request = {OP_COMMIT, .layer = layer->id,
	                          .flags = flags & ~(uint32_t)OLED_COMMIT_ASYNC};
	struct answer answer = {.done = flags & OLED_COMMIT_ASYNC};
	int r;

	layer_send_settings(layer, layer->unsent);
	if (layer->refused.code == 0)
		layer->refused = layer->missing;
	if (layer->refused.code < 0 && oled->fd >= 0) {
		struct failure refused = layer->refused;

		if (layer->missing.code == 0)
			oled_discard(layer);
		return failure_take(oled, &refused);
	}
	r = flags & OLED_COMMIT_ASYNC ? commit_async(oled, &request)
	                              : connection_call(oled, &request, &answer);
	if (r == -ENOTCONN || r == -ETIMEDOUT) {
		/* It may not have arrived, so the changes are sent again on the next connection. */
		layer->committed = layer->pending;
	} else if (answer.done || r == -EIO || r == -EINTR) {
		/* A faulty panel keeps the commit, as does a cancelled wait; a refusal drops it. */
		layer->committed = layer->pending;
		layer->changed = layer->unsent = 0;
		layer->has_committed = true;
	} else {
		drop_changes(layer);
	}
	return r;
}
