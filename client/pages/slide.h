#pragma once

/* A page turn as a movement of the layer: the old page leaves, and the new one follows it in. Each
 * step moves the whole picture, which the daemon sends cheaply if the panel scrolls in hardware. */

#include "pages/draw/surface.h"

enum slide_phase {
	SLIDE_STILL,
	SLIDE_LEAVING,
	SLIDE_ARRIVING,
};

/* Starts zeroed. */
struct slide {
	enum slide_phase phase;
	uint64_t began;
	bool sideways;
};

/* For a change of page. The old one slides away if that is `wanted` and the panel is lit and fast
 * enough. Returns true once it has gone: the new one is then to be drawn, and follows it in. */
bool slide_make_way(struct slide *slide, const struct surface *surface, bool wanted, uint64_t now);

/* Puts the layer back at once. Returns whether that needs a commit. */
bool slide_stop(struct slide *slide, const struct surface *surface);

/* Moves the layer, and lowers *next to the next step. Returns whether that needs a commit. */
bool slide_step(struct slide *slide, const struct surface *surface, uint64_t now, uint64_t *next);
