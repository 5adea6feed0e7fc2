#pragma once

#include "image/image.h"

/* Works at eight bits a channel, so it comes before the dithering. */
int effect_apply(enum image_effect effect, uint8_t *rgba, int width, int height);
