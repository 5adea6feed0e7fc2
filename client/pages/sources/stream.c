#include "pages/sources/stream.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"

static void deliver_last_line(struct stream *stream, struct text_source *lines)
{
	char *end = memrchr(stream->bytes, '\n', stream->size), *start;

	if (!end)
		return;
	start = memrchr(stream->bytes, '\n', end - stream->bytes);
	start = start ? start + 1 : stream->bytes;
	text_source_receive(lines, start, end - start);
	stream->size -= end + 1 - stream->bytes;
	memmove(stream->bytes, end + 1, stream->size);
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
		deliver_last_line(stream, lines);
	if (stream->size > STREAM_SIZE_MAX)
		return error_set(error, -E2BIG, "gives more than %u KB%s", STREAM_SIZE_MAX / 1024,
		                 lines ? " in one line" : "");
	return 1;
}

void stream_flush(struct stream *stream, struct text_source *lines)
{
	if (stream->size > 0)
		text_source_receive(lines, stream->bytes, stream->size);
	stream->size = 0;
}

void stream_clear(struct stream *stream)
{
	free(stream->bytes);
	*stream = (struct stream){0};
}
