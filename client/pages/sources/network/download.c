#include "pages/sources/network/download.h"

#include "common/backoff.h"
#include "common/clock.h"
#include "common/hash.h"
#include "pages/sources/loop.h"

#define PICTURE_MAX 8388608u
#define BACKOFF_MAX (300 * USEC_PER_SEC)

static int on_retry(sd_event_source *timer, uint64_t now, void *data)
{
	struct download *download = data;

	download->retry = sd_event_source_disable_unref(timer);
	download->changed(download->data);
	return 0;
}

static void on_done(void *data, struct http_result *result)
{
	struct download *download = data;

	download->request = NULL;
	if (result->failure || !result->size) {
		error_format(&download->error, "the request for the image %s",
		             result->failure ? result->failure : "was answered with nothing");
		backoff_next(&download->backoff, USEC_PER_SEC, BACKOFF_MAX);
		if (timer_add(download->event, &download->retry, on_retry, download) >= 0)
			timer_start(download->retry, MAX(download->backoff, result->retry_after));
	} else {
		download->contents = (struct value){VALUE_DATA, .serial = download->url,
		                                    .data = result->bytes, .size = result->size};
		download->error.message[0] = '\0';
		result->bytes = NULL;
	}
	download->changed(download->data);
}

struct value download_get(struct download *download, const char *url)
{
	if (hash_text(0, url) != download->url) {
		http_cancel(download->request);
		sd_event_source_disable_unref(download->retry);
		free((void *)download->contents.data);
		*download = (struct download){download->event, download->changed, download->data,
		                              .url = hash_text(0, url)};
	}
	if (url && !download->contents.type && !download->request && !download->retry)
		download->request = http_start(download->event,
		                               &(struct http_options){url, .size_max = PICTURE_MAX,
		                                                      .timeout = 3 * HTTP_TIMEOUT},
		                               on_done, download);
	return download->contents;
}
