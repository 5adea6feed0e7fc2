#include <errno.h>

#include "oledctl/commands/fonts/add.h"
#include "oledctl/output/listing.h"

static const struct choice font_kind_names[] = {
	{"scalable", OLED_FONT_SCALABLE},
	{"bitmap", OLED_FONT_BITMAP},
	{"rom", OLED_FONT_ROM},
	{0},
};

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

static int list_fonts(struct context *context)
{
	static const struct listing listing = {
		{"KIND", "SIZE", "NAME"}, sizeof(struct oled_font_info), font_row, font_members};
	struct oled_font_info *fonts = NULL;
	int r = oled_connect(context->oled, context->options.socket);

	if (r < 0)
		return r;
	r = oled_list_fonts(context->oled, context->options.panel, &fonts);
	return listing_print(context, &listing, fonts, r);
}

static int check_fonts(struct context *context)
{
	if (context->operand_count == 1)
		return error_set(&context->error, -EINVAL, "'fonts add' needs FILE");
	if (context->operand_count > 0 && given(context, OPT(JSON)))
		return error_set(&context->error, -EINVAL, "'fonts add' does not take --json");
	return 0;
}

static int run_fonts(struct context *context)
{
	return context->operand_count > 0 ? fonts_add(context, context->operands[1])
	                                  : list_fonts(context);
}

static const struct choice font_actions[] = {{"add"}, {0}};

const struct command command_fonts = {
	.name = "fonts",
	.operands = "[add FILE]",
	.options = OPT(JSON),
	.summary = "List the names that --font takes, or install a font",
	.details = "'add' copies a TrueType, OpenType, BDF, PCF or OTB file to the daemon's font\n"
		   "folder, and prints its name. The font works at once.",
	.example = "sudo oledctl fonts add ./my-font.ttf",
	.choices = font_actions,
	.check = check_fonts,
	.run = run_fonts,
	.connects_itself = true,
};
