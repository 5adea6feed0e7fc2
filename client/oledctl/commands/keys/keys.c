#include <errno.h>
#include <stdio.h>

#include "common/clock.h"
#include "oledctl/commands/keys/key_reader.h"
#include "protocol/keys.h"

#define KEYS_Z 50 /* over the pages and ordinary layers, and under a menu */

enum {
	OWN_COUNT
};

static const struct key own_options[] = {
	[OWN_COUNT] = OPTION("count", "N", "End after this many lines", &key_int, .min = 1,
                             .max = INT_MAX),
	{0},
};

static const struct choice action_names[] = {
	{"press", OLED_ACTION_PRESS},
	{"hold", OLED_ACTION_HOLD},
	{"release", OLED_ACTION_RELEASE},
	{0},
};

struct key_printer {
	struct context *context;
	int64_t lines_left;
	uint32_t down; /* a bit for each button */
};

static int print_key(struct key_printer *printer, uint32_t key, uint32_t action)
{
	if (key_is_button(key) && action == OLED_ACTION_RELEASE)
		printer->down &= ~(1u << key);
	else if (key_is_button(key))
		printer->down |= 1u << key;
	printer->lines_left--;
	printf("%s %s\n", oled_key_name(key), choice_name(action_names, (int)action));
	return context_flush_output(printer->context);
}

/* For when the daemon or the panel has gone, and no release will come. */
static int release_all(struct key_printer *printer)
{
	int r = 0;

	for (uint32_t key = 0; r == 0 && printer->lines_left > 0 && key < BUTTON_COUNT; key++)
		if (printer->down & 1u << key)
			r = print_key(printer, key, OLED_ACTION_RELEASE);
	return r;
}

static int survive_restart(struct key_printer *printer, struct oled_layer *layer)
{
	int r = release_all(printer);

	if (r == 0 && printer->lines_left > 0)
		r = key_reader_reconnect(printer->context, CLOCK_NEVER);
	if (r <= 0)
		return r;
	/* Only drawing brings a layer back. */
	oled_clear(layer, NULL, OLED_TRANSPARENT);
	return oled_commit(layer, 0);
}

static int run_keys(struct context *context)
{
	const struct option_value *count = &context->own[OWN_COUNT];
	struct key_printer printer = {context, count->given ? count->number : INT64_MAX};
	struct oled_layer *layer;
	struct oled_event event;
	/* A transparent backdrop hides nothing, and does not wake the panel. */
	int r = oled_layer_create(context->oled, context->options.panel, "keys",
	                          &(struct oled_rect){0, 0, 1, 1},
	                          OLED_LAYER_KEYS | OLED_LAYER_BACKDROP, &layer);

	if (r < 0)
		return r;
	oled_layer_set_z(layer, given(context, OPT(Z)) ? context->options.z : KEYS_Z);
	r = oled_commit(layer, 0);
	while (r >= 0 && printer.lines_left > 0) {
		r = key_reader_next(context, CLOCK_NEVER, &event);
		if (r > 0 && event.type == OLED_EVENT_KEY && oled_key_name(event.key))
			r = print_key(&printer, event.key, event.action);
		while (key_reader_lost_daemon(r))
			r = survive_restart(&printer, layer);
	}
	if (r == -ENODEV)
		release_all(&printer);
	return MIN(r, 0);
}

const struct command command_keys = {
	.name = "keys",
	.options = OPT(Z),
	.own_options = own_options,
	.summary = "Print the keys as they are pressed, held and released",
	.details = "It takes the keys from the pages while it runs. A menu takes them from it.",
	.example = "oledctl keys --count 2",
	.run = run_keys,
};
