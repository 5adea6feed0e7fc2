#pragma once

/* For the files that hold the table of models. Each part ends with a row that has no name. */

#include "model/model.h"

#define ON(bus) (1u << BUS_##bus)
#define BASIC_BUSES (ON(VIRTUAL) | ON(SPI) | ON(8080) | ON(6800))
#define SERIAL_BUSES (ON(VIRTUAL) | ON(SPI) | ON(I2C))

/* The init bytes are the vendors' own, kept in their notation so that the two can be compared. */
#define C COMMAND

extern const struct model newhaven_models[], mono_models[], gray_models[], color_models[],
	lcd_models[];
