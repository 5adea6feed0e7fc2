#pragma once

/* What the declared kinds share: they receive bytes, which become a value and may go stale. */

#include "common/log.h"
#include "pages/sources/source.h"

struct text_source {
	struct source source;
	char *text; /* as it came, or NULL */
	struct value value;
	struct arena arena;
	sd_event_source *expiry, *keep_end;
	uint64_t received_at; /* the last good value; 0 before the first */
	bool failed;
	struct log_once failure, bad_json;
	bool received; /* set with each value */
};

int text_source_init(struct text_source *source);
void text_source_finish(struct text_source *source);
struct value text_source_get(const struct source *base, const char *path);

void text_source_receive(struct text_source *source, const char *bytes, size_t size);

/* For the network, where anything but UTF-8 is a failure. */
void text_source_receive_utf8(struct text_source *source, const char *bytes, size_t size);

/* Both make the value missing, a failure only after `keep`. A cause is logged once, until it
 * changes or `failure` is reset; NULL is for one that has been logged. */
void text_source_clear(struct text_source *source);
void text_source_fail(struct text_source *source, const char *subject, const char *cause);
