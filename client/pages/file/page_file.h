#pragma once

#include "common/ini.h"
#include "pages/file/page.h"

/* Adds the pages and sources of the file at `report->path`. After an error, its pages must be
 * marked as faulty. */
void page_file_parse(struct page_set *set, struct line_reader *reader, struct report *report);
