#pragma once

/* What a Raspberry Pi's config.txt says about the buses. */

#include <limits.h>
#include <stdbool.h>

struct pi_config {
	char path[PATH_MAX]; /* the file to edit: config.txt, or the one that it names for that */
	bool generated;      /* it says that edits will be lost */
	bool i2c_on, spi_on; /* for certain, on any model */
	int i2c_hertz;       /* 0 if no line sets it */
};

/* False if there is no such file, as on other boards. */
bool pi_config_read(struct pi_config *config);
