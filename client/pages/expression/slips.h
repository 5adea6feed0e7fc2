#pragma once

/* Warnings, each with its fix, for texts and conditions that are valid but unlikely to do what was
 * meant. */

#include "pages/expression/scope.h"

void template_report_slips(const struct template *template, const struct scope *scope);
void condition_report_slips(const struct condition *condition, const struct scope *scope);
