#pragma once

/* Between pictures and frames. Each pixel takes the nearest value that the panel has. */

#include <stdint.h>

#include "model/frame_layout.h"

#define PACK_MAX_WIDTH OLED_MAX_SCREEN_SIDE /* of the glass */

/* Fills `cells` of a frame from the whole picture, whose pixels are 0x??RRGGBB. */
void pack_cells(const struct frame_layout *layout, const uint32_t *picture, struct oled_rect cells,
                uint8_t *frame);

/* The picture in a frame, as rows of R, G, B bytes. */
void unpack_frame(const struct frame_layout *layout, const uint8_t *frame, uint8_t *rgb);
