#pragma once

#include "common/macros.h"

#define ERROR_MESSAGE_SIZE 512

/* The cause of a failure, worded for the user. The function's negative errno goes with it. */
struct error {
	char message[ERROR_MESSAGE_SIZE];
};

/* Control characters in the arguments are made inert. `error` may be NULL, and an argument may
 * be the old message. */
PRINTF_LIKE(2, 3) void error_format(struct error *error, const char *format, ...);

/* Words the error and yields `code`. A macro, so that static analysis sees the result. */
#define error_set(error, code, ...) (error_format(error, __VA_ARGS__), (code))
