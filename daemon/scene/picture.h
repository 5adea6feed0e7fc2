#pragma once

/* A layer's content: pixels, and scrolling texts above them. */

#include <stdbool.h>
#include <stdint.h>

#include "protocol/rect.h"
#include "protocol/types.h"
#include "scene/quota.h"
#include "scene/scroller.h"

struct layer_picture {
	int width, height;
	uint32_t *pixels; /* premultiplied, in unpadded rows */
	struct quota *quota;
	struct oled_rect ink;    /* all outside it is transparent */
	int opaque_rows;         /* from the top, that are known to hide all beneath them */
	struct oled_rect damage; /* drawn on since the last commit or picture_copy() to it */
	int scroller_count;
	struct scroller *scrollers[OLED_MAX_SCROLLERS];
};

int picture_init(struct layer_picture *picture, int width, int height, struct quota *quota,
                 struct error *error);
void picture_finish(struct layer_picture *picture);

static inline struct oled_rect picture_bounds(const struct layer_picture *picture)
{
	return (struct oled_rect){0, 0, picture->width, picture->height};
}

static inline bool picture_is_opaque(const struct layer_picture *picture)
{
	return picture->opaque_rows == picture->height;
}

/* All that it may paint, scrolling texts included. */
struct oled_rect picture_extent(const struct layer_picture *picture);

/* The drawing functions clip to the picture. */
void picture_clear(struct layer_picture *picture, struct oled_rect rect, uint32_t pixel);
void picture_paint(struct layer_picture *picture, struct oled_rect rect, const uint8_t *coverage,
                   int stride, uint32_t pixel);
void picture_fill(struct layer_picture *picture, struct oled_rect rect, uint32_t pixel);
void picture_blit(struct layer_picture *picture, struct oled_rect rect, enum oled_format format,
                  const uint8_t *data);

/* Takes the reference, also on failure, and replaces a scroller with the same box. */
int picture_add_scroller(struct layer_picture *picture, struct scroller *scroller,
                         struct error *error);

/* Swaps each scroller for its equal in `shown`, if any, which has got further. */
void picture_reuse_scrollers(struct layer_picture *picture, const struct layer_picture *shown);

/* Makes `to` the same as `from`, of the same size, given that their pixels differ at most within
 * `area`. They then share their scrollers. Returns what really changed. */
struct oled_rect picture_copy(struct layer_picture *to, const struct layer_picture *from,
                              struct oled_rect area);
