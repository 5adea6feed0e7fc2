#pragma once

#include "image/image.h"

/* Wherever a command takes a file, "-" is standard input or output. */
bool file_is_standard(const char *path);

/* For messages. */
const char *file_input_name(const char *path);

/* Returns a descriptor for the caller to close. */
int file_open_input(const char *path, struct error *error);

int image_file_read(const char *path, const struct image_request *request, struct image *image,
                    struct error *error);

/* Refuses to send binary data to a terminal. */
int file_check_output(const char *path, struct error *error);

/* Takes the whole content at once, so that a command that fails leaves the old file alone. */
int file_write(const char *path, const void *data, size_t size, struct error *error);
