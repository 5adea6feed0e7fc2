#pragma once

/* Between pictures and frames. Each pixel takes the nearest value that the panel has. */

#include <stdint.h>

#include "model/frame_layout.h"

#define PACK_MAX_WIDTH OLED_MAX_SCREEN_SIDE /* of the glass */

/* Writes `cells` as rows that are `stride` apart. The picture is whole, of pixels 0x??RRGGBB. */
void pack_area(const struct frame_layout *layout, const uint32_t *picture, struct oled_rect cells,
               uint8_t *out, size_t stride);

/* The same, into their place in a frame. */
static inline void pack_cells(const struct frame_layout *layout, const uint32_t *picture,
                              struct oled_rect cells, uint8_t *frame)
{
	pack_area(layout, picture, cells, frame + frame_layout_offset(layout, cells.x, cells.y),
	          layout->stride);
}

/* The picture in a frame, as rows of R, G, B bytes. */
void unpack_frame(const struct frame_layout *layout, const uint8_t *frame, uint8_t *rgb);
