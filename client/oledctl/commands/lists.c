/* list, status, layers, fonts and models: each kind of record as a table row and as JSON. */

#include <inttypes.h>
#include <pwd.h>
#include <string.h>

#include "command.h"
#include "json.h"
#include "names.h"
#include "table.h"

#define DEFAULT_PANEL_NOTE                                                                         \
	"No panel is configured, so this virtual one stands in. 'oledctl watch' shows it.\n"       \
	"For a real one, add a panel file to /etc/oledd: see oledd.conf(5)."

struct listing {
	const char *headings[TABLE_MAX_COLUMNS + 1];
	size_t record_size;
	void (*add_row)(struct table *table, const void *record);
	void (*add_members)(struct json *json, const void *record);
};

static const char *depth_name(int depth)
{
	return depth == 1 ? "on or off" : depth == 4 ? "16 greys" : "colour";
}

static void panel_row(struct table *table, const void *record)
{
	const struct oled_panel_info *panel = record;

	table_add(table, "%s", panel->name);
	table_add(table, "%s", panel->model);
	table_add(table, "%dx%d", panel->width, panel->height);
	table_add(table, "%s", depth_name(panel->depth));
	table_add(table, "%s", panel->bus);
	table_add(table, "%s", choice_name(state_names, panel->state));
}

static void panel_members(struct json *json, const void *record)
{
	const struct oled_panel_info *panel = record;

	json_string(json, "name", panel->name);
	json_string(json, "model", panel->model);
	json_string(json, "controller", panel->controller);
	json_int(json, "width", panel->width);
	json_int(json, "height", panel->height);
	json_int(json, "depth", panel->depth);
	json_int(json, "rotate", panel->rotate);
	json_string(json, "bus", panel->bus);
	json_string_or_null(json, "device", panel->device);
	json_int(json, "speed", panel->speed);
	json_int(json, "fps", panel->fps);
	json_bool(json, "virtual", panel->flags & OLED_PANEL_VIRTUAL);
	json_bool(json, "default", panel->flags & OLED_PANEL_DEFAULT);
	json_string(json, "state", choice_name(state_names, panel->state));
	json_string_or_null(json, "error", panel->error);
	json_int(json, "faults", (int64_t)panel->faults);
	json_int(json, "frames", (int64_t)panel->frames);
	json_int(json, "bytes", (int64_t)panel->bytes);
	json_string(json, "power", choice_name(power_names, panel->power));
	json_int(json, "contrast", panel->contrast);
	json_bool(json, "invert", panel->flags & OLED_PANEL_INVERTED);
	json_string(json, "font_rom", choice_name(font_rom_names, panel->font_rom));
	json_string_or_null(json, "font_rom_error", panel->font_rom_error);
}

static void layer_row(struct table *table, const void *record)
{
	const struct oled_layer_info *layer = record;
	const struct passwd *owner = getpwuid(layer->uid);
	const struct oled_rect *rect = &layer->rect;

	table_add(table, "%s", layer->name[0] ? layer->name : "-");
	table_add(table, "%d,%d,%dx%d", rect->x, rect->y, rect->width, rect->height);
	table_add(table, "%d", layer->z);
	table_add(table, "%d", layer->opacity);
	if (owner)
		table_add(table, "%s", owner->pw_name);
	else
		table_add(table, "%" PRIu32, layer->uid);
	if (layer->time_left_ms)
		table_add(table, "%.1fs", layer->time_left_ms / 1000.0);
	else
		table_add(table, "-");
	table_add(table, "%s%s%s%s", layer->flags & OLED_LAYER_KEPT ? "kept" : "connected",
	          layer->flags & OLED_LAYER_HIDDEN ? ", hidden" : "",
	          layer->flags & OLED_LAYER_NO_WAKE ? ", no-wake" : "",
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
	json_bool(json, "scrolling", layer->scrolling);
	json_int(json, "time_left_ms", layer->time_left_ms);
}

static void font_row(struct table *table, const void *record)
{
	const struct oled_font_info *font = record;

	table_add(table, "%s", choice_name(font_kind_names, font->kind));
	if (font->size)
		table_add(table, "%d", font->size);
	else
		table_add(table, "any");
	table_add(table, "%s", font->name);
}

static void font_members(struct json *json, const void *record)
{
	const struct oled_font_info *font = record;

	json_string(json, "name", font->name);
	json_string(json, "style", font->style);
	json_string(json, "kind", choice_name(font_kind_names, font->kind));
	json_int(json, "size", font->size);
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

static void print_json(const struct listing *listing, const char *records, int count)
{
	struct json json = {.out = stdout};

	json_open(&json, NULL, '[');
	for (int i = 0; i < count; i++) {
		json_open(&json, NULL, '{');
		listing->add_members(&json, records + i * listing->record_size);
		json_close(&json, '}');
	}
	json_close(&json, ']');
}

static int print_table(const struct listing *listing, const char *records, int count)
{
	struct table table = {0};

	while (listing->headings[table.columns])
		table_add(&table, "%s", listing->headings[table.columns++]);
	for (int i = 0; i < count; i++)
		listing->add_row(&table, records + i * listing->record_size);
	return table_finish(&table, stdout);
}

/* Takes what one of the library's list functions gave, failure included. */
static int print_list(struct context *context, const struct listing *listing, void *records,
                      int count)
{
	int r = 0;

	if (count < 0)
		return count;
	if (given(context, OPT(JSON)))
		print_json(listing, records, count);
	else
		r = print_table(listing, records, count);
	oled_free(records);
	return r < 0 ? context_out_of_memory(context) : 0;
}

static int run_list(struct context *context)
{
	struct oled_panel_info *panels = NULL;
	int count = oled_list_panels(context->oled, &panels);
	static const struct listing listing = {{"NAME", "MODEL", "SIZE", "PIXELS", "BUS", "STATE"},
	                                       sizeof(*panels),
	                                       panel_row,
	                                       panel_members};

	return print_list(context, &listing, panels, count);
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

	return print_list(context, &listing, layers, count);
}

static int run_fonts(struct context *context)
{
	struct oled_font_info *fonts = NULL;
	int count = oled_list_fonts(context->oled, context->options.panel, &fonts);
	static const struct listing listing = {
		{"KIND", "SIZE", "NAME"}, sizeof(*fonts), font_row, font_members};

	return print_list(context, &listing, fonts, count);
}

static int run_models(struct context *context)
{
	struct oled_model_info *models = NULL;
	int count = oled_list_models(context->oled, &models);
	static const struct listing listing = {{"MODEL", "CONTROLLER", "SIZE", "PIXELS", "BUSES"},
	                                       sizeof(*models),
	                                       model_row,
	                                       model_members};

	return print_list(context, &listing, models, count);
}

#define ADD_FIELD(table, label, ...) (table_add(table, label ":"), table_add(table, __VA_ARGS__))

static int print_status(const struct oled_panel_info *panel)
{
	struct table table = {.columns = 2};

	ADD_FIELD(&table, "Panel", "%s", panel->name);
	ADD_FIELD(&table, "State", "%s", choice_name(state_names, panel->state));
	ADD_FIELD(&table, "Last error", "%s", panel->error[0] ? panel->error : "none");
	if (panel->faults)
		ADD_FIELD(&table, "Faults", "%" PRIu64, panel->faults);
	ADD_FIELD(&table, "Model", "%s (%s)", panel->model, panel->controller);
	ADD_FIELD(&table, "Size", "%dx%d, %s", panel->width, panel->height,
	          depth_name(panel->depth));
	if (panel->rotate)
		ADD_FIELD(&table, "Rotation", "%d", panel->rotate);
	ADD_FIELD(&table, "Bus", "%s%s%s", panel->bus, panel->device[0] ? " on " : "",
	          panel->device);
	if (panel->speed)
		ADD_FIELD(&table, "Clock", "%g MHz", panel->speed / 1e6);
	ADD_FIELD(&table, "Power", "%s", choice_name(power_names, panel->power));
	ADD_FIELD(&table, "Contrast", "%d", panel->contrast);
	ADD_FIELD(&table, "Invert", "%s", panel->flags & OLED_PANEL_INVERTED ? "on" : "off");
	if (panel->font_rom != OLED_FONT_ROM_NONE)
		ADD_FIELD(&table, "Font ROM", "%s%s%s",
		          choice_name(font_rom_names, panel->font_rom),
		          panel->font_rom_error[0] ? ": " : "", panel->font_rom_error);
	ADD_FIELD(&table, "Sent", "%" PRIu64 " frames, %" PRIu64 " bytes", panel->frames,
	          panel->bytes);
	return table_finish(&table, stdout);
}

static void mention_other_panels(struct context *context)
{
	struct oled_panel_info *panels = NULL;
	int count = oled_list_panels(context->oled, &panels), faulty = 0;

	for (int i = 1; i < count; i++)
		faulty += panels[i].state == OLED_PANEL_FAULTY;
	oled_free(panels);
	if (count > 1)
		printf("\nThis is the first of %d panels%s. 'oledctl list' has them all.\n", count,
		       faulty ? "; another is faulty" : "");
}

static int run_status(struct context *context)
{
	struct oled_panel_info panel = {0};
	struct json json = {.out = stdout};
	int r = oled_get_panel(context->oled, context->options.panel, &panel);

	if (r < 0)
		return r;
	if (given(context, OPT(JSON))) {
		json_open(&json, NULL, '{');
		panel_members(&json, &panel);
		json_close(&json, '}');
		return 0;
	}
	if (print_status(&panel) < 0)
		return context_out_of_memory(context);
	if (panel.flags & OLED_PANEL_DEFAULT)
		puts("\n" DEFAULT_PANEL_NOTE);
	if (!given(context, OPT(PANEL)))
		mention_other_panels(context);
	return 0;
}

const struct command command_list = {
	.name = "list",
	.operands = "",
	.options = OPT(JSON),
	.summary = "List the panels",
	.run = run_list,
};

const struct command command_status = {
	.name = "status",
	.operands = "",
	.options = OPT(JSON),
	.summary = "Give a panel's state, last error and traffic",
	.run = run_status,
};

const struct command command_layers = {
	.name = "layers",
	.operands = "",
	.options = OPT(JSON),
	.summary = "List every user's layers on a panel, bottom first",
	.run = run_layers,
};

const struct command command_fonts = {
	.name = "fonts",
	.operands = "",
	.options = OPT(JSON),
	.summary = "List the names that --font takes",
	.run = run_fonts,
};

const struct command command_models = {
	.name = "models",
	.operands = "",
	.options = OPT(JSON),
	.summary = "List the modules that the daemon can drive",
	.run = run_models,
};
