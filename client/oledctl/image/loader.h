#pragma once

#include "image/image.h"

/* NULL, with an error, if it is not installed. */
const struct image_module *image_module_load(struct error *error);

/* Decodes the file, or standard input for "-". */
int image_load(const char *path, const struct image_request *request, struct image *image,
               struct error *error);
