#pragma once

/* A kept layer as bytes; docs/architecture.md has the format. Every released version must stay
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

/* Adds to `out`. */
int layer_file_encode(const struct layer *layer, struct boot_time time, struct buffer *out);

/* Adds the layer to the scene. Within one boot, the time since it was saved has passed for it. */
int layer_file_decode(struct scene *scene, struct list *quotas, uint64_t id, const uint8_t *data,
                      size_t size, struct boot_time time, struct error *error);

/* Sets the checksum in the header to match the rest. */
void layer_file_seal(uint8_t *data, size_t size);
