#pragma once

/* The [audio] section. */

#include "common/key.h"

#define AUDIO_BANDS_MAX 128

/* Signed, little-endian samples. */
struct sound_format {
	int rate, channels;
	int bits, bytes; /* of a sample, which lies in the low bits */
};

/* Owns its strings. Without a section, it is all zeros. */
struct audio_config {
	char *input, *command;
	char *folder; /* of its page file */
	struct sound_format format;
	int bands;
};

extern const struct key audio_keys[];

/* Judges a section that has been read, and settles its defaults and its path. */
int audio_config_complete(struct audio_config *config, const char *folder, struct error *error);
bool audio_config_equal(const struct audio_config *a, const struct audio_config *b);

/* Finish the copy also after a failure. */
int audio_config_copy(struct audio_config *copy, const struct audio_config *config);
void audio_config_finish(struct audio_config *config);

/* Bytes in one sample of every channel. */
static inline size_t sound_frame_size(const struct sound_format *format)
{
	return (size_t)format->channels * format->bytes;
}
