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
	bool auto_min, auto_max;
};

/* The second allows "auto". */
extern const struct key range_keys[], auto_range_keys[];

/* The limit whose unit the widget's numbers are read in. */
const struct template *range_like(const struct widget *widget);

/* A limit that is "auto" then follows each number that is included, until it is settled. Numbers
 * that are all the same lie in the middle of such a range. */
void range_read(struct range *range, const struct widget *widget, const struct lookup *lookup);
void range_include(struct range *range, double number);
void range_settle(struct range *range);

/* From 0 to 1; 0 for NAN. */
double range_part(const struct range *range, double number);

/* Pixels out of `length`: none only at 0, and all only at 1. */
int part_level(double part, int length);
