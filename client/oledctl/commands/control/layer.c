#include <string.h>
#include <unistd.h>

#include "oledctl/cli/command.h"
#include "oledctl/output/pace.h"

#define SHARED_OPTIONS (OPT(Z) | OPT(OPACITY) | OPT(TIMEOUT))
#define FADE_STEP (USEC_PER_SEC / 50)

enum {
	OWN_MOVE,
	OWN_HIDE,
	OWN_SHOW,
	OWN_FADE
};

static const struct key own_options[] = {
	[OWN_MOVE] = OPTION("move", "X,Y", "Put its top left corner here", &key_point),
	[OWN_HIDE] = FLAG("hide", "Take it off the screen, but keep it"),
	[OWN_SHOW] = FLAG("show", "Bring a hidden layer back"),
	[OWN_FADE] = OPTION("fade", "TIME", "The duration of --opacity, --hide or --show",
                            &key_milliseconds),
	{0},
};

/* The kept layer that the name means: the caller's own, else another user's. */
static int find_layer(struct context *context, const char *name, struct oled_layer_info *found)
{
	struct suggestion suggestion = {.typed = name};
	struct oled_layer_info *layers;
	int count = oled_list_layers(context->oled, context->options.panel, &layers), r = -ENOENT;

	if (count < 0)
		return count;
	for (int i = 0; i < count; i++) {
		if (!(layers[i].flags & OLED_LAYER_KEPT))
			continue;
		suggestion_offer(&suggestion, layers[i].name);
		if (strcmp(layers[i].name, name) == 0 && (r < 0 || layers[i].uid == geteuid())) {
			*found = layers[i];
			r = 0;
		}
	}
	if (r < 0) {
		error_format(&context->error, "there is no kept layer '%s'", name);
		error_suggest(&context->error, "", &suggestion);
	}
	oled_free(layers);
	return r;
}

/* Shows every step but the last. A slow bus gets fewer steps, not a longer fade. */
static int fade(struct oled_layer *layer, int from, int to, uint64_t duration)
{
	uint64_t start = clock_now();
	int r = 0;

	oled_layer_set_hidden(layer, false);
	for (uint64_t past = 0; r >= 0 && past < duration; past = clock_now() - start) {
		oled_layer_set_opacity(
			layer, from + (int)((to - from) * (int64_t)past / (int64_t)duration));
		r = oled_commit(layer, OLED_COMMIT_SHOWN);
		sleep_until(start + MIN(past + FADE_STEP, duration));
	}
	return r;
}

static int run_layer(struct context *context)
{
	const struct options *options = &context->options;
	struct oled_layer_info info = {0};
	struct oled_layer *layer;
	bool was_hidden, hidden;
	int opacity, r = find_layer(context, context->operands[0], &info);

	if (r >= 0)
		r = oled_layer_open(context->oled, options->panel, info.name, &layer);
	if (r < 0)
		return r;
	was_hidden = info.flags & OLED_LAYER_HIDDEN;
	hidden = context->own[OWN_HIDE].given || (was_hidden && !context->own[OWN_SHOW].given);
	opacity = given(context, OPT(OPACITY)) ? options->opacity : info.opacity;

	if (context->own[OWN_MOVE].given)
		oled_layer_move(layer, context->own[OWN_MOVE].point.x,
		                context->own[OWN_MOVE].point.y);
	if (given(context, OPT(Z)))
		oled_layer_set_z(layer, options->z);
	if (context->own[OWN_FADE].number)
		r = fade(layer, was_hidden ? 0 : info.opacity, hidden ? 0 : opacity,
		         context->own[OWN_FADE].number * USEC_PER_MSEC);
	if (r < 0)
		return r;
	if (given(context, OPT(TIMEOUT)))
		oled_layer_set_timeout(layer, options->timeout_ms);
	oled_layer_set_opacity(layer, opacity);
	oled_layer_set_hidden(layer, hidden);
	return oled_commit(layer, OLED_COMMIT_SHOWN);
}

static int check_layer(struct context *context)
{
	struct error *error = &context->error;
	bool changes_visibility = context->own[OWN_HIDE].given || context->own[OWN_SHOW].given;

	if (!changes_visibility && !context->own[OWN_MOVE].given && !given(context, SHARED_OPTIONS))
		return error_set(error, -EINVAL,
		                 "say what to change: --move, --z, --opacity, --hide, --show or "
		                 "--timeout");
	if (context->own[OWN_HIDE].given && context->own[OWN_SHOW].given)
		return error_set(error, -EINVAL, "--hide and --show contradict each other");
	if (context->own[OWN_FADE].given && !changes_visibility && !given(context, OPT(OPACITY)))
		return error_set(error, -EINVAL, "--fade needs --opacity, --hide or --show");
	return 0;
}

const struct command command_layer = {
	.name = "layer",
	.operands = "NAME",
	.options = SHARED_OPTIONS,
	.own_options = own_options,
	.summary = "Move, reorder, hide, show or fade a kept layer",
	.details = "The layer keeps its picture, and every setting that you do not name.",
	.example = "oledctl layer main --hide --fade 500ms",
	.check = check_layer,
	.run = run_layer,
};
