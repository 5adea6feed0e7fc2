/* Requests out, answers in. */

#include "client/lib/connection.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>

#define READ_SIZE 4096
#define FLUSH_SIZE 65536
#define MAX_ERRNO 4095

int failure_take(struct oled *oled, struct failure *failure)
{
	int code = failure->code;

	if (code < 0)
		oled->error = failure->error;
	failure->code = 0;
	return code;
}

static int lose(struct oled *oled)
{
	connection_close(oled);
	return error_set(&oled->error, -ENOTCONN, "the connection to oledd is gone");
}

static int lose_to_nonsense(struct oled *oled)
{
	connection_close(oled);
	return error_set(&oled->error, -EPROTO, "what answers at %s is not oledd", oled->path);
}

/* Returns 1 if anything came. */
static int receive(struct oled *oled, size_t wanted, int flags)
{
	struct buffer *in = &oled->in;
	ssize_t n;

	if (!buffer_reserve(in, MAX(wanted, READ_SIZE)))
		return lose(oled);
	n = TEMP_FAILURE_RETRY(recv(oled->fd, in->data + in->end, in->capacity - in->end, flags));
	if (n < 0 && errno == EAGAIN) {
		/* An event loop may have made the descriptor non-blocking. */
		if (!(flags & MSG_DONTWAIT))
			poll(&(struct pollfd){oled->fd, POLLIN}, 1, -1);
		return 0;
	}
	if (n <= 0)
		return lose(oled);
	in->end += (size_t)n;
	return 1;
}

/* Returns 1 with the next message, or 0 if there is none and `flags` says not to wait. */
static int next_message(struct oled *oled, int flags, struct header *header, struct codec *body)
{
	int r;

	while ((r = message_peek(&oled->in, header, body)) == 0) {
		r = receive(oled, header->size, flags);
		if (r < 0 || (r == 0 && (flags & MSG_DONTWAIT)))
			return r;
	}
	if (r < 0)
		return lose_to_nonsense(oled);
	buffer_consume(&oled->in, header->size);
	return 1;
}

/* The first error is the cause; those after it follow from it. */
static void note_error(struct oled *oled, struct codec *body)
{
	struct reply_error reply = {0};

	if (oled->queued.code < 0)
		return;
	reply_error(body, &reply);
	oled->queued.code = reply.code > 0 && reply.code <= MAX_ERRNO ? -(int)reply.code : -EPROTO;
	oled->queued.error = reply.error;
}

static void set_aside(struct oled *oled, const struct header *header, struct codec *body)
{
	uint32_t id;

	if (header->kind == MESSAGE_ERROR) {
		note_error(oled, body);
	} else if (header->kind == MESSAGE_DONE && header->opcode == OP_WATCH) {
		oled->changed_events++;
	} else if (header->kind == MESSAGE_DONE && header->opcode == OP_COMMIT) {
		reply_u32(body, &id);
		list_for_each(struct oled_layer, layer, &oled->layers, link)
			layer->shown_events += layer->id == id;
	}
}

int connection_poll(struct oled *oled)
{
	struct header header;
	struct codec body;
	int r;

	if (oled->fd < 0)
		return lose(oled);
	while ((r = next_message(oled, MSG_DONTWAIT, &header, &body)) > 0)
		set_aside(oled, &header, &body);
	return r;
}

int connection_flush(struct oled *oled)
{
	struct buffer *out = &oled->out;

	while (buffer_size(out) > 0) {
		ssize_t n = send(oled->fd, buffer_head(out), buffer_size(out),
		                 MSG_NOSIGNAL | MSG_DONTWAIT);
		int cause = errno, r;

		if (n >= 0) {
			buffer_consume(out, (size_t)n);
			continue;
		}
		/* The daemon stops reading while its answers lie unread, so keep reading. */
		if (cause == EAGAIN)
			poll(&(struct pollfd){oled->fd, POLLIN | POLLOUT}, 1, -1);
		r = connection_poll(oled);
		if (r < 0)
			return r;
		if (cause != EAGAIN && cause != EINTR)
			return lose(oled);
	}
	return 0;
}

int connection_queue(struct oled *oled, struct request *request)
{
	struct codec codec;
	int r = request_check(request, &oled->error);

	if (r < 0)
		return error_set(&oled->error, r, "%s: %s", request_name(request->opcode),
		                 oled->error.message);
	if (oled->fd < 0)
		return error_set(&oled->error, -ENOTCONN, "not connected to oledd");
	if (buffer_size(&oled->out) >= FLUSH_SIZE) {
		r = connection_flush(oled);
		if (r < 0)
			return r;
	}
	codec = message_begin(&oled->out, MESSAGE_REQUEST, request->opcode, request->serial);
	request_codec(&codec, request);
	if (message_end(&codec) < 0)
		return error_set(&oled->error, -ENOMEM, "out of memory");
	return 0;
}

uint32_t connection_next_serial(struct oled *oled)
{
	if (++oled->last_serial == 0)
		oled->last_serial = 1;
	return oled->last_serial;
}

static int add_item(struct oled *oled, struct answer *answer, struct codec *body)
{
	struct codec list = codec_writer(&answer->items);
	uint8_t *item = codec_extend(&list, answer->item_size);

	if (!item)
		return error_set(&oled->error, -ENOMEM, "out of memory");
	memset(item, 0, answer->item_size);
	answer->codec(body, item);
	return 0;
}

static int await(struct oled *oled, uint32_t serial, struct answer *answer)
{
	bool list = answer && answer->item_size;
	struct header header;
	struct codec body;
	int r;

	while ((r = next_message(oled, 0, &header, &body)) > 0) {
		if (header.serial != serial) {
			set_aside(oled, &header, &body);
		} else if (header.kind == MESSAGE_ERROR) {
			note_error(oled, &body);
			break;
		} else if (header.kind == MESSAGE_DONE) {
			if (answer)
				answer->done = true;
			if (answer && answer->result)
				answer->codec(&body, answer->result);
			break;
		} else if (header.kind == MESSAGE_ITEM && list) {
			r = add_item(oled, answer, &body);
			if (r < 0)
				break;
		}
	}
	return r < 0 ? r : failure_take(oled, &oled->queued);
}

int connection_call(struct oled *oled, struct request *request, struct answer *answer)
{
	int r;

	request->serial = connection_next_serial(oled);
	r = connection_queue(oled, request);
	if (r == 0)
		r = connection_flush(oled);
	return r < 0 ? r : await(oled, request->serial, answer);
}
