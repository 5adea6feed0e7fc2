#include "pages/widgets/widget.h"

static void draw(struct widget *widget, struct oled_rect box)
{
	bool upright = box.height > box.width;

	box = pen_align(&widget->pen, box, upright ? 1 : box.width, upright ? box.height : 1);
	pen_fill(&widget->pen, box.x, box.y, box.width, box.height, widget->pen.ink);
}

const struct widget_type line_widget = {"line", {WIDGET_KEYS}, .kind = LAYOUT_RULE, .draw = draw};
