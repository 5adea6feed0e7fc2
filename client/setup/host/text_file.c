#include "setup/host/text_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <regex.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/utf8.h"

int text_file_read(struct text_file *file, const char *path, struct error *error)
{
	FILE *stream = fopen(path, "re");
	int r = stream ? 0 : -errno;

	file->size = 0;
	if (stream) {
		file->size = fread(file->bytes, 1, TEXT_FILE_MAX - 1, stream);
		r = ferror(stream) ? -errno : feof(stream) ? 0 : -EFBIG;
		fclose(stream);
	}
	file->bytes[file->size] = '\0';
	return r < 0 ? error_set(error, r, "cannot read %.300s: %s", path, strerror(-r)) : 0;
}

int text_file_splice(struct text_file *file, size_t at, size_t length, const char *text)
{
	size_t added = strlen(text);

	if (file->size - length + added >= TEXT_FILE_MAX)
		return -EFBIG;
	memmove(file->bytes + at + added, file->bytes + at + length, file->size - at - length);
	for (size_t i = 0; i < added; i++)
		file->bytes[at + i] = text[i];
	file->size = file->size - length + added;
	file->bytes[file->size] = '\0';
	return 0;
}

int text_file_add_line(struct text_file *file, const char *line, const char *line_end)
{
	int r = text_file_splice(file, file->size, 0, line);

	return r < 0 ? r : text_file_splice(file, file->size, 0, line_end);
}

static int fill(int fd, const struct text_file *file, const char *target)
{
	struct stat old;
	bool existed = stat(target, &old) == 0;

	/* A boot partition is FAT, which has neither owners nor modes. */
	if (!existed || fchown(fd, old.st_uid, old.st_gid) == 0)
		fchmod(fd, existed ? old.st_mode & 0777 : 0644);
	else
		fchmod(fd, 0644);
	for (size_t done = 0; done < file->size;) {
		ssize_t count = write(fd, file->bytes + done, file->size - done);

		if (count < 0)
			return -errno;
		done += (size_t)count;
	}
	return fsync(fd) < 0 ? -errno : 0;
}

static int replace(const struct text_file *file, const char *target)
{
	char temporary[PATH_MAX + sizeof(".XXXXXX")];
	int fd, r;

	snprintf(temporary, sizeof(temporary), "%s.XXXXXX", target);
	fd = mkostemp(temporary, O_CLOEXEC);
	if (fd < 0)
		return -errno;
	r = fill(fd, file, target);
	if (r == 0 && rename(temporary, target) < 0)
		r = -errno;
	if (r < 0)
		unlink(temporary);
	else
		fsync(fd); /* FAT keeps the name with the file */
	close(fd);
	return r;
}

int text_file_write(const struct text_file *file, const char *path, struct error *error)
{
	char target[PATH_MAX];
	sigset_t all, before;
	int r;

	/* Or Ctrl-C would leave the temporary file behind. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	r = replace(file, realpath(path, target) ? target : path);
	sigprocmask(SIG_SETMASK, &before, NULL);
	return r < 0 ? error_set(error, r, "cannot write %.300s: %s", path, strerror(-r)) : 0;
}

int text_file_back_up(const char *path, struct error *error)
{
	char copy[PATH_MAX], shown[PATH_MAX];
	struct text_file old;
	int r = text_file_read(&old, path, error);

	snprintf(copy, sizeof(copy), "%s.bak", path);
	for (int number = 2; access(copy, F_OK) == 0; number++)
		snprintf(copy, sizeof(copy), "%s.bak%d", path, number);
	if (r == 0)
		r = text_file_write(&old, copy, error);
	utf8_copy_inert(shown, sizeof(shown), copy);
	if (r == 0)
		printf("The old file is kept as %s.\n", shown);
	return r;
}

bool text_file_matches(const char *path, const char *pattern)
{
	struct text_file file;
	regex_t regex;
	bool found;

	if (text_file_read(&file, path, NULL) < 0 ||
	    regcomp(&regex, pattern, REG_EXTENDED | REG_NEWLINE | REG_NOSUB) != 0)
		return false;
	found = regexec(&regex, file.bytes, 0, NULL, 0) == 0;
	regfree(&regex);
	return found;
}
