#pragma once

/* Turns samples into the readings of a VU meter and a spectrum. */

#include "pages/sources/audio/config.h"

#define SILENCE_DB (-90)

struct readings {
	float levels[2];             /* dBFS, left and right */
	float bars[AUDIO_BANDS_MAX]; /* from 0 to 100 */
};

struct analysis;

/* NULL when out of memory. */
struct analysis *analysis_create(const struct sound_format *format, int bands);
void analysis_destroy(struct analysis *analysis); /* NULL is harmless */

/* Takes the next frames of sound, or as many of silence for NULL, and moves the readings on by the
 * time that they last. The bars are worked out only `with_spectrum`. */
void analysis_step(struct analysis *analysis, const uint8_t *bytes, size_t frames,
                   bool with_spectrum, struct readings *readings);
