#pragma once

/* The contents of a picture's URL, fetched once, and tried again after a failure for as long as
 * they are asked for. */

#include "pages/expression/value.h"
#include "pages/sources/network/http.h"

/* It starts with the first three members set, and the rest zeroed. */
struct download {
	sd_event *event;
	void (*changed)(void *data); /* it is time to call download_get() */
	void *data;
	struct http_request *request; /* NULL unless it is at work */
	struct error error;           /* empty unless the last try failed */

	struct value contents;
	uint64_t url, backoff; /* a hash of the URL */
	sd_event_source *retry;
};

/* Missing until they have come. Another URL, or NULL, drops those of the last at once. */
struct value download_get(struct download *download, const char *url);
