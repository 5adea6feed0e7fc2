#pragma once

/* Shapes at fractions of a pixel, which the daemon's requests cannot give. They are put together
 * here and sent as one picture: smooth on grey and colour, and sharp on one bit. Places count from
 * the box's corner, so the middle of its first pixel is 0.5, 0.5. Angles are degrees clockwise from
 * twelve o'clock. The colour OLED_TRANSPARENT erases. */

#include "pages/draw/pen.h"

struct raster {
	const struct pen *pen;
	struct oled_rect box;
	bool sharp;
	uint8_t *rgba;
};

struct spot {
	double x, y;
};

struct spot spot_at_angle(struct spot centre, double radius, double angle);

/* False if the box is empty, or there is no memory. */
bool raster_begin(struct raster *raster, const struct pen *pen, struct oled_rect box);

/* Draws it on the pen's surface, and frees it. */
void raster_end(struct raster *raster);

/* `cover` is from 0 to 1. */
void raster_pixel(struct raster *raster, int x, int y, uint32_t color, double cover);

/* With round ends, each of its own width. From a spot to itself it is a disc. */
void raster_line(struct raster *raster, struct spot from, struct spot to, double from_width,
                 double to_width, uint32_t color);

/* `radius` is that of the middle of its `width`. */
void raster_arc(struct raster *raster, struct spot centre, double radius, double width, double from,
                double to, uint32_t color);
