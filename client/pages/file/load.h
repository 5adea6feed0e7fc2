#pragma once

/* From the command line's files, folders and stock names to a set of pages. */

#include <limits.h>

#include "pages/file/page.h"

/* With no operands it is the default folder. If no file has a page, "status" is added. Each fault
 * is logged, and gives NULL unless `partial`: a faulty file is then left out, as long as the `old`
 * set (or NULL) does not have it, and something of the operands remains. */
struct page_set *page_set_load(char *const *operands, int count, bool partial,
                               const struct page_set *old);

/* The file or folder that an operand stands for, which need not exist: itself, or `path`. */
const char *page_operand_path(const char *operand, char path[PATH_MAX]);

bool is_page_file_name(const char *name);
