#pragma once

/* The numbers that a template gives a bar, a graph or their range. */

#include "pages/expression/template.h"

/* The number to set beside that of `like`, as a bar's value is beside its `max`; NAN if there is
 * none. An empty `like` counts as a plain number. */
double template_number(const struct template *template, const struct template *like,
                       const struct lookup *lookup);

/* A limit of `value`, on the scale that `value` has beside `like`. This differs from the limit's
 * own number if only one of the two limits has a unit. */
double template_limit(const struct template *limit, const struct template *value,
                      const struct template *like, const struct lookup *lookup);

/* Those of a list, or those that it lists itself: "{cpu.percent} {memory.percent}". One that is
 * missing among them is NAN. */
size_t template_numbers(const struct template *template, const struct template *like,
                        const struct lookup *lookup, double numbers[VALUE_NUMBERS_MAX]);
