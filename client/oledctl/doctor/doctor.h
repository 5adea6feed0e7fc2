#pragma once

/* The checks only look: they open no bus device and request no GPIO line. */

#include "command.h"

struct doctor {
	struct context *context;
	bool connected;
	struct oled_panel_info *panels; /* the running daemon's */
	int panel_count;
	int problems;
};

enum verdict {
	VERDICT_OK,
	VERDICT_NOTE, /* it works, but could be better; or it could not be checked */
	VERDICT_PROBLEM,
};

PRINTF_LIKE(3, 4)
void doctor_say(struct doctor *doctor, enum verdict verdict, const char *format, ...);

/* What to do about the last finding. */
PRINTF_LIKE(1, 2) void doctor_fix(const char *format, ...);

/* Has oledd judge the panel files, then checks the devices and lines that they name. */
void doctor_check_panel_files(struct doctor *doctor);

void doctor_check_device(struct doctor *doctor, const char *panel, const char *path, bool i2c);
void doctor_check_line(struct doctor *doctor, const char *panel, const char *role,
                       const char *name);
