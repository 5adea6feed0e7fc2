#include <errno.h>
#include <unistd.h>

#include "oledctl/output/advice.h"

enum {
	OWN_ALL
};

static const struct key own_options[] = {
	[OWN_ALL] = FLAG("all", "Every user's kept layers, for root"),
	{0},
};

/* Or the command would seem to do nothing after 'sudo oledctl text'. */
static void warn_of_remaining_layers(struct context *context)
{
	struct oled_layer_info *layers;
	int count = oled_list_layers(context->oled, context->options.panel, &layers);
	struct error list = {""}, command;

	for (int i = 0; i < count; i++)
		if ((layers[i].flags & (OLED_LAYER_KEPT | OLED_LAYER_HIDDEN)) == OLED_LAYER_KEPT &&
		    layers[i].uid != geteuid())
			error_format(&list, "%s, '%s' of %s", list.message, layers[i].name,
			             user_name(layers[i].uid));
	oled_free(layers);
	if (!*list.message)
		return;
	advice_start_oledctl(&command, context, context->options.panel, true);
	print_diagnostic("warning: other users' layers remain:%s", list.message + 1);
	print_diagnostic("to remove them: %s clear --all", command.message);
}

static int run_clear(struct context *context)
{
	int r = oled_remove_layers(context->oled, context->options.panel, context->options.layer,
	                           context->own[OWN_ALL].given ? OLED_REMOVE_ANY_USER : 0);

	if (r >= 0 && !context->options.layer)
		warn_of_remaining_layers(context);
	if (r == -EPERM && context->options.layer) {
		struct error command;

		advice_start_oledctl(&command, context, context->options.panel, true);
		advice_add(&command, "clear");
		advice_add(&command, "--layer");
		advice_add(&command, context->options.layer);
		error_format(&context->error, "%s; to remove it: %s", oled_error(context->oled),
		             command.message);
	}
	return r;
}

const struct command command_clear = {
	.name = "clear",
	.options = OPT(LAYER),
	.own_options = own_options,
	.summary = "Remove your kept layers, or one with --layer",
	.details = "A layer that is gone already is no error.",
	.run = run_clear,
};
