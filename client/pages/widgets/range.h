#pragma once

/* The `min` and `max` of a widget that shows numbers as lengths. */

#include "pages/expression/numbers.h"
#include "pages/widgets/widget.h"

struct range_config {
	struct widget_config base;
	struct template min, max;
};

struct range {
	double min, max;
};

/* The second allows "max = auto". */
extern const struct key range_keys[], auto_range_keys[];

/* The limit whose unit the widget's numbers are read in. */
const struct template *range_like(const struct widget *widget);

/* Returns true for "max = auto": `max` is then `min`, for the caller to raise. */
bool range_read(struct range *range, const struct widget *widget, const struct lookup *lookup);

/* Pixels out of `length`: none only at the minimum or for NAN, and all only at the maximum. */
int range_level(const struct range *range, double number, int length);
