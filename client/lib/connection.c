/* Requests out, answers in. */

#include "client/lib/connection.h"

#include <errno.h>
#include <poll.h>
#include <string.h>

#include "client/lib/events.h"
#include "client/lib/socket.h"
#include "client/lib/trace.h"
#include "client/lib/wait.h"

#define MAX_ERRNO 4095

/* The first error is the cause; those after it follow from it. */
static void keep_first_error(struct failure *failure, const struct header *header,
                             struct codec *body)
{
	struct reply_error reply = {0};

	if (failure->code < 0)
		return;
	message_read(body, *header, &reply);
	failure->code = reply.code > 0 && reply.code <= MAX_ERRNO ? -(int)reply.code : -EPROTO;
	failure->error = reply.error;
}

/* A message that no call waits for. */
static void take_unawaited(struct oled *oled, const struct header *header, struct codec *body)
{
	struct event event = {0};

	if (header->serial && header->serial == oled->cancelled_serial)
		return;
	if (header->kind == MESSAGE_ERROR) {
		keep_first_error(&oled->queued_failure, header, body);
	} else if (header->kind == MESSAGE_DONE && header->opcode == OP_WATCH) {
		event.type = OLED_EVENT_CHANGED;
	} else if (header->kind == MESSAGE_DONE && header->opcode == OP_COMMIT) {
		event.type = OLED_EVENT_SHOWN;
		message_read(body, *header, &event.layer);
	} else if (header->kind == MESSAGE_EVENT && event_is_known(header->opcode, oled->version)) {
		event.type = header->opcode;
		message_read(body, *header, &event);
	}
	if (event.type)
		events_add(oled, &event);
}

static void take_strip(struct answer *answer, struct codec body)
{
	struct reply_screenshot *strip = answer->result;
	struct codec writer = codec_writer(&answer->items);
	uint8_t *room;

	message_read(&body, answer->expected, strip);
	room = codec_extend(&writer, strip->rgb.size);
	if (!room)
		answer->failure.code = error_set(&answer->failure.error, -ENOMEM, "out of memory");
	else if (strip->rgb.size > 0)
		memcpy(room, strip->rgb.data, strip->rgb.size);
}

/* An item is decoded at once. The result is only copied, since it may point into its bytes and
 * the input queue moves on. */
static void take_answer(struct answer *answer, const struct header *header, struct codec *body)
{
	bool done = header->kind == MESSAGE_DONE;
	size_t size = done ? (answer->result ? body->left : 0) : answer->item_size;
	struct codec writer = codec_writer(done ? &answer->body : &answer->items);
	uint8_t *room;

	answer->done |= done;
	answer->arrived |= done || header->kind == MESSAGE_ERROR;
	if (header->kind == MESSAGE_ERROR)
		keep_first_error(&answer->failure, header, body);
	else if (answer->strips)
		take_strip(answer, *body);
	if (answer->strips || size == 0 || (!done && header->kind != MESSAGE_ITEM))
		return;
	room = codec_extend(&writer, size);
	if (!room) {
		answer->failure.code = error_set(&answer->failure.error, -ENOMEM, "out of memory");
	} else if (done) {
		memcpy(room, body->in, size);
	} else {
		memset(room, 0, size);
		message_read(body, answer->expected, room);
	}
}

static void take_message(struct oled *oled, const struct header *header, struct codec *body)
{
	struct answer *answer = oled->awaited;

	if (oled->trace)
		trace_message(*header, *body);
	while (answer && answer->expected.serial != header->serial)
		answer = answer->outer;
	if (answer)
		take_answer(answer, header, body);
	else
		take_unawaited(oled, header, body);
}

/* Takes in what has arrived, up to the end of `wanted` if that is not NULL. */
static int take_messages(struct oled *oled, const struct answer *wanted)
{
	struct header header;
	struct codec body;

	if (oled->fd < 0)
		return socket_fail(oled);
	while (!wanted || !wanted->arrived) {
		int r = message_peek(&oled->in, &header, &body);

		if (r < 0) {
			socket_close(oled);
			return error_set(&oled->error, -EPROTO, "what answers at %s is not oledd",
			                 oled->path);
		}
		if (r > 0) {
			take_message(oled, &header, &body);
			buffer_consume(&oled->in, header.size);
		} else if ((r = socket_receive(oled, header.size)) <= 0) {
			return r;
		}
	}
	return 0;
}

int connection_poll(struct oled *oled)
{
	return take_messages(oled, NULL);
}

int connection_flush(struct oled *oled)
{
	struct daemon_wait wait = DAEMON_WAIT_INIT;
	int r = 0;

	while (r == 0 && buffer_size(&oled->out) > 0) {
		int sent = socket_send(oled);

		if (sent == 0)
			r = daemon_wait_step(oled, &wait, POLLIN | POLLOUT);
		/* The daemon stops reading while its answers lie unread, so keep reading. */
		if (sent <= 0 && r == 0)
			r = connection_poll(oled);
		if (sent < 0 && r == 0)
			r = socket_fail(oled);
	}
	daemon_wait_finish(&wait);
	return r;
}

int connection_queue(struct oled *oled, struct request *request)
{
	int r = request_check(request, &oled->error);

	if (r < 0)
		return error_set(&oled->error, r, "%s: %s", request_name(request->opcode),
		                 oled->error.message);
	if (oled->fd < 0)
		return error_set(&oled->error, -ENOTCONN, "not connected to oledd");
	r = request_check_version(request, oled->version, &oled->error);
	if (r == 0 && buffer_size(&oled->out) >= CONNECTION_FLUSH_SIZE)
		r = connection_flush(oled);
	return r < 0 ? r : socket_queue(oled, request);
}

static int await(struct oled *oled, const struct answer *answer)
{
	struct daemon_wait wait = DAEMON_WAIT_INIT;
	int r = connection_flush(oled);

	while (r == 0 && !answer->arrived) {
		r = daemon_wait_step(oled, &wait, POLLIN);
		if (r == 0)
			r = take_messages(oled, answer);
	}
	daemon_wait_finish(&wait);
	return r;
}

int connection_call(struct oled *oled, struct request *request, struct answer *answer)
{
	struct answer empty = {0};
	struct codec body;
	int r;

	if (!answer)
		answer = &empty;
	request->serial = next_number(&oled->last_serial);
	answer->expected = (struct header){0, request->opcode, MESSAGE_DONE, request->serial};
	r = connection_queue(oled, request);
	if (r < 0)
		return r;
	answer->outer = oled->awaited;
	oled->awaited = answer;
	r = await(oled, answer);
	oled->awaited = answer->outer;

	buffer_finish(&oled->last_answer);
	oled->last_answer = answer->body;
	if (r == -EINTR)
		oled->cancelled_serial = request->serial;
	if (r < 0)
		return r;
	body = codec_reader(answer->body.data, buffer_size(&answer->body));
	if (body.left > 0)
		message_read(&body, answer->expected, answer->result);
	return failure_take(oled, &oled->queued_failure) ?: failure_take(oled, &answer->failure);
}
