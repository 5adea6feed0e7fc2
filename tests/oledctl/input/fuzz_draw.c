#include <string.h>

#include "common/utf8.h"
#include "oledctl/input/script.h"
#include "tests/fuzz/fuzz.h"

static void require(bool holds)
{
	if (!holds)
		abort();
}

static void check_step(const struct script_step *step)
{
	const struct options *options = &step->options;
	bool has_text = step->verb == SCRIPT_TEXT || step->verb == SCRIPT_IMAGE;

	require(step->verb < SCRIPT_VERB_COUNT && step->count <= SCRIPT_MAX_NUMBERS);
	for (int i = 0; i < step->count; i++)
		require(step->verb == SCRIPT_SLEEP ? step->numbers[i] >= 0
		                                   : abs(step->numbers[i]) <= OLED_MAX_COORDINATE);
	require(step->verb != SCRIPT_POLYGON || (step->count >= 6 && step->count % 2 == 0));
	require(!has_text || (step->count == 2 && strlen(step->text) <= SCRIPT_MAX_LINE));
	require(!options->font || strlen(options->font) <= OLED_MAX_FONT_NAME);
	require(options->size >= 0 && options->size <= OLED_MAX_FONT_SIZE);
	require(options->stroke >= 1 && options->stroke <= OLED_MAX_STROKE);
}

static void check_error(const struct error *error)
{
	char inert[sizeof(error->message)];

	utf8_copy_inert(inert, sizeof(inert), error->message);
	require(*inert && strcmp(inert, error->message) == 0);
}

/* Reads on after an error, so that one input tries many lines. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct line_reader *reader = line_reader_create_from_memory(data, size, SCRIPT_MAX_LINE);
	struct script_step step;
	struct options defaults;
	int r;

	options_init(&defaults);
	do {
		struct error error = {""};

		r = script_next(reader, &defaults, &step, &error);
		if (r > 0)
			check_step(&step);
		else if (r < 0)
			check_error(&error);
	} while (r != 0);
	line_reader_destroy(reader);
	return 0;
}
