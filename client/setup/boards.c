#include "model/boards.h"

#include "oledctl/output/listing.h"
#include "setup/boards.h"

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
