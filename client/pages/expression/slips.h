#pragma once

/* Texts and conditions that are valid, but unlikely to do what was meant. */

#include "pages/expression/condition.h"

/* Each returns whether it found a slip, and words the first with its fix. For each name, `samples`
 * gives a value of its type and unit; the `text` of that lists the words that it can be, with
 * spaces between them. An unknown name is missing, and a source's is an object. */
bool template_find_slip(const struct template *template, const struct lookup *samples,
                        struct error *slip);
bool condition_find_slip(const struct condition *condition, const struct lookup *samples,
                         struct error *slip);
