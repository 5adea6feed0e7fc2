#pragma once

/* What a Raspberry Pi's config.txt says about the buses. */

#include <limits.h>
#include <stdbool.h>

struct pi_config {
	char path[PATH_MAX];  /* the file to edit: config.txt, or the one that it names for that */
	bool generated;       /* it says that edits will be lost */
	bool i2c_on, spi_on;  /* for certain, on any model */
	bool ds1307;          /* an overlay puts one on that I2C bus */
	char pwm_overlay[32]; /* the last that uses the PWM block, with its parameters */
	int i2c_hertz;        /* 0 if no line sets it */
};

/* False if there is no such file, as on other boards. */
#define pi_config_read(config) pi_config_walk(config, NULL)

/* The same, and passes on the first word of each line, those of included files too. */
bool pi_config_walk(struct pi_config *config, void (*on_line)(const char *word));
