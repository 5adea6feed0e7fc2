#pragma once

#include "text/layout.h"
#include "text/text.h"

/* Aligns the lines in the request's box and renders what lies within both it and `clip`. */
int paint_layout(const struct layout *layout, const struct text_request *request, struct rect clip,
                 struct text_mask *mask, struct error *error);
