#pragma once

/* The state that the steps of setup share, and the steps, which setup.c lists in order. Each
 * returns 0, or a negative errno with the context's error set. */

#include "config/panel_config.h"
#include "oledctl/cli/setup_commands.h"
#include "setup/host/text_file.h"

#define SETUP_DEFAULT_NAME "panel"
#define SHIFT_EVERY "5min"

/* What the flags and the answers say is wired. Empty or 0 where that is not known yet. */
struct wired_panel {
	const struct board *board;
	const struct model *model;
	struct bus_settings bus;
	bool bus_known;
};

enum bus_state {
	BUS_ON, /* or it needs no switching on */
	BUS_ON_AFTER_REBOOT,
	BUS_OFF, /* its device is missing, and setup has not changed that */
};

struct setup {
	struct context *context;
	struct error *error; /* the context's */
	bool yes;            /* every question takes its default */
	bool file_only;      /* --config */
	char folder[PATH_MAX];
	struct config others; /* the folder's panels, as they were at the start */
	struct wired_panel wired;

	/* The panel file: its name, place and text, and the settings that the text gives. */
	char name[PANEL_NAME_SIZE];
	char path[PATH_MAX];
	struct text_file text;
	struct panel_config config;
	bool keeping;   /* the file was there, and is only checked */
	bool replacing; /* the user has agreed to that */

	enum bus_state bus_state;
	const char *reboot_purpose;   /* with BUS_ON_AFTER_REBOOT, if it is not the bus */
	const char *reboot_for_clock; /* which, or NULL */
	bool needs_login;             /* before the user behind sudo may draw */
	int depth;                    /* of the panel, as the daemon has it */
	bool connected;
	bool tried_guess; /* and undone it: see FIX_GUESSED */
	bool first_panel; /* the one that the stock pages go to */
	bool wants_pages, pages_running;
};

/* A string option's value, or NULL. */
static inline const char *setup_option(const struct setup *setup, enum setup_option option)
{
	return setup->context->own[option].string;
}

/* A framebuffer counts as one. */
static inline bool model_is_lcd(const struct model *model)
{
	return model->module.controller->lcd;
}

int setup_check(struct context *context);
int setup_run(struct context *context);

int setup_require_pages(struct setup *setup);
int setup_read_existing(struct setup *setup);
int setup_choose_panel(struct setup *setup);
int setup_switch_bus_on(struct setup *setup);
int setup_find_wiring(struct setup *setup);
int setup_compose_file(struct setup *setup);
int setup_keep_pwm(struct setup *setup);
int setup_write_file(struct setup *setup);
int setup_join_group(struct setup *setup);
int setup_start_daemon(struct setup *setup);
int setup_handle_case_service(struct setup *setup);
int setup_check_picture(struct setup *setup);
int setup_offer_pwm(struct setup *setup);
int setup_choose_pages(struct setup *setup);
int setup_choose_care(struct setup *setup);
int setup_start_pages(struct setup *setup);
int setup_say_what_is_next(struct setup *setup);

/* For the steps' own use. */

/* The panel of that name among `others`, or NULL. */
struct panel_config *setup_find_other(const struct setup *setup, const char *name);

/* Makes `wired` a framebuffer, if it is one. */
int setup_choose_framebuffer(struct setup *setup);

/* Asks for a module that has this bus. */
int setup_ask_model(struct setup *setup, enum bus_type bus, const struct model **model);

/* Asks for the backlight's line, and puts it in `wired`; "none" if there is none. */
int setup_ask_backlight(struct setup *setup, const char *usual);

/* Not when --socket names another daemon than the system's. */
bool setup_uses_systemd(const struct setup *setup);

/* Copies a stock file to the page folder, unless one there has its name. */
int page_files_add_copy(const char *name, struct error *error);

/* The stock files of the players on this system, with what else they need. */
int setup_add_player_files(struct setup *setup);

/* Gives the pages an [audio] input, and offers to have MPD feed it. */
int setup_connect_sound(struct setup *setup);

/* The test card would hide the pages. */
int setup_remove_card(struct setup *setup);

/* Writes `text` to the panel file, has the daemon read it, and updates `config`. */
int setup_apply_text(struct setup *setup);

/* Has the daemon read the panel files as they are. */
int setup_reload(struct setup *setup);

/* Connects as the user behind sudo, who then owns what is drawn. */
int setup_connect_as_user(struct setup *setup);
