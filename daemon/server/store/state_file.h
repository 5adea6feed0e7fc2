#pragma once

/* Whole files in the state folder. Every call may block. */

#include "protocol/buffer.h"

/* Fills an empty buffer. -EFBIG if the file has more than `most` bytes. */
int state_file_read(int dir, const char *name, size_t most, struct buffer *content);

/* Writes `temporary` and renames it, so that a failure leaves the old file. */
int state_file_replace(int dir, const char *name, const char *temporary, struct buffer *content);

/* A file that is not there is no failure. */
int state_file_remove(int dir, const char *name);
