#pragma once

/* The values that the tests of expression/ look up. */

#include "pages/expression/template.h"

/* It has built-in names, and those that the set_ functions give. */
extern const struct lookup lookup;
extern char last_warning[ERROR_MESSAGE_SIZE];

/* As the source {x} or {y}. */
void set_text(char name, const char *text, enum decimal_mark decimal);
int set_json(char name, const char *text, struct error *error);
int clear_values(void **state);

/* Lasts until the next call. */
const char *written(const char *text);
