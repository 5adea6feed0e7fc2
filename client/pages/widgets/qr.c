#include "image/qr.h"
#include "pages/widgets/widget.h"

static bool update(struct widget *widget, const struct lookup *lookup)
{
	char text[TEMPLATE_TEXT_SIZE];

	if (!widget_update_text(widget, lookup))
		return false;
	if (template_value(&widget->config->value, lookup, text).type == VALUE_MISSING)
		*widget->text = '\0';
	return true;
}

static void draw(struct widget *widget, struct oled_rect box)
{
	struct image image = {0};
	struct error error;

	if (*widget->text && qr_render(widget->text, box.width, box.height, &image, &error) < 0)
		pen_report(&widget->pen, error.message);
	if (image.count)
		pen_blit(&widget->pen, box, image.rect.width, image.rect.height,
		         image.frames->rgba);
	else
		pen_dash(&widget->pen, box);
	image_finish(&image);
}

const struct widget_type qr_widget = {
	.name = "qr",
	.keys = {value_keys, WIDGET_KEYS},
	.kind = LAYOUT_SQUARE,
	.own_colors = true,
	.update = update,
	.draw = draw,
};
