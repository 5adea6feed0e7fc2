#include "pages/widgets/widget.h"

#include <stdio.h>
#include <string.h>

#include "common/hash.h"
#include "image/drawing_keys.h"
#include "protocol/rect.h"

#define FIELD(member) offsetof(struct widget_config, member)

extern const struct widget_type text_widget, bar_widget, graph_widget, bars_widget, icon_widget,
	image_widget, qr_widget, line_widget, gauge_widget, row_widget, stack_widget, space_widget,
	wallpaper_widget;

const struct widget_type *const widget_types[WIDGET_TYPES_MAX + 1] = {
	&text_widget,  &bar_widget,   &graph_widget, &bars_widget,  &icon_widget,
	&image_widget, &qr_widget,    &line_widget,  &gauge_widget, &column_widget,
	&row_widget,   &stack_widget, &end_widget,   &space_widget, &wallpaper_widget,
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
	{"blink", &key_condition, FIELD(blink)},
	{"background", &key_color, FIELD(style.background)},
	{"align", &key_choice, FIELD(style.align), .choices = align_names},
	{"valign", &key_choice, FIELD(style.valign), .choices = valign_names},
	{0},
};

const struct key color_keys[] = {{"color", &key_color, FIELD(style.color)}, {0}};

const struct key repeat_keys[] = {
	{"each", &key_names, FIELD(each)},
	{"limit", &key_count, FIELD(limit), 1, VALUE_LIST_MAX},
	{"per-page", &key_count, FIELD(per_page), 1, VALUE_LIST_MAX},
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

static size_t config_size(const struct widget_type *type)
{
	return MAX(type->config_size, sizeof(struct widget_config));
}

struct widget_config *widget_config_create(const struct widget_type *type, int line)
{
	struct widget_config *config = calloc(1, config_size(type));
	struct style style = {.align = ALIGN_UNSET,
	                      .valign = OLED_VALIGN_MIDDLE,
	                      .color = COLOR_INHERITED,
	                      .background = OLED_TRANSPARENT,
	                      .antialias = true};

	if (config)
		*config = (struct widget_config){type, .line = line, .style = style, .tree_size = 1,
		                                 .records = type->sample};
	return config;
}

void widget_config_destroy(struct widget_config *config)
{
	for (const struct key *const *keys = config->type->keys; *keys; keys++)
		keys_finish(*keys, config);
	for (struct computed_key *next; config->computed; config->computed = next) {
		next = config->computed->next;
		template_finish(&config->computed->template);
		free(config->computed);
	}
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
	for (const struct computed_key *key = config->computed; key; key = key->next)
		template_visit_names(&key->template, visitor);
}

uint32_t widget_config_color(const struct widget_config *config)
{
	while (config && config->style.color == COLOR_INHERITED)
		config = config->parent;
	return config ? config->style.color : OLED_WHITE;
}

struct widget *widget_create(const struct widget_config *config,
                             const struct widget_context *context)
{
	struct widget *widget = calloc(1, MAX(config->type->size, sizeof(*widget)));
	/* The second half is for read_computed(). */
	void *copy = widget && config->computed ? malloc(2 * config_size(config->type)) : NULL;

	if (!widget || (config->computed && !copy)) {
		free(widget);
		return NULL;
	}
	widget->written = config;
	widget->config = copy ? memcpy(copy, config, config_size(config->type)) : config;
	widget->context = context;
	widget->pen = (struct pen){context->surface, .path = context->path, .line = config->line};
	if (config->type->create)
		config->type->create(widget);
	return widget;
}

static void finish_computed(struct widget *widget)
{
	for (const struct computed_key *key = widget->written->computed; key; key = key->next)
		if (key->key->type->finish)
			key->key->type->finish(key_field(key->key, widget->config));
}

void widget_destroy(struct widget *widget)
{
	if (widget->config->type->destroy)
		widget->config->type->destroy(widget);
	finish_computed(widget);
	if (widget->config != widget->written)
		free((void *)widget->config);
	arena_clear(&widget->arena);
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

struct lookup widget_lookup(const struct widget *widget, const struct lookup *outer)
{
	struct lookup lookup = *outer;

	lookup.item = widget->item;
	lookup.index = widget->index;
	return lookup;
}

/* A key whose value is missing, empty or bad is as if it were left out. */
static void read_computed(struct widget *widget, const struct lookup *lookup)
{
	size_t size = config_size(widget->written->type);
	char *config = (char *)widget->config, text[TEMPLATE_TEXT_SIZE];
	struct error error;

	finish_computed(widget);
	memcpy(config, widget->written, size);
	for (const struct computed_key *key = widget->written->computed; key; key = key->next) {
		struct value value = template_value(&key->template, lookup, text);

		if (value.type == VALUE_MISSING)
			continue;
		if (value.type == VALUE_NUMBER && key->key->type == &key_int)
			snprintf(text, sizeof(text), "%.0f", value.number);
		else
			template_write(&key->template, lookup, text);
		memcpy(config + size, config, size);
		if (*text && key_read(key->key, text, config, &error) < 0) {
			template_warn(&key->template, lookup, "%s: %s", key->key->name,
			              error.message);
			memcpy(config, config + size, size);
		}
	}
}

static void set_style(struct widget *widget)
{
	static const struct style plain = {.color = OLED_WHITE, .antialias = true};
	const struct widget *group = widget->parent;
	const struct style *outer = group ? &group->pen.style : &plain;
	struct style style = widget->config->style;

	style.font = style.font ? style.font : outer->font;
	style.color = style.color == COLOR_INHERITED ? outer->color : style.color;
	style.antialias = style.antialias && outer->antialias;
	style.size = MIN(zoomed(widget->context->given_zoom, style.size), OLED_MAX_FONT_SIZE);
	style.max_size =
		MIN(zoomed(widget->context->given_zoom, style.max_size), OLED_MAX_FONT_SIZE);
	widget->pen.zoom = widget->context->zoom;
	if (!style.size && !style.max_size) {
		style.size = outer->size;
		style.max_size = outer->max_size;
	}
	if ((widget_type_is_group(widget->config->type) || widget_config_has_ink(widget->config)) &&
	    pen_needs_dark(widget->pen.surface, style.color, style.background))
		style.background = OLED_BLACK;
	pen_set_style(&widget->pen, &style,
	              group ? group->pen.behind : widget->context->background);
}

static uint64_t hash_computed(const struct widget *widget, const struct lookup *lookup)
{
	const struct surface *surface = widget->pen.surface;
	int panel[] = {surface->width, surface->height, surface->depth};
	uint64_t hash = hash_bytes(0, panel, sizeof(panel));

	for (const struct computed_key *key = widget->written->computed; key; key = key->next)
		hash = template_hash(&key->template, lookup, hash);
	return hash;
}

/* The view tests the conditions and makes the repeats, so those are no inputs. */
static uint64_t hash_inputs(const struct widget *widget, const struct lookup *lookup, uint64_t hash)
{
	for (const struct key *const *keys = widget->written->type->keys; *keys; keys++)
		if (*keys != repeat_keys && *keys != group_keys && *keys != box_keys)
			hash = keys_hash(*keys, widget->written, lookup, hash);
	return hash;
}

bool widget_update(struct widget *widget, const struct lookup *lookup, uint64_t now)
{
	const struct widget_type *type = widget->config->type;
	const struct template *icon = &widget->config->icon;
	uint64_t computed = hash_computed(widget, lookup), style = widget->style_hash;
	uint64_t inputs = hash_inputs(widget, lookup, computed);
	bool renewed = computed != widget->computed_hash || !widget->inputs;
	bool stale = inputs != widget->inputs || type->sample || type->always_updates ||
	             (widget->update_at && now >= widget->update_at);

	if (renewed && widget->written->computed)
		read_computed(widget, lookup);
	widget->computed_hash = computed;
	set_style(widget);
	widget->style_hash = pen_hash(&widget->pen, 0);
	if (!stale)
		return style != widget->style_hash;
	widget->update_at = 0;
	widget->visible = !icon->line || widget_write_text(&widget->icon, icon, lookup);
	if (widget->icon && !*widget->icon && icon->count) {
		free(widget->icon);
		widget->icon = NULL;
	}
	widget->visible = widget->visible && (!type->update || type->update(widget, lookup));
	widget->inputs = widget->visible ? inputs : 0;
	return renewed || !widget->visible || type->measure || type->arrange ||
	       style != widget->style_hash;
}

static struct length zoomed_length(const struct widget *widget, struct length length)
{
	if (length.unit == LENGTH_PIXELS)
		length.amount = zoomed(widget->context->given_zoom, (int)length.amount);
	return length;
}

void widget_measure(struct widget *widget)
{
	const struct widget_config *config = widget->config;
	struct widget *group = widget->parent;

	widget->stack = !group || group->node.kind == LAYOUT_STACK ? group : group->stack;
	widget->node = (struct layout_node){config->type->kind,
	                                    zoomed_length(widget, config->width),
	                                    zoomed_length(widget, config->height),
	                                    config->style.align,
	                                    config->style.valign,
	                                    .blank = widget->blank,
	                                    .shares_size = true,
	                                    .table = widget->repeat};
	if (widget->visible && config->type->measure)
		config->type->measure(widget, &widget->node);
}

uint64_t widget_hash(struct widget *widget)
{
	const struct widget_type *type = widget->config->type;
	uint64_t hash = hash_bytes((uintptr_t)widget, &widget->node.box, sizeof(widget->node.box));

	if (!widget->visible || widget->blank || widget->dark || rect_empty(widget->node.box) ||
	    (!type->draw && widget->pen.style.background == OLED_TRANSPARENT))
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
	if (widget->config->type->draw)
		widget->config->type->draw(widget, box);
}
