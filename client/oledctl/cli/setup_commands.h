#pragma once

/* The options and help of setup, doctor, boards and models. They use the daemon's code, and so need
 * libgpiod and libm. For them oledctl runs oled-setup with the same words, and so starts without
 * those. */

#include "oledctl/cli/command.h"

enum setup_option {
	SETUP_BOARD,
	SETUP_MODEL,
	SETUP_BUS,
	SETUP_DEVICE,
	SETUP_ADDRESS,
	SETUP_DC,
	SETUP_RESET,
	SETUP_BACKLIGHT,
	SETUP_ROTATE,
	SETUP_YES,
	SETUP_REPLACE,
	SETUP_CONFIG,
	SETUP_PAGES,
};

/* The stock pages come first. */
enum setup_pages {
	PAGES_STATUS,
	PAGES_NOW_PLAYING,
	PAGES_CLOCK,
	PAGES_DISKS,
	PAGES_NETWORK,
	PAGES_SPECTRUM,
	PAGES_VU,
	PAGES_NONE,
	PAGES_KEEP,
};

enum doctor_option {
	DOCTOR_CONFIG,
	DOCTOR_REPORT,
};

extern const struct command command_boards, command_models, command_doctor, command_setup;

/* oled-setup takes this word and a socket's path. */
#define EXPLAIN_COMMAND "__explain-lost-daemon"

/* Returns only if oled-setup is missing. */
void explain_with_setup_program(const char *socket);
