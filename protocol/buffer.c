#include "protocol/buffer.h"

#include <string.h>

#include "common/macros.h"

#define MIN_CAPACITY 1024

bool buffer_reserve(struct buffer *buffer, size_t count)
{
	size_t size = buffer_size(buffer), capacity;
	uint8_t *data;

	if (buffer->data && buffer->capacity - buffer->end >= count)
		return true;
	if (buffer->data && buffer->start > 0) {
		memmove(buffer->data, buffer_head(buffer), size);
		buffer->start = 0;
		buffer->end = size;
		if (buffer->capacity - size >= count)
			return true;
	}
	capacity = size + MAX(count, MAX(size / 2, MIN_CAPACITY));
	data = realloc(buffer->data, capacity);
	if (!data)
		return false;
	buffer->data = data;
	buffer->capacity = capacity;
	return true;
}

void buffer_consume(struct buffer *buffer, size_t count)
{
	buffer->start += count;
	if (buffer->start == buffer->end)
		buffer->start = buffer->end = 0;
}

void buffer_finish(struct buffer *buffer)
{
	free(buffer->data);
	*buffer = (struct buffer){0};
}
