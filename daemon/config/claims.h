#pragma once

#include "config/panel_config.h"
#include "config/panel_file.h"

/* Reports each device, I2C address or GPIO line that the file claims twice, or that a panel of
 * `others` has, apart from the lines that panels can share. Two names for one line are found only
 * when the kernel is asked for it. */
void claims_check(struct panel_file *file, const struct config *others);
