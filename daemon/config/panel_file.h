#pragma once

#include "common/line_reader.h"
#include "common/report.h"
#include "config/keys.h"
#include "config/panel_config.h"

struct panel_file {
	struct report report;
	struct panel_config config;
	struct given_keys given; /* by the file itself or by its `board` */
};

/* Reads and checks one file, with no regard to other panels. The caller has zeroed `file` and set
 * its report's path; the report then tells whether `config` is good. */
void panel_file_parse(struct panel_file *file, struct line_reader *reader);
