#pragma once

/* One HTTP request on the event loop. libcurl is loaded for the first. */

#include <stdbool.h>
#include <systemd/sd-event.h>

#include "common/error.h"

#define HTTP_TIMEOUT (10 * USEC_PER_SEC)

struct http_request;

struct http_options {
	const char *url;
	const char *headers; /* a line each, or NULL */
	const char *body;    /* makes it a POST */
	size_t size_max;     /* of the answer, once it is unpacked */
	uint64_t timeout;    /* for all of it */
};

struct http_result {
	/* NULL after a success. It names no part of the request, which may hold a token. */
	const char *failure;
	char *bytes; /* `done` may take them over, and leave NULL */
	size_t size;
	uint64_t retry_after; /* the least wait that the server asks for, or 0 */
};

bool http_is_url(const char *text);

/* `done` is called once, from the loop, and the request is then gone. NULL when out of memory. */
struct http_request *http_start(sd_event *event, const struct http_options *options,
                                void (*done)(void *data, struct http_result *result), void *data);

/* `done` is not called. NULL is harmless. */
void http_cancel(struct http_request *request);
