#include "server/client.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/clock.h"
#include "server/dispatch.h"

#define READ_SIZE 4096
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
	if (handle->screen)
		draft_finish(&handle->draft);
	list_remove(&handle->link);
	free(handle);
}

void client_forget_screen(struct client *client, struct screen *screen)
{
	client->seen[screen->slot] = 0;
	list_for_each(struct handle, handle, &client->handles, link) {
		if (handle->screen == screen) {
			draft_finish(&handle->draft);
			handle->screen = NULL;
		}
	}
}

static void put_message(struct client *client, const struct header *request, enum message_kind kind,
                        reply_codec *codec, void *body)
{
	struct codec writer = message_begin(&client->out, kind, request->opcode, request->serial);

	if (codec)
		codec(&writer, body);
	/* An answer that went missing would leave it waiting for ever. */
	if (message_end(&writer) < 0)
		client->ended = client->deaf = true;
}

void client_send(struct client *client, const struct header *request, enum message_kind kind,
                 reply_codec *codec, void *body)
{
	if (request->serial)
		put_message(client, request, kind, codec, body);
}

void client_send_error(struct client *client, const struct header *request, uint32_t layer,
                       int code, const struct error *error)
{
	put_message(client, request, MESSAGE_ERROR, reply_error,
	            &(struct reply_error){(uint32_t)-code, layer, *error});
}

static void flush(struct client *client)
{
	struct buffer *out = &client->out;
	ssize_t n = 0;

	if (buffer_size(out) > 0 && !client->deaf)
		n = send(client->fd, buffer_head(out), buffer_size(out),
		         MSG_NOSIGNAL | MSG_DONTWAIT);
	/* What it sent before it left still counts, so only the answers are dropped. */
	if (n < 0 && errno != EAGAIN && errno != EINTR)
		client->deaf = true;
	buffer_consume(out, client->deaf ? buffer_size(out) : (size_t)MAX(n, 0));
	if (buffer_size(out) == 0 && out->capacity > PROTOCOL_MAX_MESSAGE)
		buffer_finish(out);
}

static bool has_request(const struct client *client)
{
	struct header header;
	struct codec body;

	return message_peek(&client->in, &header, &body) != 0;
}

static bool may_proceed(const struct client *client)
{
	return !client->held && client->wait_count < CLIENT_MAX_WAITS &&
	       buffer_size(&client->out) <= MAX_UNSENT;
}

/* One that has only shut down its sending side still gets its answers. */
static bool is_finished(const struct client *client)
{
	return client->ended && !has_request(client) &&
	       (client->deaf || (client->wait_count == 0 && buffer_size(&client->out) == 0));
}

/* Reads only when no whole request is waiting, which is what holds back a flood. */
static void plan_next(struct client *client)
{
	bool waiting = has_request(client);
	uint32_t events = (!waiting && !client->ended ? EPOLLIN : 0) |
	                  (buffer_size(&client->out) > 0 ? EPOLLOUT : 0);

	if (events != client->events)
		sd_event_source_set_io_events(client->source, events);
	client->events = events;
	/* A hang-up is reported whatever the mask, over and over. */
	if (client->deaf)
		sd_event_source_set_enabled(client->source, events ? SD_EVENT_ON : SD_EVENT_OFF);
	if ((waiting && may_proceed(client)) || is_finished(client))
		scheduler_enqueue(&client->server->scheduler, &client->task);
}

static void refuse_stream(struct client *client, const struct header *header, int code,
                          const struct error *error)
{
	client_send_error(client, header, 0, code, error);
	buffer_consume(&client->in, buffer_size(&client->in));
	client->ended = true;
}

/* Returns whether the read filled the room that it had. */
static bool read_once(struct client *client)
{
	struct buffer *in = &client->in;
	struct header header;
	struct codec body;
	ssize_t n = 0;

	/* Room for the rest of the message and a little more, such as the commit after a frame. */
	if (message_peek(in, &header, &body) != 0)
		return false;
	if (buffer_reserve(in, header.size - buffer_size(in) + READ_SIZE)) {
		n = recv(client->fd, in->data + in->end, in->capacity - in->end, MSG_DONTWAIT);
		if (n < 0 && (errno == EAGAIN || errno == EINTR))
			return false;
	}
	if (n <= 0) {
		client->ended = true;
		return false;
	}
	in->end += (size_t)n;
	return in->end == in->capacity;
}

static void receive(struct client *client)
{
	while (!client->ended && read_once(client))
		;
}

static bool run_requests(struct task *task, uint64_t deadline)
{
	struct client *client = CONTAINER_OF(task, struct client, task);
	struct header header;
	struct codec body;
	struct error error;
	int r;

	client->running = true;
	while (may_proceed(client) && (r = message_peek(&client->in, &header, &body)) != 0) {
		if (r < 0)
			error_format(&error,
			             "a message of %u bytes is outside the limit of %d to %d",
			             header.size, PROTOCOL_HEADER_SIZE, PROTOCOL_MAX_MESSAGE);
		else
			r = dispatch(client, &header, &body, &error);
		if (r < 0)
			refuse_stream(client, &header, r, &error);
		else if (r != DISPATCH_AGAIN)
			buffer_consume(&client->in, header.size);
		/* One that was held back has more, and reading on saves two changes to the poll
		 * set. */
		if (!(client->events & EPOLLIN))
			receive(client);
		if (buffer_size(&client->in) == 0 || clock_now() >= deadline)
			break;
	}
	client->running = false;
	flush(client);
	return !is_finished(client);
}

static void after_requests(struct task *task, bool alive)
{
	struct client *client = CONTAINER_OF(task, struct client, task);

	if (alive)
		plan_next(client);
	else
		client_destroy(client);
}

static int on_socket(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct client *client = data;
	struct scheduler *scheduler = &client->server->scheduler;

	if (events & (EPOLLHUP | EPOLLERR))
		client->deaf = true;
	flush(client);
	if (events & ~EPOLLOUT)
		receive(client);
	if (!scheduler_try_run(scheduler, &client->task)) {
		plan_next(client);
		scheduler_hurry(scheduler);
	}
	return 0;
}

static void free_wait(struct client_wait *wait)
{
	list_remove(&wait->waiter.link);
	wait->screen = NULL;
	wait->client->wait_count--;
}

static void on_wait_done(struct waiter *waiter, int result, const struct error *error)
{
	struct client_wait *wait = CONTAINER_OF(waiter, struct client_wait, waiter);
	struct client *client = wait->client;

	free_wait(wait);
	if (waiter->what == WAIT_TAKEN)
		client->held = false;
	else if (result < 0)
		client_send_error(client, &wait->request, wait->layer, result, error);
	else
		client_send(client, &wait->request, MESSAGE_DONE, reply_u32, &wait->value);
	if (!client->running) {
		flush(client);
		plan_next(client);
	}
}

void client_wait(struct client *client, const struct header *request, struct screen *screen,
                 enum wait_for what, uint64_t serial, uint32_t layer, uint32_t value)
{
	struct client_wait *wait = client->waits;

	/* A new watch replaces the old, or watches alone could hold the client for ever. */
	for (int i = 0; what == WAIT_CHANGE && i < CLIENT_MAX_WAITS; i++)
		if (wait[i].screen == screen && wait[i].waiter.what == WAIT_CHANGE)
			free_wait(&wait[i]);
	while (wait->screen)
		wait++;
	*wait = (struct client_wait){{.what = what, .serial = serial, .done = on_wait_done},
	                             client,
	                             screen,
	                             *request,
	                             layer,
	                             value};
	client->wait_count++;
	client->held = what == WAIT_TAKEN;
	screen_wait(screen, &wait->waiter);
}

static int admit(struct client *client, uid_t uid, struct error *error)
{
	struct server *server = client->server;
	struct quota *quota = quota_find(&server->quotas, uid);
	int r;

	if (server->client_count > SERVER_MAX_CLIENTS)
		return error_set(error, -EDQUOT, "oledd is at its limit of %d connections",
		                 SERVER_MAX_CLIENTS);
	if (!quota)
		return error_set(error, -ENOMEM, "oledd is out of memory");
	r = quota_charge(quota, QUOTA_CONNECTIONS, 1, error);
	if (r < 0)
		return r;
	client->quota = quota;
	r = sd_event_add_io(server->event, &client->source, client->fd, client->events, on_socket,
	                    client);
	return r < 0 ? error_set(error, r, "oledd cannot take a connection: %s", strerror(-r)) : 0;
}

void client_create(struct server *server, int fd, uid_t uid)
{
	struct client *client = calloc(1, sizeof(*client));
	struct error error;
	int r;

	if (!client) {
		close(fd);
		return;
	}
	client->server = server;
	client->fd = fd;
	client->events = EPOLLIN;
	client->task = (struct task){.run = run_requests, .after = after_requests};
	list_init(&client->task.link);
	list_init(&client->handles);
	list_insert_before(&server->clients, &client->link);
	server->client_count++;

	r = admit(client, uid, &error);
	if (r < 0) {
		client_send_error(client, &(struct header){.opcode = OP_HELLO}, 0, r, &error);
		flush(client);
		client_destroy(client);
	}
}

void client_destroy(struct client *client)
{
	struct screen *drawn_on[CONFIG_MAX_PANELS] = {0};

	for (int i = 0; i < CLIENT_MAX_WAITS; i++)
		if (client->waits[i].screen)
			free_wait(&client->waits[i]);
	list_for_each(struct handle, handle, &client->handles, link) {
		if (handle->screen)
			drawn_on[handle->screen->slot] = handle->screen;
		handle_destroy(handle);
	}
	/* All its layers go in one frame. */
	for (int i = 0; i < CONFIG_MAX_PANELS; i++)
		if (drawn_on[i])
			screen_update(drawn_on[i]);

	if (client->quota)
		quota_refund(client->quota, QUOTA_CONNECTIONS, 1);
	client->server->client_count--;
	list_remove(&client->link);
	list_remove(&client->task.link);
	sd_event_source_disable_unref(client->source);
	close(client->fd);
	buffer_finish(&client->in);
	buffer_finish(&client->out);
	free(client);
}
