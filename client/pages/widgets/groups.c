/* The kinds that only arrange others. What is set in a group is the default for all within. */

#include "pages/widgets/widget.h"

/* A page is a row of columns. */
const struct widget_type page_widget = {"page", {color_keys, font_keys}, .kind = LAYOUT_ROW};
const struct widget_type column_widget = {
	"column", {group_keys, color_keys, font_keys}, .kind = LAYOUT_STACK};

const struct widget_type row_widget = {"row", {WIDGET_KEYS, font_keys}, .kind = LAYOUT_ROW};
const struct widget_type stack_widget = {"stack", {WIDGET_KEYS, font_keys}, .kind = LAYOUT_STACK};
const struct widget_type end_widget = {"end"};

const struct widget_type space_widget = {"space", {WIDGET_KEYS}, .kind = LAYOUT_SPACE};
