#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "bus/bus.h"

/* The emulated glass of a virtual bus, between two batches, as rows of R, G, B bytes: with `light`
 * its brightness, otherwise its levels. Safe from any thread. */
void virtual_bus_render(struct bus *bus, bool light, uint8_t *rgb);
