#pragma once

/* From what the user sees to a change in the panel file's text. */

#include "setup/steps/steps.h"

/* The change is undone if the user names the same symptom again or "dark", or stops. */
#define FIX_GUESSED 2

enum symptom_needs {
	NEEDS_COLOR = 1 << 0,
	NEEDS_LCD = 1 << 1,
	NEEDS_CONTROLLER = 1 << 2, /* that oledd drives, and not the kernel */
};

struct symptom {
	const char *name, *about;
	/* Returns 1 or FIX_GUESSED if it has changed `setup->text`, or 0 if it knows no change. */
	int (*fix)(struct setup *setup);
	unsigned needs;
};

/* Ends with a NULL name. */
extern const struct symptom symptoms[];

/* The same for a panel that is faulty, or whose device is missing. */
int fix_device(struct setup *setup);

/* The same for a bus that has no mode 3, such as SPI1 of a Pi, given the daemon's error. */
int fix_refused_mode(struct setup *setup, const char *fault);

/* Asks for another module. */
int fix_model(struct setup *setup);
