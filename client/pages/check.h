#pragma once

#include "pages/file/page.h"

/* For --check: warns of the fonts and panels that the daemon does not have, and of pages that do
 * not fit. */
void check_with_daemon(const struct page_set *set, const char *socket);

/* The page's panel, or NULL with a message that starts with no file name. */
const struct oled_panel_info *check_panel(const struct page *page,
                                          const struct oled_panel_info *panels, int count,
                                          struct error *error);
