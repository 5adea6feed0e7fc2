#include "oledctl/output/advice.h"
#include "oledctl/output/listing.h"

static void layer_row(struct table *table, const void *record)
{
	const struct oled_layer_info *layer = record;
	const struct oled_rect *rect = &layer->rect;

	table_add(table, "%s", layer->name[0] ? layer->name : "-");
	table_add(table, "%d,%d,%dx%d", rect->x, rect->y, rect->width, rect->height);
	table_add(table, "%d", layer->z);
	table_add(table, "%d", layer->opacity);
	table_add(table, "%s", user_name(layer->uid));
	if (layer->time_left_ms)
		table_add(table, "%.1fs", layer->time_left_ms / 1000.0);
	else
		table_add(table, "-");
	table_add(table, "%s%s%s%s%s%s", layer->flags & OLED_LAYER_KEPT ? "kept" : "connected",
	          layer->flags & OLED_LAYER_HIDDEN ? ", hidden" : "",
	          layer->flags & OLED_LAYER_NO_WAKE ? ", no-wake" : "",
	          layer->flags & OLED_LAYER_BACKDROP ? ", backdrop" : "",
	          layer->flags & OLED_LAYER_KEYS ? ", keys" : "",
	          layer->scrolling ? ", scrolling" : "");
}

static void layer_members(struct json *json, const void *record)
{
	const struct oled_layer_info *layer = record;

	json_string_or_null(json, "name", layer->name);
	json_string(json, "panel", layer->panel);
	json_int(json, "x", layer->rect.x);
	json_int(json, "y", layer->rect.y);
	json_int(json, "width", layer->rect.width);
	json_int(json, "height", layer->rect.height);
	json_int(json, "z", layer->z);
	json_int(json, "opacity", layer->opacity);
	json_int(json, "uid", layer->uid);
	json_bool(json, "kept", layer->flags & OLED_LAYER_KEPT);
	json_bool(json, "hidden", layer->flags & OLED_LAYER_HIDDEN);
	json_bool(json, "no_wake", layer->flags & OLED_LAYER_NO_WAKE);
	json_bool(json, "backdrop", layer->flags & OLED_LAYER_BACKDROP);
	json_bool(json, "keys", layer->flags & OLED_LAYER_KEYS);
	json_bool(json, "scrolling", layer->scrolling);
	json_int(json, "time_left_ms", layer->time_left_ms);
}

static int run_layers(struct context *context)
{
	struct oled_layer_info *layers = NULL;
	int count = oled_list_layers(context->oled, context->options.panel, &layers);
	static const struct listing listing = {
		{"NAME", "RECT", "Z", "OPACITY", "OWNER", "ENDS IN", "STATE"},
		sizeof(*layers),
		layer_row,
		layer_members};

	return listing_print(context, &listing, layers, count);
}

const struct command command_layers = {
	.name = "layers",
	.options = OPT(JSON),
	.summary = "List every user's layers on a panel, bottom first",
	.run = run_layers,
};
