#include "server/clients/connection.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"
#include "server/clients/dispatch.h"
#include "server/clients/hang_up_order.h"

#define READ_SIZE 4096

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
	while (client_may_proceed(client) && (r = message_peek(&client->in, &header, &body)) != 0) {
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
	client_flush(client);
	return !client_is_finished(client);
}

static void end_client(struct client *client)
{
	struct client_set *set = client->set;
	bool hung_up = client->hung_up;

	client_destroy(client);
	if (hung_up)
		release_behind_hung_up(set);
}

static void after_requests(struct task *task, bool alive)
{
	struct client *client = CONTAINER_OF(task, struct client, task);

	if (alive)
		client_schedule(client);
	else
		end_client(client);
}

static int on_socket(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct client *client = data;
	struct scheduler *scheduler = client->set->scheduler;

	if (events & (EPOLLHUP | EPOLLERR))
		client_hang_up(client);
	client_flush(client);
	if (events & ~EPOLLOUT)
		receive(client);
	/* Its place is free for the next connection at once, whatever its user's share. */
	if (client_is_finished(client)) {
		end_client(client);
		scheduler_run_due(scheduler);
	} else if (!scheduler_try_run(scheduler, &client->task)) {
		client_schedule(client);
		scheduler_run_due(scheduler);
	}
	return 0;
}

static int admit(struct client *client, uid_t uid, struct error *error)
{
	struct client_set *set = client->set;
	struct quota *quota = quota_find(set->quotas, uid);
	int r;

	if (set->count > SERVER_MAX_CLIENTS)
		return error_set(error, -EDQUOT, "oledd is at its limit of %d connections",
		                 SERVER_MAX_CLIENTS);
	if (!quota || scheduler_join(set->scheduler, &client->task, uid) < 0)
		return error_set(error, -ENOMEM, "oledd is out of memory");
	r = quota_charge(quota, QUOTA_CONNECTIONS, 1, error);
	if (r < 0)
		return r;
	client->quota = quota;
	r = sd_event_add_io(set->scheduler->event, &client->source, client->fd, client->events,
	                    on_socket, client);
	return r < 0 ? error_set(error, r, "oledd cannot take a connection: %s", strerror(-r)) : 0;
}

void connection_accept(struct client_set *set, int fd, const struct ucred *peer)
{
	struct client *client = calloc(1, sizeof(*client));
	struct error error;
	int r;

	if (!client) {
		close(fd);
		return;
	}
	client->set = set;
	client->fd = fd;
	client->events = EPOLLIN;
	client->task = (struct task){.run = run_requests, .after = after_requests};
	list_init(&client->task.link);
	list_init(&client->handles);
	list_insert_before(&set->list, &client->link);
	set->count++;
	client->number = ++set->last_number;
	log_debug("client %u: connected: process %d, user %u", client->number, (int)peer->pid,
	          (unsigned)peer->uid);

	r = admit(client, peer->uid, &error);
	if (r < 0) {
		client_send_error(client, &(struct header){.opcode = OP_HELLO}, 0, r, &error);
		client_flush(client);
		client_destroy(client);
	}
}
