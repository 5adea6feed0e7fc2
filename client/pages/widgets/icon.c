#include "pages/draw/icon.h"
#include "pages/widgets/widget.h"

#define LEAST_HEIGHT 7

static const struct key keys[] = {{"value", &key_text, offsetof(struct widget_config, icon)}, {0}};

static void measure(struct widget *widget, struct layout_node *node)
{
	node->own_height = widget->pen.style.size;
	node->least_height = LEAST_HEIGHT;
}

static void draw(struct widget *widget, struct oled_rect box)
{
	struct pen *pen = &widget->pen;
	int side = MIN(box.width, box.height);

	if (pen->style.size || pen->style.max_size)
		side = MIN(side, pen->style.size ? pen->style.size : pen->style.max_size);
	/* A group's font is for letters. */
	if (widget->icon)
		icon_draw(pen, widget->config->style.font, widget->icon,
		          pen_align(pen, box, side, side), side);
}

const struct widget_type icon_widget = {
	.name = "icon",
	.keys = {keys, WIDGET_KEYS, font_keys},
	.kind = LAYOUT_SQUARE,
	.measure = measure,
	.draw = draw,
};
