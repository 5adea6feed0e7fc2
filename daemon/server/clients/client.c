#include "server/clients/client.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "protocol/request.h"

/* With more than this unsent, the client's requests wait until it reads. */
#define MAX_UNSENT 65536

struct handle *client_find_handle(struct client *client, uint32_t id)
{
	list_for_each(struct handle, handle, &client->handles, link)
		if (handle->id == id)
			return handle;
	return NULL;
}

void handle_destroy(struct handle *handle)
{
	if (handle->panel)
		draft_finish(&handle->draft);
	list_remove(&handle->link);
	free(handle);
}

void client_forget_panel(struct client *client, struct served_panel *panel)
{
	client->seen[panel->slot] = 0;
	list_for_each(struct handle, handle, &client->handles, link) {
		if (handle->panel == panel) {
			draft_finish(&handle->draft);
			handle->panel = NULL;
			client_send_event(client,
			                  &(struct event){OLED_EVENT_PANEL_REMOVED, handle->id});
		}
	}
}

void client_report_resizes(struct client *client)
{
	list_for_each(struct handle, handle, &client->handles, link) {
		struct oled_rect bounds =
			handle->panel ? scene_bounds(&handle->panel->scene) : handle->panel_bounds;

		if (!rect_equal(bounds, handle->panel_bounds))
			client_send_event(client,
			                  &(struct event){OLED_EVENT_PANEL_RESIZED, handle->id,
			                                  bounds.width, bounds.height});
		handle->panel_bounds = bounds;
	}
}

static void put_message(struct client *client, const struct header *request, enum message_kind kind,
                        void *body)
{
	struct header header = {0, request->opcode, kind, request->serial};

	/* An answer that went missing would leave it waiting for ever. */
	if (message_write(&client->out, header, body) < 0)
		client->ended = client->send_closed = true;
}

int client_charge_answer(struct client *client, size_t size, struct error *error)
{
	int r;

	/* The queue's memory is used again, so only the largest counts. */
	if (size <= MAX(client->out_charged, PROTOCOL_MAX_PIXEL_BYTES))
		return 0;
	r = quota_charge(client->quota, QUOTA_BYTES, size - client->out_charged, error);
	if (r == 0)
		client->out_charged = size;
	return r;
}

static void free_answers(struct client *client)
{
	if (client->out_charged)
		quota_refund(client->quota, QUOTA_BYTES, client->out_charged);
	client->out_charged = 0;
	buffer_finish(&client->out);
}

void client_send(struct client *client, const struct header *request, enum message_kind kind,
                 void *body)
{
	if (request->serial)
		put_message(client, request, kind, body);
}

void client_send_error(struct client *client, const struct header *request, uint32_t layer,
                       int code, const struct error *error)
{
	log_debug("client %u: %s failed: %s", client->number,
	          request_name(request->opcode) ?: "a request", error->message);
	put_message(client, request, MESSAGE_ERROR,
	            &(struct reply_error){(uint32_t)-code, layer, *error});
}

void client_resume(struct client *client)
{
	if (!client->running) {
		client_flush(client);
		client_schedule(client);
	}
}

void client_send_event(struct client *client, struct event *event)
{
	if (!event_is_known(event->type, client->version))
		return;
	put_message(client, &(struct header){.opcode = event->type}, MESSAGE_EVENT, event);
	client_resume(client);
}

void client_flush(struct client *client)
{
	struct buffer *out = &client->out;
	ssize_t n = 0;

	if (buffer_size(out) > 0 && !client->send_closed)
		n = send(client->fd, buffer_head(out), buffer_size(out),
		         MSG_NOSIGNAL | MSG_DONTWAIT);
	/* What it sent before it left still counts, so only the answers are dropped. */
	if (n < 0 && errno != EAGAIN && errno != EINTR)
		client->send_closed = true;
	buffer_consume(out, client->send_closed ? buffer_size(out) : (size_t)MAX(n, 0));
	if (buffer_size(out) == 0 && (out->capacity > PROTOCOL_MAX_MESSAGE || client->out_charged))
		free_answers(client);
}

static bool has_request(const struct client *client)
{
	struct header header;
	struct codec body;

	return message_peek(&client->in, &header, &body) != 0;
}

bool client_may_proceed(const struct client *client)
{
	return !client->held && !client->behind && client->wait_count < CLIENT_MAX_WAITS &&
	       buffer_size(&client->out) <= MAX_UNSENT;
}

/* One that has only shut down its sending side still gets its answers. */
bool client_is_finished(const struct client *client)
{
	return client->ended && !has_request(client) &&
	       (client->send_closed || (client->wait_count == 0 && buffer_size(&client->out) == 0));
}

/* Reads only when no whole request is waiting, which is what holds back a flood. */
void client_schedule(struct client *client)
{
	bool waiting = has_request(client);
	uint32_t events = (!waiting && !client->ended ? EPOLLIN : 0) |
	                  (buffer_size(&client->out) > 0 ? EPOLLOUT : 0);

	if (events != client->events)
		sd_event_source_set_io_events(client->source, events);
	client->events = events;
	/* A hang-up is reported whatever the mask, over and over. */
	if (client->send_closed)
		sd_event_source_set_enabled(client->source, events ? SD_EVENT_ON : SD_EVENT_OFF);
	if ((waiting && client_may_proceed(client)) || client_is_finished(client))
		scheduler_enqueue(client->set->scheduler, &client->task);
}

static bool wait_holds_client(enum wait_for what)
{
	return what == WAIT_TAKEN || what == WAIT_SCREENSHOT || what == WAIT_SAVED;
}

static void free_wait(struct client_wait *wait)
{
	list_remove(&wait->waiter.link);
	wait->panel = NULL;
	wait->client->wait_count--;
}

static void on_wait_done(struct waiter *waiter, int result, const struct error *error)
{
	struct client_wait *wait = CONTAINER_OF(waiter, struct client_wait, waiter);
	struct client *client = wait->client;

	free_wait(wait);
	if (wait_holds_client(waiter->what))
		client->held = false;
	if (result < 0 && !wait_holds_client(waiter->what))
		client_send_error(client, &wait->request, wait->layer, result, error);
	else if (waiter->what != WAIT_TAKEN && waiter->what != WAIT_SCREENSHOT)
		client_send(client, &wait->request, MESSAGE_DONE, &wait->value);
	client_resume(client);
}

void client_wait(struct client *client, const struct header *request, struct served_panel *panel,
                 enum wait_for what, uint64_t serial, uint32_t layer, uint32_t value)
{
	struct client_wait *wait = client->waits;

	if (client->hung_up)
		return;
	/* A new watch replaces the old, or watches alone could hold the client for ever. */
	for (int i = 0; what == WAIT_CHANGE && i < CLIENT_MAX_WAITS; i++)
		if (wait[i].panel == panel && wait[i].waiter.what == WAIT_CHANGE)
			free_wait(&wait[i]);
	while (wait->panel)
		wait++;
	*wait = (struct client_wait){{.what = what, .serial = serial, .done = on_wait_done},
	                             client,
	                             panel,
	                             *request,
	                             layer,
	                             value};
	client->wait_count++;
	client->held = wait_holds_client(what);
	served_panel_wait(panel, &wait->waiter);
}

static void free_waits(struct client *client)
{
	for (int i = 0; i < CLIENT_MAX_WAITS; i++) {
		if (!client->waits[i].panel)
			continue;
		if (wait_holds_client(client->waits[i].waiter.what))
			client->held = false;
		free_wait(&client->waits[i]);
	}
}

void client_hang_up(struct client *client)
{
	client->hung_up = client->send_closed = true;
	if (!client->place)
		client->place = ++client->set->last_place;
	free_waits(client);
}

void client_destroy(struct client *client)
{
	struct served_panel *drawn_on[CONFIG_MAX_PANELS] = {0};

	log_debug("client %u: disconnected", client->number);
	free_waits(client);
	rom_wait_reset(&client->rom_wait);
	list_for_each(struct handle, handle, &client->handles, link) {
		if (handle->panel)
			drawn_on[handle->panel->slot] = handle->panel;
		handle_destroy(handle);
	}
	/* All its layers go in one frame. */
	for (int i = 0; i < CONFIG_MAX_PANELS; i++)
		if (drawn_on[i])
			served_panel_update(drawn_on[i]);

	free_answers(client);
	if (client->quota)
		quota_refund(client->quota, QUOTA_CONNECTIONS, 1);
	client->set->count--;
	list_remove(&client->link);
	scheduler_leave(&client->task);
	sd_event_source_disable_unref(client->source);
	close(client->fd);
	buffer_finish(&client->in);
	free(client);
}
