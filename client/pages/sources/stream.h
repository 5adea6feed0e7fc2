#pragma once

/* Collects what comes through a pipe, whole or line by line. */

#include "pages/sources/text_source.h"

#define STREAM_SIZE_MAX 262144u  /* bytes in a file, a command's output or one line of it */
#define STREAM_RATE_MAX 1048576u /* bytes a second */

struct stream {
	char *bytes; /* not yet delivered */
	size_t size;
	uint64_t value_at;  /* when the last line that was not empty came */
	bool value_in_line; /* a CR has ended one since the last LF */
	uint64_t second_start;
	size_t in_second;
};

/* Reads once. With `lines`, the last line that is complete goes there and all are dropped.
 * Returns 1, 0 at the end, -EAGAIN, or another error for more than the limits allow. */
int stream_read(struct stream *stream, int fd, struct text_source *lines, struct error *error);

/* Delivers a last line that has no line end. */
void stream_flush(struct stream *stream, struct text_source *lines);
void stream_clear(struct stream *stream);
