#include "server/store/state_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static int read_all(int fd, size_t most, struct buffer *content)
{
	struct stat st;

	if (fstat(fd, &st) < 0)
		return -errno;
	if ((uint64_t)st.st_size > most)
		return -EFBIG;
	if (!buffer_reserve(content, (size_t)st.st_size + 1))
		return -ENOMEM;
	while (content->end < (size_t)st.st_size) {
		ssize_t n =
			read(fd, content->data + content->end, (size_t)st.st_size - content->end);

		if (n <= 0)
			return n < 0 ? -errno : 0;
		content->end += (size_t)n;
	}
	return 0;
}

int state_file_read(int dir, const char *name, size_t most, struct buffer *content)
{
	int fd = openat(dir, name, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK), r;

	if (fd < 0)
		return -errno;
	r = read_all(fd, most, content);
	close(fd);
	return r;
}

/* No fsync: the folder is meant to be in RAM, and a torn file elsewhere is noticed when read. */
int state_file_replace(int dir, const char *name, const char *temporary, struct buffer *content)
{
	int fd =
		openat(dir, temporary, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0600);
	int r = 0;

	if (fd < 0)
		return -errno;
	while (r == 0 && buffer_size(content) > 0) {
		ssize_t n = write(fd, buffer_head(content), buffer_size(content));

		if (n < 0)
			r = -errno;
		else
			buffer_consume(content, (size_t)n);
	}
	if (close(fd) < 0 && r == 0)
		r = -errno;
	if (r == 0 && renameat(dir, temporary, dir, name) < 0)
		r = -errno;
	if (r < 0)
		unlinkat(dir, temporary, 0);
	return r;
}

int state_file_remove(int dir, const char *name)
{
	return unlinkat(dir, name, 0) < 0 && errno != ENOENT ? -errno : 0;
}
