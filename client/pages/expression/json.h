#pragma once

/* Values to and from JSON. */

#include <jansson.h>

#include "common/error.h"
#include "pages/expression/value.h"

int value_from_json(const char *text, struct arena *arena, struct value *value,
                    struct error *error);

/* Null for a missing value, and the size for data. */
json_t *value_to_json(const struct value *value);

/* Adds the value to `object`, and all that it holds under names such as NAME.hours.0.temp. */
void value_add_to_json(json_t *object, const char *name, struct value value);
