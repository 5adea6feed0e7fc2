#pragma once

#include "pages/cli/app.h"

/* For --preview. Takes the set, and returns the exit status. */
int preview_run(const struct app_options *options, struct page_set *set);
