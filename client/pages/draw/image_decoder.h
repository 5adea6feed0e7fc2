#pragma once

/* The pixels of an image widget. Decoding can take seconds and much memory, so a child process
 * does it, and the image libraries are never loaded into this one. */

#include <systemd/sd-event.h>

#include "image/image.h"
#include "pages/sources/network/download.h"

/* In memory that is shared with the child. */
struct decoded_image {
	size_t size; /* of all this */
	bool done;   /* or else there is an error */
	struct error error;
	int width, height;
	uint8_t rgba[];
};

/* It starts with the first four members set, and the rest zeroed. */
struct image_decoder {
	sd_event *event;
	void (*changed)(void *data); /* an image is ready, or its file was written */
	void *data;
	bool drops_old;               /* a picture goes as soon as another is asked for */
	struct decoded_image *result; /* NULL until there is one */
	uint64_t serial;              /* differs when the result does */
	pid_t child;                  /* 0 unless it is at work */

	struct decoded_image *pending;
	sd_event_source *child_end;
	uint64_t requested, shape;
	struct file_watch *watch;
	uint64_t watched; /* a hash of the path */
	bool rewritten;
	struct download *download; /* NULL unless it shows a URL */
};

static inline bool image_decoder_is_busy(const struct image_decoder *decoder)
{
	return decoder->child > 0 || (decoder->download && decoder->download->request);
}

/* Why there is no image, or NULL. */
const char *image_decoder_failure(const struct image_decoder *decoder);

void image_decoder_finish(struct image_decoder *decoder);

/* Starts to decode the value's data, or else the URL or the file `name`, which may be relative to
 * `folder`; unless that is what the decoder has already. */
void image_decoder_request(struct image_decoder *decoder, const char *folder, const char *name,
                           const struct value *value, const struct image_request *request);
