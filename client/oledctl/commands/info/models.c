#include <string.h>

#include "oledctl/output/listing.h"
#include "oledctl/output/names.h"

static void model_row(struct table *table, const void *record)
{
	const struct oled_model_info *model = record;

	table_add(table, "%s", model->name);
	table_add(table, "%s", model->controller);
	table_add(table, "%dx%d", model->width, model->height);
	table_add(table, "%s", depth_name(model->depth));
	table_add(table, "%s", model->buses);
}

static void model_members(struct json *json, const void *record)
{
	struct oled_model_info model = *(const struct oled_model_info *)record;
	char *rest;

	json_string(json, "name", model.name);
	json_string(json, "controller", model.controller);
	json_int(json, "width", model.width);
	json_int(json, "height", model.height);
	json_int(json, "depth", model.depth);
	json_open(json, "buses", '[');
	for (char *bus = strtok_r(model.buses, " ", &rest); bus; bus = strtok_r(NULL, " ", &rest))
		json_string(json, NULL, bus);
	json_close(json, ']');
	json_string(json, "description", model.description);
}

static int run_models(struct context *context)
{
	struct oled_model_info *models = NULL;
	int count = oled_list_models(context->oled, &models);
	static const struct listing listing = {{"MODEL", "CONTROLLER", "SIZE", "PIXELS", "BUSES"},
	                                       sizeof(*models),
	                                       model_row,
	                                       model_members};

	return listing_print(context, &listing, models, count);
}

const struct command command_models = {
	.name = "models",
	.options = OPT(JSON),
	.summary = "List the modules that the daemon can drive",
	.run = run_models,
};
