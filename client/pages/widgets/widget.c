#include "pages/widgets/widget.h"

#include <string.h>

#include "common/hash.h"
#include "image/drawing_keys.h"
#include "protocol/rect.h"

#define FIELD(member) offsetof(struct widget_config, member)

extern const struct widget_type text_widget, bar_widget, graph_widget, bars_widget, icon_widget,
	image_widget, qr_widget, line_widget, gauge_widget;

const struct widget_type *const widget_types[WIDGET_TYPES_MAX + 1] = {
	&text_widget,  &bar_widget, &graph_widget, &bars_widget,   &icon_widget,
	&image_widget, &qr_widget,  &line_widget,  &column_widget, &gauge_widget,
};

const struct key group_keys[] = {
	{"when", &key_condition, FIELD(when)},
	{"width", &key_length, FIELD(width)},
	{0},
};

const struct key box_keys[] = {
	{"beside", &key_condition, FIELD(beside)},
	{"height", &key_length, FIELD(height)},
	{"rect", &key_rect, FIELD(rect)},
	{"color", &key_color, FIELD(style.color)},
	{"background", &key_color, FIELD(style.background)},
	{"align", &key_choice, FIELD(style.align), .choices = align_names},
	{"valign", &key_choice, FIELD(style.valign), .choices = valign_names},
	{0},
};

const struct key value_keys[] = {{"value", &key_text, FIELD(value)}, {0}};

const struct key caption_keys[] = {
	{"icon", &key_template, FIELD(icon)},
	{"lang", &key_string, FIELD(style.lang), .max = MAX_LANG},
	{0},
};

const struct key font_keys[] = {
	{"font", &key_string, FIELD(style.font), .max = OLED_MAX_FONT_NAME},
	{"size", &key_int, FIELD(style.size), 1, OLED_MAX_FONT_SIZE},
	{"max-size", &key_int, FIELD(style.max_size), 1, OLED_MAX_FONT_SIZE},
	{"antialias", &key_bool, FIELD(style.antialias)},
	{0},
};

struct widget_config *widget_config_create(const struct widget_type *type, int line)
{
	struct widget_config *config = calloc(1, MAX(type->config_size, sizeof(*config)));
	struct style style = {.align = ALIGN_UNSET,
	                      .valign = OLED_VALIGN_MIDDLE,
	                      .color = OLED_WHITE,
	                      .background = OLED_TRANSPARENT,
	                      .antialias = true};

	if (config)
		*config = (struct widget_config){type, .line = line, .style = style};
	return config;
}

void widget_config_destroy(struct widget_config *config)
{
	for (const struct key *const *keys = config->type->keys; *keys; keys++)
		keys_finish(*keys, config);
	free(config);
}

bool widget_config_has_ink(const struct widget_config *config)
{
	return config->type->draw && !config->type->own_colors &&
	       (!config->value.line || config->value.count || config->icon.line);
}

void widget_config_visit_names(const struct widget_config *config,
                               const struct name_visitor *visitor)
{
	for (const struct key *const *keys = config->type->keys; *keys; keys++)
		keys_visit_names(*keys, config, visitor);
}

struct widget *widget_create(const struct widget_config *config,
                             const struct widget_context *context)
{
	struct widget *widget = calloc(1, MAX(config->type->size, sizeof(*widget)));

	if (!widget)
		return NULL;
	widget->config = config;
	widget->context = context;
	widget->pen = (struct pen){context->surface, .path = context->path, .line = config->line};
	if (config->type->create)
		config->type->create(widget);
	return widget;
}

void widget_destroy(struct widget *widget)
{
	if (widget->config->type->destroy)
		widget->config->type->destroy(widget);
	free(widget->text);
	free(widget->icon);
	free(widget);
}

bool widget_write_text(char **field, const struct template *template, const struct lookup *lookup)
{
	char text[TEMPLATE_TEXT_SIZE];

	template_write(template, lookup, text);
	if (!*field || strcmp(*field, text) != 0) {
		free(*field);
		*field = strdup(text);
	}
	return *field;
}

bool widget_update_text(struct widget *widget, const struct lookup *lookup)
{
	return widget_write_text(&widget->text, &widget->config->value, lookup);
}

bool widget_update(struct widget *widget, const struct lookup *lookup)
{
	const struct widget_config *config = widget->config;
	struct style style = config->style;

	if (widget_config_has_ink(config) &&
	    pen_needs_dark(widget->pen.surface, style.color, style.background))
		style.background = OLED_BLACK;
	pen_set_style(&widget->pen, &style, widget->context->background);
	if (config->icon.line && !widget_write_text(&widget->icon, &config->icon, lookup))
		return false;
	if (config->type->update && !config->type->update(widget, lookup))
		return false;
	widget->node = (struct layout_node){config->type->kind, config->width, config->height,
	                                    style.align, style.valign};
	if (config->type->measure)
		config->type->measure(widget, &widget->node);
	return true;
}

uint64_t widget_hash(struct widget *widget)
{
	const struct widget_type *type = widget->config->type;
	uint64_t hash = hash_bytes(0, &widget->node.box, sizeof(widget->node.box));

	if (!type->draw || rect_empty(widget->node.box))
		return 0;
	hash = hash_text(hash_text(pen_hash(&widget->pen, hash), widget->text), widget->icon);
	return type->hash ? type->hash(widget, hash) : hash;
}

void widget_draw(struct widget *widget)
{
	struct oled_rect box = widget->node.box;
	uint32_t background = widget->pen.style.background;

	if (background != OLED_TRANSPARENT)
		pen_fill(&widget->pen, box.x, box.y, box.width, box.height, background);
	widget->config->type->draw(widget, box);
}
