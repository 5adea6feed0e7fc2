#pragma once

/* Little-endian values to and from bytes. One function describes a message for both directions:
 * each call writes the value that it points at, or reads into it. A failure is sticky, and a
 * failed read gives zero. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "protocol/buffer.h"
#include "protocol/protocol.h"
#include "protocol/types.h"

struct codec {
	struct buffer *out; /* NULL when reading */
	size_t message_at;
	const uint8_t *in;
	size_t left;
	bool failed;
};

struct bytes {
	const uint8_t *data;
	uint32_t size;
};

static inline struct codec codec_reader(const void *data, size_t size)
{
	return (struct codec){.in = data, .left = size};
}

static inline struct codec codec_writer(struct buffer *out)
{
	return (struct codec){.out = out, .message_at = buffer_size(out)};
}

void codec_u32(struct codec *codec, uint32_t *value);
void codec_i32(struct codec *codec, int32_t *value);
void codec_u64(struct codec *codec, uint64_t *value);
void codec_rect(struct codec *codec, struct oled_rect *rect);

/* What these two read points into the message. NULL is written as an empty string, and
 * bytes whose pointer is NULL are left for the caller to fill. */
void codec_bytes(struct codec *codec, struct bytes *bytes);
void codec_string(struct codec *codec, const char **string);

/* A string held in an array. It is made inert as it is read. */
void codec_chars(struct codec *codec, char *chars, size_t size);

/* Adds `count` bytes for the caller to fill; NULL on failure. */
uint8_t *codec_extend(struct codec *codec, size_t count);

struct codec message_begin(struct buffer *out, enum message_kind kind, uint16_t opcode,
                           uint32_t serial);

/* Fills in the size. If writing failed, it takes the message back and gives -ENOMEM. */
int message_end(struct codec *codec);

/* Returns 1 with the message at the head of `in`, 0 if it is not all there, or -EMSGSIZE. The size
 * in `header` is as much as is known to be needed. */
int message_peek(const struct buffer *in, struct header *header, struct codec *body);
