#pragma once

#include "image/image.h"

/* Loads the image module on the first call. NULL, with an error, if it is not installed. */
const struct image_module *image_module_load(struct error *error);

/* Decodes a file that is held in memory, loading the module if need be. For an SVG this forks, and
 * waits for the child. */
int image_decode_memory(const void *data, size_t size, const struct image_request *request,
                        struct image *image, struct error *error);
