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
	const uint8_t *in;
	size_t left;
	bool failed;
};

struct bytes {
	const uint8_t *data;
	uint32_t size;
};

enum field_type {
	FIELD_I32,
	FIELD_U32,
	FIELD_U64,
	FIELD_BITS,   /* a u32; in a request, `max` has the known bits */
	FIELD_STRING, /* a pointer, which reading points into the message */
	FIELD_CHARS,  /* a string in an array of `max` bytes */
	FIELD_BYTES,  /* a struct bytes */
};

/* One field of a message, and the member of a struct that holds it. Writing, reading, checking and
 * tracing all follow lists of these, which end with NULL. */
struct field {
	const char *name;
	enum field_type type;
	size_t offset;
	int64_t min, max; /* of the value, or of the length */
};

static inline struct codec codec_reader(const void *data, size_t size)
{
	return (struct codec){.in = data, .left = size};
}

static inline struct codec codec_writer(struct buffer *out)
{
	return (struct codec){.out = out};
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
