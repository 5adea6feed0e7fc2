#include "setup/catalog.h"

#include <string.h>

#include "model/boards.h"
#include "model/model.h"
#include "oledctl/output/listing.h"
#include "oledctl/output/names.h"

static void board_row(struct table *table, const void *record)
{
	const struct board *board = record;

	table_add(table, "%s", board->name);
	table_add(table, "%s", board_value(board, "panel", "model"));
	table_add(table, "%s", board_value(board, "bus", "type"));
	table_add(table, "%s", board->description);
}

static void board_members(struct json *json, const void *record)
{
	const struct board *board = record;

	json_string(json, "name", board->name);
	json_string(json, "model", board_value(board, "panel", "model"));
	json_string(json, "bus", board_value(board, "bus", "type"));
	json_string(json, "device", board_value(board, "bus", "device"));
	json_string(json, "description", board->description);
}

int boards_run(struct context *context)
{
	static const struct listing listing = {{"BOARD", "MODEL", "BUS", "DESCRIPTION"},
	                                       sizeof(struct board),
	                                       board_row,
	                                       board_members};
	struct board *boards;
	int count = 0;

	while (board_at(count))
		count++;
	boards = calloc(count + 1, sizeof(*boards));
	if (!boards)
		return context_out_of_memory(context);
	for (int i = 0; i < count; i++)
		boards[i] = *board_at(i);
	return listing_print(context, &listing, boards, count);
}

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

int models_run(struct context *context)
{
	static const struct listing listing = {{"MODEL", "CONTROLLER", "SIZE", "PIXELS", "BUSES"},
	                                       sizeof(struct oled_model_info),
	                                       model_row,
	                                       model_members};
	struct oled_model_info *models;
	int count = 0;

	while (model_at(count))
		count++;
	models = calloc(count + 1, sizeof(*models));
	if (!models)
		return context_out_of_memory(context);
	for (int i = 0; i < count; i++)
		model_describe(model_at(i), &models[i]);
	return listing_print(context, &listing, models, count);
}
