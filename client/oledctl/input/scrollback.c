#include "oledctl/input/scrollback.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "common/line_reader.h"
#include "common/utf8.h"

#define MAX_PART 4096
#define REDRAW_WAIT_US 10000

static void add_part(struct scrollback *scrollback, const char *part)
{
	char text[(MAX_PART + UTF8_MAX_BYTES) * UTF8_LEGACY_GROWTH];

	utf8_copy_legacy(text, sizeof(text), part);
	pthread_mutex_lock(&scrollback->lock);
	terminal_write(&scrollback->terminal, text);
	scrollback->unseen = true;
	scrollback->within_line = !strchr(text, '\n');
	pthread_cond_signal(&scrollback->changed);
	pthread_mutex_unlock(&scrollback->lock);
}

static void *read_lines(void *data)
{
	struct scrollback *scrollback = data;
	struct line_reader *reader = line_reader_create(scrollback->fd, MAX_PART);
	struct error error = {0};
	char *part;

	if (!reader)
		error_format(&error, "out of memory");
	while (reader && line_reader_next_part(reader, &part, &error) > 0)
		add_part(scrollback, part);
	line_reader_destroy(reader);

	pthread_mutex_lock(&scrollback->lock);
	scrollback->ended = true;
	scrollback->error = error;
	pthread_cond_signal(&scrollback->changed);
	pthread_mutex_unlock(&scrollback->lock);
	return NULL;
}

/* A file with no LF has its lines end in CR. In a pipe, the same bytes are a progress line. */
static bool is_file_without_lf(int fd)
{
	char start[4 * MAX_PART];
	ssize_t size = pread(fd, start, sizeof(start), 0);

	return size > 0 && start[0] != '\r' && !memchr(start, '\n', size);
}

int scrollback_start(struct scrollback *scrollback, int fd, struct error *error)
{
	pthread_t thread;
	int r;

	pthread_mutex_init(&scrollback->lock, NULL);
	pthread_cond_init(&scrollback->changed, NULL);
	scrollback->fd = fd;
	scrollback->terminal.cr_ends_line = is_file_without_lf(fd);
	r = pthread_create(&thread, NULL, read_lines, scrollback);
	if (r)
		return error_set(error, -r, "cannot start a thread: %s", strerror(r));
	pthread_detach(thread);
	return 0;
}

int scrollback_wait(struct scrollback *scrollback, char (*lines)[TERMINAL_LINE_SIZE], int *count,
                    struct error *error)
{
	int r;

	pthread_mutex_lock(&scrollback->lock);
	while (!scrollback->unseen && !scrollback->ended)
		pthread_cond_wait(&scrollback->changed, &scrollback->lock);
	/* Programs erase a line and write it again in two steps, which would flicker. */
	if (scrollback->within_line && !scrollback->ended) {
		pthread_mutex_unlock(&scrollback->lock);
		usleep(REDRAW_WAIT_US);
		pthread_mutex_lock(&scrollback->lock);
	}
	r = scrollback->unseen;
	scrollback->unseen = false;
	*count = terminal_read(&scrollback->terminal, lines, *count);
	if (!r && scrollback->error.message[0])
		r = error_set(error, -EIO, "standard input: %s", scrollback->error.message);
	pthread_mutex_unlock(&scrollback->lock);
	return r;
}
