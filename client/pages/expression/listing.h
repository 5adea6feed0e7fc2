#pragma once

#include "pages/expression/json.h"

/* For --values: adds the value to `object`, and all that it holds, each under a name that a page
 * can use, such as NAME.hours.0.temp. */
void listing_add(json_t *object, const char *name, struct value value);
