#pragma once

/* Image files to pixels for a panel. All that needs an image library is in a module, which is
 * loaded on demand so that a program that shows no image starts faster. */

#include <oled.h>
#include <stdbool.h>
#include <stdio.h>

#include "common/error.h"

#define IMAGE_FORMATS "PNG, JPEG, GIF, WebP, SVG, BMP, XBM, PBM, PGM or PPM"

#define IMAGE_MAX_MEGAPIXELS 128
#define IMAGE_MAX_GIF_MEGAPIXELS 16           /* put together at full size, like a WebP animation */
#define IMAGE_MAX_LOSSLESS_WEBP_MEGAPIXELS 80 /* held whole, at up to five bytes a pixel */
#define IMAGE_MAX_SIDE 65535
#define IMAGE_MAX_ANIMATION_MB 128 /* after scaling, at four bytes a pixel */
#define IMAGE_MAX_JPEG_MB 400      /* a progressive JPEG is held whole, as coefficients */
#define IMAGE_MAX_FILE_MB 128      /* of WebP and SVG, which are read whole */
#define IMAGE_MAX_SVG_MB 400
#define IMAGE_MAX_SVG_SECONDS 30

enum image_fit {
	IMAGE_FIT_CONTAIN,
	IMAGE_FIT_COVER,
	IMAGE_FIT_STRETCH,
	IMAGE_FIT_NONE,
	IMAGE_FIT_SHRINK, /* contain, but never enlarge */
};

enum image_dither {
	IMAGE_DITHER_AUTO, /* none for line art; ordered for animations, so none shimmers */
	IMAGE_DITHER_FLOYD_STEINBERG,
	IMAGE_DITHER_ORDERED,
	IMAGE_DITHER_NONE,
};

enum image_effect {
	IMAGE_EFFECT_NONE,
	IMAGE_EFFECT_ROUND, /* its corners */
	IMAGE_EFFECT_BLUR,  /* and darken, so that text can lie on it */
	IMAGE_EFFECT_FADE,  /* likewise, but only the lower part */
};

struct image_request {
	int width, height; /* the box */
	enum image_fit fit;
	enum image_dither dither;
	int depth;           /* the panel's */
	uint32_t background; /* if opaque, it is blended in before dithering */
	bool still;          /* the first frame only */
	enum image_effect effect;
};

struct image_frame {
	uint8_t *rgba;
	int delay_ms;
};

struct image {
	struct oled_rect rect; /* of every frame, centred in the box */
	size_t count;
	struct image_frame *frames;
};

struct image_module {
	const char *version;
	/* The error is written to follow the file's name. */
	int (*decode)(FILE *file, const struct image_request *request, struct image *image,
	              struct error *error);
	/* For the caller to free; NULL when out of memory. */
	char *(*encode_png)(const uint8_t *rgb, int width, int height, int scale, size_t *size);
};

extern const struct image_module oled_image_module;

static inline void image_finish(struct image *image)
{
	for (size_t i = 0; i < image->count; i++)
		free(image->frames[i].rgba);
	free(image->frames);
	*image = (struct image){0};
}
