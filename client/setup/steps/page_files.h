#pragma once

/* The folder of page files. Only an unchanged copy of a stock page is ever removed, and no file is
 * overwritten. */

#include <stdbool.h>

#include "common/error.h"

bool page_files_exist(void);

/* `name` is a stock page's. Both say what they did. */
int page_files_add_copy(const char *name, struct error *error);
int page_files_remove_copy(const char *name, struct error *error);

/* Whether the last answer was "none". systemd cannot tell that from a service that is new. */
bool page_files_declined(void);
int page_files_set_declined(bool declined, struct error *error);
