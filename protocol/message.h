#pragma once

/* Whole messages. The kind and opcode in the header choose the fields, and the struct that holds
 * them: a struct request, reply_error or event, or the record that message.c lists for an answer.
 */

#include "common/error.h"
#include "protocol/codec.h"

struct reply_error {
	uint32_t code; /* a positive errno */
	uint32_t layer;
	struct error error;
};

struct reply_screenshot {
	int32_t width, height; /* of the whole picture */
	struct bytes rgb;      /* all its rows, or the next strip of them */
};

/* Any event. The table in message.c says which fields each type carries. */
struct event {
	uint16_t type; /* enum oled_event_type */
	uint32_t layer;
	int32_t width, height;
	uint32_t key, action;
};

/* Whether that version of the protocol has this type of event. */
bool event_is_known(uint16_t type, uint32_t version);

/* That of its request or event; NULL for an unknown one. */
const char *message_name(struct header header);

/* The list is empty for an unknown message. */
const struct field *const *message_fields(struct header header);

/* Fills in the size itself. `body` may be NULL for none. Bytes whose pointer is NULL are left for
 * the caller to fill, at the message's end. Gives -ENOMEM with nothing written. */
int message_write(struct buffer *out, struct header header, void *body);

/* Fields that an older version does not send read as zero, and set `reader->failed`. */
void message_read(struct codec *reader, struct header header, void *body);

/* Returns 1 with the message at the head of `in`, 0 if it is not all there, or -EMSGSIZE. The size
 * in `header` is as much as is known to be needed. */
int message_peek(const struct buffer *in, struct header *header, struct codec *body);
