#pragma once

/* The names that a set of page files may use in braces. */

#include "pages/expression/link.h"
#include "pages/file/page.h"

struct scope names_scope(const struct page_set *set, struct report *report);

/* Links each source's `value`, and refuses circles. A fault makes the source's page faulty. */
void names_link_sources(struct page_set *set, bool silent);

/* Reads what --set gives as its source would, and logs what is wrong with it. `text` is that of
 * --print. */
bool names_check_overrides(const struct page_set *set, const struct template *text);
