#include "pages/sources/network/download.h"

#include "common/backoff.h"
#include "common/clock.h"
#include "common/hash.h"
#include "pages/sources/loop.h"

#define PICTURE_MAX 8388608u
#define BACKOFF_MAX (300 * USEC_PER_SEC)

static LIST_HEAD(, download) downloads;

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

static void release(struct download *download)
{
	if (!download || --download->users)
		return;
	LIST_REMOVE(download, link);
	http_cancel(download->request);
	sd_event_source_disable_unref(download->retry);
	free((void *)download->contents.data);
	free(download);
}

struct download *download_get(struct download *last, const char *url, sd_event *event,
                              void (*changed)(void *data), void *data)
{
	struct download *download = url ? LIST_FIRST(&downloads) : NULL;
	uint64_t hash = hash_text(0, url);

	while (download && download->url != hash)
		download = LIST_NEXT(download, link);
	if (url && !download && (download = malloc(sizeof(*download)))) {
		*download = (struct download){.event = event, changed, data, hash};
		LIST_INSERT_HEAD(&downloads, download, link);
	}
	if (download)
		download->users++;
	release(last);
	if (download && !download->contents.type && !download->request && !download->retry)
		download->request = http_start(event,
		                               &(struct http_options){url, .size_max = PICTURE_MAX,
		                                                      .timeout = 3 * HTTP_TIMEOUT},
		                               on_done, download);
	return download;
}
