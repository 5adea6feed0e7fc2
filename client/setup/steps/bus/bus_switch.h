#pragma once

/* Switching a bus on, one file for each kind of system. Each returns 1 if this is such a system and
 * it has dealt with the bus, 0 if it cannot, or a negative errno. */

#include "setup/steps/steps.h"

int raspberry_pi_switch_on(struct setup *setup);
int armbian_switch_on(struct setup *setup);

/* Whether the device is there: the one that is named, else `usual`, else with NULL any. */
bool bus_switch_is_on(const struct setup *setup, const char *usual);

/* Loads the bus's driver, and waits for udev to make the node and give it to its group. */
void bus_switch_load_driver(const struct setup *setup);
