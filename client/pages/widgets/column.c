#include "pages/widgets/widget.h"

const struct widget_type column_widget = {"column", {group_keys}, .kind = LAYOUT_STACK};
