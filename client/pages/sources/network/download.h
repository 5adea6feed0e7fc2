#pragma once

/* The contents of a picture's URL, fetched once for all who show it, and tried again after a
 * failure for as long as they are asked for. */

#include <sys/queue.h>

#include "pages/expression/value.h"
#include "pages/sources/network/http.h"

struct download {
	struct value contents;        /* missing until they have come */
	struct http_request *request; /* NULL unless it is at work */
	struct error error;           /* empty unless the last try failed */

	sd_event *event;
	void (*changed)(void *data);
	void *data;
	uint64_t url, backoff; /* a hash of the URL */
	sd_event_source *retry;
	int users;
	LIST_ENTRY(download) link;
};

/* Releases `last` and returns the download of `url`. Either may be NULL, as is the result when out
 * of memory. Call it again after `changed`, which must be the same for all users. */
struct download *download_get(struct download *last, const char *url, sd_event *event,
                              void (*changed)(void *data), void *data);
