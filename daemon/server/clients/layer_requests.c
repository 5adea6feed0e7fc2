/* Requests that make, arrange, commit and remove layers. */

#include <errno.h>
#include <string.h>

#include "common/clock.h"
#include "server/clients/handlers.h"
#include "server/clients/hang_up_order.h"

static struct oled_layer_info describe(const struct served_panel *panel, const char *name,
                                       const struct layer_settings *settings,
                                       const struct layer_picture *picture)
{
	struct oled_layer_info info = {
		.rect = {settings->x, settings->y, picture->width, picture->height},
		.z = settings->z,
		.opacity = settings->opacity,
		.flags = settings->flags,
		.uid = picture->quota->uid,
		.panel_width = panel->scene.width,
		.panel_height = panel->scene.height,
	};

	memcpy(info.name, name, sizeof(info.name));
	memcpy(info.panel, panel->config.panel.name, sizeof(info.panel));
	for (int i = 0; i < picture->scroller_count; i++)
		info.scrolling += scroller_moves(picture->scrollers[i]);
	return info;
}

/* With a `layer` the handle starts as a copy of it, and otherwise as the request says. */
static int add_handle(struct call *call, struct layer *layer)
{
	const struct request *request = call->request;
	struct scene *scene = &call->panel->scene;
	struct client *client = call->client;
	struct oled_layer_info info;
	struct handle *handle;
	int r;

	if (client_find_handle(client, request->layer))
		return error_set(call->error, -EEXIST, "this connection already has a layer %u",
		                 request->layer);
	handle = calloc(1, sizeof(*handle));
	if (!handle)
		return error_set(call->error, -ENOMEM, "out of memory");
	r = layer ? draft_init_from(&handle->draft, scene, client->quota, layer, call->error)
	          : draft_init(&handle->draft, scene, client->quota, request->name, request->rect,
	                       request->flags, call->error);
	if (r < 0) {
		free(handle);
		return r;
	}
	if (request->opcode == OP_RESTORE_LAYER)
		draft_restore(&handle->draft, request->z, request->opacity, request->timeout_ms,
		              request->value);
	handle->id = request->layer;
	handle->panel_bounds = scene_bounds(scene);
	handle->panel = call->panel;
	handle->antialias = scene->depth > 1;
	list_insert_before(&client->handles, &handle->link);
	info = describe(call->panel, handle->draft.name, &handle->draft.settings,
	                &handle->draft.picture);
	return call_answer(call, &info);
}

int on_create_layer(struct call *call)
{
	return add_handle(call, NULL);
}

/* For a name that the caller has no kept layer of. Gives 0 if nobody else has either. */
static int refuse_foreign(struct call *call)
{
	const struct layer *layer = scene_find_kept(&call->panel->scene, call->request->name, 0);

	if (layer)
		return error_set(call->error, -EPERM, "layer '%s' belongs to user %u", layer->name,
		                 (unsigned)layer_owner(layer));
	return 0;
}

int on_open_layer(struct call *call)
{
	const char *name = call->request->name;
	struct layer *layer = scene_find_kept(&call->panel->scene, name, call->client->quota->uid);
	int r;

	if (hold_behind_hung_up(call->client, call->panel, name))
		return DISPATCH_AGAIN;
	if (layer)
		return add_handle(call, layer);
	r = refuse_foreign(call);
	return r < 0 ? r
	             : error_set(call->error, -ENOENT, "panel %s has no kept layer '%s'",
	                         call->panel->config.panel.name, name);
}

int on_close_layer(struct call *call)
{
	if (call->handle)
		handle_destroy(call->handle);
	if (call->panel)
		served_panel_update(call->panel);
	return 0;
}

int on_list_layers(struct call *call)
{
	uint64_t now = clock_now();

	list_for_each(struct layer, layer, &call->panel->scene.layers, link) {
		struct oled_layer_info info =
			describe(call->panel, layer->name, &layer->settings, &layer->picture);

		/* At least 1, since 0 means that there is no timeout. */
		if (layer->deadline != CLOCK_NEVER)
			info.time_left_ms =
				(uint32_t)((MAX(layer->deadline, now + USEC_PER_MSEC) - now) /
			                   USEC_PER_MSEC);
		client_send(call->client, call->header, MESSAGE_ITEM, &info);
	}
	return 0;
}

int on_remove_layers(struct call *call)
{
	const char *name = call->request->name;
	struct scene *scene = &call->panel->scene;
	uid_t uid = call->client->quota->uid;
	bool any_user = call->request->flags & OLED_REMOVE_ANY_USER;
	int r = any_user ? call_require_root(call, "remove other users' layers") : 0;
	uint32_t count = 0;

	if (r < 0)
		return r;
	if (hold_behind_hung_up(call->client, call->panel, name))
		return DISPATCH_AGAIN;
	any_user |= uid == 0 && *name;
	list_for_each(struct layer, layer, &scene->layers, link) {
		if (layer_is_kept(layer) && (any_user || layer_owner(layer) == uid) &&
		    (!*name || strcmp(layer->name, name) == 0)) {
			scene_remove(scene, layer, true);
			count++;
		}
	}
	count += store_remove_skipped(&call->panel->store, name, any_user ? NULL : &uid);
	r = count == 0 && *name ? refuse_foreign(call) : 0;
	if (r < 0)
		return r;
	served_panel_update(call->panel);
	return call_answer_when_shown(call, count);
}

int on_discard(struct call *call)
{
	draft_discard(&call->handle->draft);
	call->handle->failure = 0;
	return 0;
}

/* A queued frame that wants no answer is part of an animation, which need not be saved at once. */
static int commit_draft(struct call *call)
{
	struct scene *scene = &call->panel->scene;
	bool was_unsaved = scene->unsaved;
	int r = draft_commit(&call->handle->draft, clock_now(), call->error);

	if ((call->request->flags & OLED_COMMIT_QUEUE) && !call->header->serial) {
		call->panel->store.frames_unsaved |= scene->unsaved;
		scene->unsaved = was_unsaved;
	}
	return r;
}

int on_commit(struct call *call)
{
	struct handle *handle = call->handle;
	uint32_t flags = call->request->flags;
	int r = handle->failure;

	if (r == 0 && (flags & OLED_COMMIT_QUEUE)) {
		client_wait(call->client, call->header, call->panel, WAIT_TAKEN, handle->serial, 0,
		            0);
		if (call->client->held)
			return DISPATCH_AGAIN;
	}
	if (r == 0 && (handle->draft.settings.flags & OLED_LAYER_KEPT) &&
	    hold_behind_hung_up(call->client, call->panel, handle->draft.name))
		return DISPATCH_AGAIN;
	if (r < 0)
		*call->error = handle->error;
	else
		r = commit_draft(call);
	if (r < 0) {
		on_discard(call);
		return r;
	}
	log_debug("%s: client %u commits layer %u '%s'", call->panel->config.panel.name,
	          call->client->number, handle->id, handle->draft.name);
	if (flags & OLED_COMMIT_WAKE)
		call->panel->scene.activity = true;
	served_panel_update(call->panel);
	handle->serial = call->panel->serial;
	if (flags & OLED_COMMIT_SHOWN)
		return call_answer_when_shown(call, handle->id);
	if (call->header->serial && call->panel->awaited_save) {
		client_wait(call->client, call->header, call->panel, WAIT_SAVED, 0, 0, handle->id);
		return DISPATCH_ANSWERED;
	}
	return call_answer(call, &handle->id);
}

int on_layer_setting(struct call *call)
{
	const struct request *request = call->request;
	struct draft *draft = &call->handle->draft;
	struct layer_settings *settings = &draft->settings;

	switch (request->opcode) {
	case OP_MOVE:
		settings->x = request->rect.x;
		settings->y = request->rect.y;
		draft->changes |= DRAFT_POSITION;
		break;
	case OP_SET_Z:
		settings->z = request->value;
		draft->changes |= DRAFT_Z;
		break;
	case OP_SET_OPACITY:
		settings->opacity = request->value;
		draft->changes |= DRAFT_OPACITY;
		break;
	case OP_SET_HIDDEN:
		settings->flags &= ~(uint32_t)OLED_LAYER_HIDDEN;
		settings->flags |= request->value ? OLED_LAYER_HIDDEN : 0;
		draft->changes |= DRAFT_HIDDEN;
		break;
	case OP_SET_TIMEOUT:
		draft->timeout_ms = request->timeout_ms;
		draft->changes |= DRAFT_TIMEOUT;
		break;
	default:
		call->handle->antialias = request->value;
	}
	return 0;
}
