#pragma once

/* Small files of settings, read and written whole. */

#include <stdbool.h>
#include <stddef.h>

#include "common/error.h"

#define TEXT_FILE_MAX 65536

/* The bytes are followed by a NUL. */
struct text_file {
	size_t size;
	char bytes[TEXT_FILE_MAX];
};

int text_file_read(struct text_file *file, const char *path, struct error *error);

/* Whether the file can be read, and a line of it matches the extended regular expression. */
bool text_file_matches(const char *path, const char *pattern);

/* Puts `text` in the place of `length` bytes at `at`. Gives -EFBIG if there is no room. */
int text_file_splice(struct text_file *file, size_t at, size_t length, const char *text);

int text_file_add_line(struct text_file *file, const char *line, const char *line_end);

/* A kill or a power cut leaves either the old content or the new. An old file keeps its mode and
 * owner, and a link its target; a new one is readable by all, whatever the umask. */
int text_file_write(const struct text_file *file, const char *path, struct error *error);

/* Copies the file to the first of PATH.bak, PATH.bak2... that is free, and says so. */
int text_file_back_up(const char *path, struct error *error);
