#include "oledctl/input/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "image/loader.h"

bool file_is_standard(const char *path)
{
	return strcmp(path, "-") == 0;
}

const char *file_input_name(const char *path)
{
	return file_is_standard(path) ? "<stdin>" : path;
}

int file_open_input(const char *path, struct error *error)
{
	int fd = file_is_standard(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
	struct stat status;

	if (fd < 0)
		return error_set(error, -EIO, "cannot open %.300s: %m", file_input_name(path));
	if (fstat(fd, &status) == 0 && S_ISDIR(status.st_mode)) {
		close(fd);
		return error_set(error, -EISDIR, "%.300s is a directory", file_input_name(path));
	}
	return fd;
}

int image_file_read(const char *path, const struct image_request *request, struct image *image,
                    struct error *error)
{
	const struct image_module *module = image_module_load(error);
	FILE *file;
	int fd, r;

	if (!module)
		return -ENOENT;
	fd = file_open_input(path, error);
	if (fd < 0)
		return fd;
	file = fdopen(fd, "rb");
	if (!file) {
		close(fd);
		return error_set(error, -ENOMEM, "out of memory");
	}
	r = module->decode(file, request, image, error);
	fclose(file);
	if (r < 0)
		return error_set(error, r, "%.200s: %s", file_input_name(path), error->message);
	return 0;
}

int file_check_output(const char *path, struct error *error)
{
	if (file_is_standard(path) && isatty(STDOUT_FILENO))
		return error_set(error, -EINVAL, "standard output is a terminal: name a file");
	return 0;
}

int file_write(const char *path, const void *data, size_t size, struct error *error)
{
	FILE *file = file_is_standard(path) ? stdout : fopen(path, "wbe");
	bool written = file && fwrite(data, 1, size, file) == size;

	if (file && (file == stdout ? fflush(file) : fclose(file)) != 0)
		written = false;
	if (written)
		return 0;
	return error_set(error, -EIO, "cannot write %.300s: %m",
	                 file_is_standard(path) ? "to standard output" : path);
}
