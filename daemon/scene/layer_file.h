#pragma once

/* A kept layer as bytes; docs/formats.md has the format. Every released version must stay
 * readable. */

#include <stddef.h>
#include <stdint.h>

#include "protocol/buffer.h"
#include "scene/scene.h"

#define LAYER_FILE_VERSION 1
#define LAYER_FILE_MAX_SIZE QUOTA_MAX_BYTES

/* A moment, and which boot's monotonic clock it is on. */
struct boot_time {
	uint64_t boot[2];
	uint64_t now;
};

/* A layer at one moment, cheap to take: the pixels are copied, and the scrolling texts' masks,
 * which can be far larger, are shared. */
struct layer_snapshot {
	struct buffer head; /* the start of the file */
	int scroller_count;
	struct {
		struct scroller *shared;
		struct scroller_spec spec;
		uint64_t elapsed;
	} scrollers[OLED_MAX_SCROLLERS];
};

/* What makes a kept layer the same one to its user. */
struct layer_identity {
	uid_t uid;
	char name[OLED_MAX_NAME + 1];
};

/* Needs layer_snapshot_finish() even if it fails. */
int layer_snapshot_init(struct layer_snapshot *snapshot, const struct layer *layer,
                        struct boot_time time);
void layer_snapshot_finish(struct layer_snapshot *snapshot);

/* Makes `head` the whole file. Any thread may call it, once. */
int layer_snapshot_complete(struct layer_snapshot *snapshot);

bool layer_file_identify(const uint8_t *data, size_t size, struct layer_identity *identity);
bool layer_has_identity(const struct layer *layer, const struct layer_identity *identity);

/* Adds the layer to the scene. Within one boot, the time since it was saved has passed for it.
 * -EBADMSG means that the file is damaged, and no other failure does. */
int layer_file_decode(struct scene *scene, struct list *quotas, uint64_t id, const uint8_t *data,
                      size_t size, struct boot_time time, struct error *error);

/* Sets the checksum in the header to match the rest. */
void layer_file_seal(uint8_t *data, size_t size);
