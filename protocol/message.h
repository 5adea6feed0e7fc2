#pragma once

/* Whole messages. The kind and opcode in the header choose the fields, and the struct that holds
 * them: a struct request, reply_error or event, or the record that message.c lists for an answer.
 */

#include "protocol/codec.h"
#include "protocol/event.h"
#include "protocol/field.h"
#include "protocol/reply.h"

/* That of its request or event; NULL for an unknown one. */
const char *message_name(struct header header);

/* The list is empty for an unknown message. */
const struct field *const *message_fields(struct header header);

/* Fills in the size itself. `body` may be NULL for none. Bytes whose pointer is NULL are left for
 * the caller to fill, at the message's end. Gives -ENOMEM with nothing written. */
int message_write(struct buffer *out, struct header header, void *body);

/* Fields that an older version does not send read as zero, and set `reader->failed`. */
void message_read(struct codec *reader, struct header header, void *body);
