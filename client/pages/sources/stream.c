#include "pages/sources/stream.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"

#define SAME_MESSAGE_USEC (50 * USEC_PER_MSEC)

static bool is_blank(const char *start, const char *end)
{
	while (start < end && (*start == ' ' || *start == '\t'))
		start++;
	return start == end;
}

/* A line ends with LF or CR. An empty line clears the value, as programs such as playerctl mean it
 * to, but not right behind a value: a message that ends in a newline leaves one there. */
static void deliver_last_line(struct stream *stream, struct text_source *lines, uint64_t now)
{
	const char *start = stream->bytes, *end = start + stream->size, *value = NULL;
	size_t size = 0;

	for (const char *at = start; at < end; at++) {
		if (*at != '\n' && *at != '\r')
			continue;
		if (!is_blank(start, at)) {
			value = start;
			size = at - start;
			stream->value_at = now;
			stream->value_in_line = true;
		} else if (*at == '\n' && !stream->value_in_line &&
		           now - stream->value_at > SAME_MESSAGE_USEC) {
			value = start;
		}
		stream->value_in_line &= *at != '\n';
		start = at + 1;
	}
	if (value)
		text_source_receive(lines, value, size);
	stream->size = end - start;
	memmove(stream->bytes, start, stream->size);
}

int stream_read(struct stream *stream, int fd, struct text_source *lines, struct error *error)
{
	char chunk[65536], *grown; /* all that a pipe holds */
	ssize_t got = read(fd, chunk, sizeof(chunk));
	uint64_t now = clock_now();

	if (got < 0) {
		int r = -errno;

		return error_set(error, r, "cannot be read: %s", strerror(-r));
	}
	if (got == 0)
		return 0;
	if (now - stream->second_start >= USEC_PER_SEC) {
		stream->second_start = now;
		stream->in_second = 0;
	}
	stream->in_second += got;
	if (stream->in_second > STREAM_RATE_MAX)
		return error_set(error, -E2BIG, "gives more than %u KB a second",
		                 STREAM_RATE_MAX / 1024);

	grown = realloc(stream->bytes, stream->size + got);
	if (!grown)
		return error_set(error, -ENOMEM, "gives more than there is memory for");
	memcpy(grown + stream->size, chunk, got);
	stream->bytes = grown;
	stream->size += got;
	if (lines)
		deliver_last_line(stream, lines, now);
	if (stream->size > STREAM_SIZE_MAX)
		return error_set(error, -E2BIG, "gives more than %u KB%s", STREAM_SIZE_MAX / 1024,
		                 lines ? " in one line" : "");
	return 1;
}

void stream_flush(struct stream *stream, struct text_source *lines)
{
	if (stream->size > 0 && !is_blank(stream->bytes, stream->bytes + stream->size))
		text_source_receive(lines, stream->bytes, stream->size);
	stream->size = 0;
}

void stream_clear(struct stream *stream)
{
	free(stream->bytes);
	*stream = (struct stream){0};
}
