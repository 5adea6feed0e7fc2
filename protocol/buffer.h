#pragma once

/* A queue of bytes that grows at its end. Starts zeroed. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct buffer {
	uint8_t *data;
	size_t start, end, capacity;
};

static inline size_t buffer_size(const struct buffer *buffer)
{
	return buffer->end - buffer->start;
}

static inline uint8_t *buffer_head(const struct buffer *buffer)
{
	return buffer->data + buffer->start;
}

/* Makes room for `count` bytes at `end`, which may move the content. */
bool buffer_reserve(struct buffer *buffer, size_t count);

/* The bytes stay readable until the next buffer_reserve(). */
void buffer_consume(struct buffer *buffer, size_t count);

void buffer_finish(struct buffer *buffer);
