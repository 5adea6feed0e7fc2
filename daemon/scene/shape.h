#pragma once

/* Lines, boxes, circles and polygons, with the pixel conventions of oled.h. */

#include <stdbool.h>
#include <stddef.h>

#include "scene/picture.h"

/* Of the layer's rows, summed over a polygon's or a polyline's edges. Past the first it is refused,
 * and past the second drawn without antialiasing, which costs ten times as much. */
#define SHAPE_MAX_ROWS 131072
#define SHAPE_MAX_SMOOTH_ROWS 8192

struct pen {
	uint32_t pixel;
	int stroke; /* OLED_FILL fills */
	bool antialias;
};

/* Each gives 0 or -ENOMEM; the two that take points also -ERANGE. They need two at least. */
int shape_rectangle(struct layer_picture *picture, struct pen pen, struct oled_rect rect,
                    int radius);
int shape_arc(struct layer_picture *picture, struct pen pen, struct oled_point center, int radius,
              int start, int end);
int shape_polyline(struct layer_picture *picture, struct pen pen, const struct oled_point *points,
                   size_t count);
int shape_polygon(struct layer_picture *picture, struct pen pen, const struct oled_point *points,
                  size_t count);
