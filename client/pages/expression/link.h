#pragma once

/* The step after all files are read, when it is known which names and maps there are. */

#include "pages/expression/scope.h"

/* They decide what each pair of braces means, and report errors and likely slips. */
void template_link(const struct template *template, const struct scope *scope);
void condition_link(const struct condition *condition, const struct scope *scope);
