#pragma once

#include "pages/file/page.h"

/* Checks the names of values, icons and pages, which may come from another file, in the pages that
 * are not faulty yet. Each fault is logged as FILE:LINE unless `silent`, and makes its page faulty.
 */
void references_check(struct page_set *set, bool silent);
