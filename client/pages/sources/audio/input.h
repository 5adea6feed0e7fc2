#pragma once

/* Sound from a FIFO or a command. Only the last fraction of a second is kept. */

#include <systemd/sd-event.h>

#include "common/log.h"
#include "pages/sources/audio/config.h"

/* Starts zeroed but for its first four members. */
struct sound_input {
	sd_event *event;
	const struct audio_config *config;
	void (*arrived)(void *data); /* after sound_input_await() */
	void *data;

	uint8_t *bytes; /* the oldest first */
	size_t size;
	sd_event_source *pipe;
	struct process *process;
	uint64_t started_at, retry_at, retry_delay;
	struct log_once failure;
};

/* Opens the FIFO, if it has appeared or been replaced, or starts the command, if that is due. */
void sound_input_renew(struct sound_input *input);
void sound_input_close(struct sound_input *input);

/* Whether to call `arrived` when there is something to read. */
void sound_input_await(struct sound_input *input, bool await);

/* Adds what has come to `bytes`, and returns whether anything has. */
bool sound_input_read(struct sound_input *input);
void sound_input_drop(struct sound_input *input, size_t frames);

static inline size_t sound_input_frames(const struct sound_input *input)
{
	return input->size / sound_frame_size(&input->config->format);
}
