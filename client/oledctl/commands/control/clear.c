#include "oledctl/cli/command.h"

enum {
	OWN_ALL
};

static const struct key own_options[] = {
	[OWN_ALL] = FLAG("all", "Every user's kept layers, for root"),
	{0},
};

static int run_clear(struct context *context)
{
	return oled_remove_layers(context->oled, context->options.panel, context->options.layer,
	                          context->own[OWN_ALL].given ? OLED_REMOVE_ANY_USER : 0);
}

const struct command command_clear = {
	.name = "clear",
	.options = OPT(LAYER),
	.own_options = own_options,
	.summary = "Remove your kept layers, or one with --layer",
	.details = "A layer that is gone already is no error.",
	.run = run_clear,
};
