#include "pages/sources/audio/config.h"

#include <stdlib.h>
#include <string.h>

#include "pages/expression/text.h"

#define RATE_MIN 8000
#define RATE_MAX 192000
#define DEFAULT_BANDS 32
#define FIELD(member) offsetof(struct audio_config, member)

/* As MPD writes it, whose 24 bits take four bytes. */
static int read_format(const struct key_input *input, void *field, struct error *error)
{
	static const struct {
		const char *name;
		int bits, bytes;
	} samples[] = {{":16:", 16, 2}, {":24:", 24, 4}, {":24_3:", 24, 3}, {":32:", 32, 4}};
	char *rest;
	long rate = strtol(input->text, &rest, 10);

	for (size_t i = 0; i < ARRAY_SIZE(samples) && rate >= RATE_MIN && rate <= RATE_MAX; i++) {
		size_t length = strlen(samples[i].name);

		if (strncmp(rest, samples[i].name, length) != 0 ||
		    (strcmp(rest + length, "1") != 0 && strcmp(rest + length, "2") != 0))
			continue;
		*(struct sound_format *)field = (struct sound_format){
			(int)rate, rest[length] - '0', samples[i].bits, samples[i].bytes};
		return 0;
	}
	return key_refuse(
		input, error,
		"RATE:BITS:CHANNELS, as in 44100:16:2, with a rate from %d to %d, bits of "
		"16, 24, 24_3 or 32, and 1 or 2 channels",
		RATE_MIN, RATE_MAX);
}

static const struct key_type key_format = {read_format};

const struct key audio_keys[] = {
	{"input", &key_path, FIELD(input)},
	{"command", &key_command, FIELD(command)},
	{"format", &key_format, FIELD(format)},
	{"bands", &key_int, FIELD(bands), 1, AUDIO_BANDS_MAX},
	{0},
};

int audio_config_complete(struct audio_config *config, const char *folder, struct error *error)
{
	if (!config->input == !config->command)
		return error_set(
			error, -EINVAL,
			"[audio] needs either an 'input', which is a FIFO, or a 'command'");
	if (!config->format.rate)
		config->format = (struct sound_format){44100, 2, 16, 2};
	config->bands = config->bands ?: DEFAULT_BANDS;
	config->folder = strdup(folder);
	if (!config->folder || text_make_absolute(&config->input, folder) < 0)
		return error_set(error, -ENOMEM, "out of memory");
	return 0;
}

bool audio_config_equal(const struct audio_config *a, const struct audio_config *b)
{
	return text_equal(a->input, b->input) && text_equal(a->command, b->command) &&
	       memcmp(&a->format, &b->format, sizeof(a->format)) == 0 && a->bands == b->bands;
}

int audio_config_copy(struct audio_config *copy, const struct audio_config *config)
{
	*copy = *config;
	return text_own(&copy->input) | text_own(&copy->command) | text_own(&copy->folder);
}

void audio_config_finish(struct audio_config *config)
{
	keys_finish(audio_keys, config);
	free(config->folder);
	*config = (struct audio_config){0};
}
