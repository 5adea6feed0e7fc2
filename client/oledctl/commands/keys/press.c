#include "oledctl/cli/command.h"
#include "protocol/keys.h"

enum {
	OWN_HOLD
};

static const struct key own_options[] = {
	[OWN_HOLD] = FLAG("hold", "A long press: a hold comes before the release"),
	{0},
};

#define CHOICE(name, key) {name, key},
static const struct choice key_choices[] = {FOR_EACH_KEY(CHOICE){0}};

static int run_press(struct context *context)
{
	return oled_press(context->oled, context->options.panel, context->setting,
	                  context->own[OWN_HOLD].given ? OLED_PRESS_HOLD : 0);
}

const struct command command_press = {
	.name = "press",
	.operands = "KEY",
	.own_options = own_options,
	.summary = "Press and release a key, as if from a button",
	.details =
		"KEY is up, down, left, right, select, back, a, b or c, or a detent of the knob:\ncw or ccw. It need not be wired.",
	.example = "oledctl press select",
	.choices = key_choices,
	.run = run_press,
};
