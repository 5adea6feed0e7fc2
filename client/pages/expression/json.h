#pragma once

/* Values to and from JSON. */

#include <jansson.h>

#include "common/error.h"
#include "pages/expression/value.h"

/* A field that JSON does not allow, such as nan or half an escaped character, becomes missing. It
 * then returns 1, and `error` names the first. */
int value_from_json(const char *text, enum decimal_mark decimal, struct arena *arena,
                    struct value *value, struct error *error);

/* Null for a missing value, and the size for data. */
json_t *value_to_json(const struct value *value);
