#pragma once

#include "pages/sources/audio/config.h"
#include "pages/sources/source.h"

/* For the source of the type audio_source. Starts again if the section has changed. */
int audio_configure(struct source *source, const struct audio_config *config, bool drains);
