#pragma once

/* The checks, the state that they share, and how they print what they find. They only read: they
 * open no bus device and request no GPIO line. */

#include "oledctl/cli/setup_commands.h"

struct doctor {
	struct context *context;
	bool connected;
	struct oled_panel_info *panels; /* the running daemon's */
	int panel_count;
	int problems;
	struct error reload; /* the command that has the daemon read the panel files */
};

enum severity {
	SEVERITY_OK,
	SEVERITY_NOTE, /* it works, but could be better; or it could not be checked */
	SEVERITY_PROBLEM,
	SEVERITY_FIX,  /* what to do about the last finding */
	SEVERITY_NONE, /* a line with no tag */
};

PRINTF_LIKE(3, 4)
void doctor_report(struct doctor *doctor, enum severity severity, const char *format, ...);
#define doctor_ok(doctor, ...) doctor_report(doctor, SEVERITY_OK, __VA_ARGS__)
#define doctor_note(doctor, ...) doctor_report(doctor, SEVERITY_NOTE, __VA_ARGS__)
#define doctor_problem(doctor, ...) doctor_report(doctor, SEVERITY_PROBLEM, __VA_ARGS__)
#define doctor_print(...) doctor_report(NULL, SEVERITY_NONE, __VA_ARGS__)
#define doctor_fix(...) doctor_report(NULL, SEVERITY_FIX, __VA_ARGS__)

/* Passes on each line in the file, and closes it. A negative `fd` is ignored. */
void doctor_read_log(struct doctor *doctor, int fd,
                     void (*take)(struct doctor *doctor, char *line));

/* For that: makes a note of the line. */
void doctor_note_line(struct doctor *doctor, char *line);

/* The running daemon's panel of that name, or NULL. */
const struct oled_panel_info *doctor_find_panel(const struct doctor *doctor, const char *name);

/* Loads the panel files as oledd does, then checks the devices and lines that they name. `path` is
 * NULL for the default folder. */
void doctor_check_panel_files(struct doctor *doctor, const char *path);
void doctor_check_device(struct doctor *doctor, const char *panel, const char *path, bool i2c);
void doctor_check_line(struct doctor *doctor, const char *panel, const char *role,
                       const char *name);
void doctor_check_framebuffer(struct doctor *doctor, const char *panel, const char *name);
void doctor_check_backlight(struct doctor *doctor, const char *panel, const char *name);

/* Whether the daemon's user may open the node. `works` says that its panel does so now. */
void doctor_check_access(struct doctor *doctor, const char *panel, const char *path, bool works);

/* The system's page files and their service, if oled-pages is installed. */
void doctor_check_pages(struct doctor *doctor);

/* What hides the pages on a panel. */
void doctor_check_cover(struct doctor *doctor, const char *panel);

/* For --report: what the system is, and how it is set up. */
void doctor_print_facts(struct doctor *doctor);

int doctor_run(struct context *context);

/* For any command whose connection was closed or refused: the cause, or where to find it. */
void doctor_explain_lost_daemon(const char *socket);
