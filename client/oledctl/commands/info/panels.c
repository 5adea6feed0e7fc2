/* list and status. */

#include <errno.h>
#include <inttypes.h>

#include "oledctl/output/listing.h"
#include "oledctl/output/names.h"

#define DEFAULT_PANEL_NOTE                                                                         \
	"No panel is configured, so this virtual one is used. 'oledctl watch' shows it.\n"         \
	"For a real one, add a panel file to /etc/oledd: see oledd.conf(5)."

#define ADD_FIELD(table, label, ...) (table_add(table, label ":"), table_add(table, __VA_ARGS__))

static const struct choice font_rom_names[] = {
	{"none", OLED_FONT_ROM_NONE},
	{"present", OLED_FONT_ROM_PRESENT},
	{"missing", OLED_FONT_ROM_MISSING},
	{0},
};

static const struct choice input_state_names[] = {
	{"starting", OLED_INPUT_STARTING},
	{"ok", OLED_INPUT_OK},
	{"faulty", OLED_INPUT_FAULTY},
	{0},
};

static void panel_json_members(struct json *json, const void *record)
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
	json_int(json, "call_ns", panel->call_ns);
	json_int(json, "gpio_ns", panel->gpio_ns);
	json_int(json, "byte_ns", panel->byte_ns);
	json_int(json, "frame_us", panel->frame_us);
	json_bool(json, "scrolls_x", panel->flags & OLED_PANEL_SCROLLS_X);
	json_bool(json, "scrolls_y", panel->flags & OLED_PANEL_SCROLLS_Y);
	json_int(json, "fps", panel->fps);
	json_bool(json, "virtual", panel->flags & OLED_PANEL_VIRTUAL);
	json_bool(json, "default", panel->flags & OLED_PANEL_DEFAULT);
	json_string(json, "state", choice_name(panel_state_names, panel->state));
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

static void panel_row(struct table *table, const void *record)
{
	const struct oled_panel_info *panel = record;

	table_add(table, "%s", panel->name);
	table_add(table, "%s", panel->model);
	table_add(table, "%dx%d", panel->width, panel->height);
	table_add(table, "%s", depth_name(panel->depth));
	table_add(table, "%s", panel->bus);
	table_add(table, "%s", choice_name(panel_state_names, panel->state));
}

static int run_list(struct context *context)
{
	struct oled_panel_info *panels = NULL;
	int count = oled_list_panels(context->oled, &panels);
	static const struct listing listing = {{"NAME", "MODEL", "SIZE", "PIXELS", "BUS", "STATE"},
	                                       sizeof(*panels),
	                                       panel_row,
	                                       panel_json_members};

	return listing_print(context, &listing, panels, count);
}

const struct command command_list = {
	.name = "list",
	.options = OPT(JSON),
	.summary = "List the panels",
	.run = run_list,
};

static void add_timing(struct table *table, const struct oled_panel_info *panel)
{
	const struct {
		const char *label;
		uint32_t nanoseconds;
	} times[] = {
		{"Bus call:", panel->call_ns},
		{"GPIO write:", panel->gpio_ns},
		{"Byte:", panel->byte_ns},
	};

	for (size_t i = 0; i < ARRAY_SIZE(times); i++) {
		double time = times[i].nanoseconds / 1e3;

		if (!times[i].nanoseconds)
			continue;
		table_add(table, "%s", times[i].label);
		table_add(table, "%.*f us, as measured", time < 10 ? 2 : time < 100 ? 1 : 0, time);
	}
	if (panel->frame_us && !(panel->flags & OLED_PANEL_VIRTUAL))
		ADD_FIELD(table, "Whole frame", "%.1f ms, so the bus allows %.*f a second",
		          panel->frame_us / 1e3, panel->frame_us > 100000, 1e6 / panel->frame_us);
	if (panel->flags & (OLED_PANEL_SCROLLS_X | OLED_PANEL_SCROLLS_Y))
		ADD_FIELD(table, "Scrolling", "in hardware, %s",
		          panel->flags & OLED_PANEL_SCROLLS_X ? "left and right" : "up and down");
}

struct key_list {
	struct oled_key_info *keys;
	int count;
};

static void add_keys(struct table *table, struct key_list list)
{
	struct error names = {""};

	for (int i = 0; i < list.count; i++)
		error_format(&names, "%s%s%s", names.message, i ? ", " : "",
		             oled_key_name(list.keys[i].key) ?: "unknown");
	if (list.count > 0)
		ADD_FIELD(table, "Keys", "%s", names.message);
	/* The knob's second key has the fault of its first. */
	for (int i = 0; i < list.count; i++)
		if (list.keys[i].state == OLED_INPUT_FAULTY && list.keys[i].key != OLED_KEY_CCW)
			ADD_FIELD(table, "Faulty key", "%s", list.keys[i].error);
}

static void print_json(const struct oled_panel_info *panel, struct key_list list)
{
	struct json json = {.out = stdout};

	json_open(&json, NULL, '{');
	panel_json_members(&json, panel);
	if (list.count > 0)
		json_open(&json, "keys", '[');
	for (int i = 0; i < list.count; i++) {
		const struct oled_key_info *key = &list.keys[i];

		json_open(&json, NULL, '{');
		json_string(&json, "key", oled_key_name(key->key) ?: "unknown");
		json_string(&json, "line", key->line);
		json_string(&json, "state", choice_name(input_state_names, (int)key->state));
		json_string_or_null(&json, "error", key->error);
		json_close(&json, '}');
	}
	if (list.count > 0)
		json_close(&json, ']');
	json_close(&json, '}');
}

static int print_status(const struct oled_panel_info *panel, struct key_list keys)
{
	struct table table = {.columns = 2};

	ADD_FIELD(&table, "Panel", "%s", panel->name);
	ADD_FIELD(&table, "State", "%s", choice_name(panel_state_names, panel->state));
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
	add_timing(&table, panel);
	ADD_FIELD(&table, "Power", "%s", choice_name(power_names, panel->power));
	ADD_FIELD(&table, "Contrast", "%d", panel->contrast);
	ADD_FIELD(&table, "Invert", "%s", panel->flags & OLED_PANEL_INVERTED ? "on" : "off");
	if (panel->font_rom != OLED_FONT_ROM_NONE)
		ADD_FIELD(&table, "Font ROM", "%s%s%s",
		          choice_name(font_rom_names, panel->font_rom),
		          panel->font_rom_error[0] ? ": " : "", panel->font_rom_error);
	add_keys(&table, keys);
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
	struct key_list keys;
	int r = oled_get_panel(context->oled, context->options.panel, &panel);

	if (r < 0)
		return r;
	keys.count = oled_list_keys(context->oled, panel.name, &keys.keys);
	if (keys.count < 0 && keys.count != -EOPNOTSUPP)
		return keys.count;
	if (given(context, OPT(JSON)))
		print_json(&panel, keys);
	else
		r = print_status(&panel, keys);
	oled_free(keys.keys);
	if (r < 0)
		return context_out_of_memory(context);
	if (given(context, OPT(JSON)))
		return 0;
	if (panel.flags & OLED_PANEL_DEFAULT)
		puts("\n" DEFAULT_PANEL_NOTE);
	if (!given(context, OPT(PANEL)))
		mention_other_panels(context);
	return 0;
}

const struct command command_status = {
	.name = "status",
	.options = OPT(JSON),
	.summary = "Show a panel's state, last error and traffic",
	.run = run_status,
};
