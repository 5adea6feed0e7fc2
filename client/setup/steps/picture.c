/* Shows the test card, and changes the panel file until the user says that it is right. */

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "oledctl/output/pace.h"
#include "oledctl/output/test_card.h"
#include "setup/host/panel_text.h"
#include "setup/steps/dialog.h"
#include "setup/steps/fixes.h"

/* The daemon may find a new device before udev has given it to its group, and then tries again. */
#define FAULT_TRIES 8
#define FAULT_PAUSE (250 * USEC_PER_MSEC)

/* The card stays, as the layer that 'oledctl text' replaces. While `on_top`, it covers all others
 * too, until this connection ends. */
static int show_card(struct setup *setup, bool on_top)
{
	struct context context = *setup->context;
	struct canvas canvas;
	int r;

	context.options.panel = setup->name;
	context.options.background = OLED_BLACK;
	r = canvas_open(&canvas, &context);
	if (r < 0)
		return r;
	setup->depth = canvas.depth;
	test_card_draw(&canvas);
	r = oled_commit(canvas.layer, 0);
	if (r == 0 && on_top)
		r = oled_layer_create(context.oled, setup->name, NULL, NULL, 0, &canvas.layer);
	if (r == 0 && on_top) {
		oled_layer_set_z(canvas.layer, INT_MAX);
		canvas_blank(&canvas);
		test_card_draw(&canvas);
		r = oled_commit(canvas.layer, 0);
	}
	if (r < 0 || setup->bus_state != BUS_ON)
		return r;
	for (int tries = 1;
	     (r = oled_wait_shown(context.oled, setup->name)) == -EIO && tries < FAULT_TRIES;
	     tries++)
		sleep_until(clock_now() + FAULT_PAUSE);
	return r;
}

int setup_remove_card(struct setup *setup)
{
	/* A new connection is without the copy on top. */
	int r = setup_connect_as_user(setup);

	if (r == 0)
		r = oled_remove_layers(setup->context->oled, setup->name, DEFAULT_LAYER, 0);
	return r == -EIO && setup->bus_state != BUS_ON ? 0 : r;
}

/* Or the user would correct a fault that is none. */
static void explain_care(const struct care_settings *care)
{
	if (care->shift_every)
		say("'shift-every' moves the picture, so a pixel may be cut off at an edge.");
	if (!care->night_dim && night_contains(care->night, time(NULL)))
		say("The screen is dark now because of 'night' in its file.");
}

/* Returns 0 to show the card again. */
static int handle_fault(struct setup *setup)
{
	struct error fault;
	int r;

	error_format(&fault, "%s", oled_error(setup->context->oled));
	if (!setup->yes)
		say("Nothing reaches the panel: %s", fault.message);
	r = fix_refused_mode(setup, fault.message) ?: fix_device(setup);
	if (r != 0)
		return r < 0 ? r : setup_apply_text(setup);
	r = setup->yes ? 0 : ask_yes_no(setup, "Try again?", true);
	if (r != 0)
		return MIN(r, 0);
	return error_set(setup->error, -EIO,
	                 "%s. The panel file stays, and oledd keeps trying; see 'oledctl doctor'",
	                 fault.message);
}

/* Leaves the symptom alone if the picture is right. */
static int ask_symptom(struct setup *setup, const struct symptom **symptom)
{
	const struct panel_settings *panel = &setup->config.panel;
	unsigned has = (panel->bus.type == BUS_FRAMEBUFFER ? 0 : NEEDS_CONTROLLER) |
	               (setup->depth > 8 ? NEEDS_COLOR : 0) |
	               (model_is_lcd(panel->model) ? NEEDS_LCD : 0);
	struct answer choices[MAX_CHOICES] = {
		{"right", has & NEEDS_COLOR
	                          ? "All four borders, TL upright at the top left, and R on red"
	                          : "A whole border, and TL at the top left, the right way round"}};
	const struct symptom *listed[MAX_CHOICES] = {0};
	int count = 1, r;

	for (const struct symptom *each = symptoms; each->name; each++) {
		if (each->needs & ~has)
			continue;
		listed[count] = each;
		choices[count++] = (struct answer){each->name, each->about};
	}
	choices[count++] = (struct answer){"stop", "Something else, or leave it for now"};
	r = ask_choice(setup, "What does the screen show?", choices, count, 0);
	if (r <= 0)
		return r;
	*symptom = listed[r];
	return *symptom ? 0
	                : error_set(setup->error, -ECANCELED,
	                            "the picture is not right yet; the panel file is %.300s, and "
	                            "docs/hardware.md lists more causes",
	                            setup->path);
}

/* The texts around a guess, for as long as that may have to be undone. */
struct guess {
	const struct symptom *symptom;
	struct text_file before, after;
};

/* The user may have edited the file while a question was open. */
static int check_edits(struct setup *setup)
{
	if (panel_text_parse(&setup->text, NULL, NULL, &setup->config) == 0)
		return 0;
	panel_text_parse(&setup->text, setup->path, NULL, &setup->config); /* to name the lines */
	return error_set(setup->error, -EINVAL, "correct %.300s, and run setup again", setup->path);
}

/* Only its own line, since the user may have changed others in the meantime. */
static int undo_guess(struct setup *setup, struct guess *guess, const char *why)
{
	int r = panel_text_read(&setup->text, setup->path, setup->error);

	guess->symptom = NULL;
	setup->tried_guess = true;
	if (r < 0 || !panel_text_revert(&setup->text, &guess->before, &guess->after))
		return r;
	r = text_file_write(&setup->text, setup->path, setup->error);
	if (r < 0)
		return r;
	say("%s, so it is undone.", why);
	return check_edits(setup) ?: setup_reload(setup);
}

static int try_fix(struct setup *setup, const struct symptom *symptom, struct guess *guess)
{
	int r;

	if (guess->symptom && guess->symptom != symptom && strcmp(symptom->name, "dark") == 0)
		return undo_guess(setup, guess, "That made it worse");
	if (guess->symptom == symptom)
		r = undo_guess(setup, guess, "That did not help");
	else
		r = panel_text_read(&setup->text, setup->path, setup->error);
	guess->symptom = NULL;
	r = r ?: check_edits(setup);
	if (r < 0)
		return r;
	guess->before = setup->text;
	r = symptom->fix(setup);
	guess->after = setup->text;
	guess->symptom = r == FIX_GUESSED ? symptom : NULL;
	if (r == 0 && symptom->fix != fix_model &&
	    setup->config.panel.bus.type != BUS_FRAMEBUFFER) {
		say("No setting of %s is left to try for that. It may be another module.",
		    setup->config.panel.model->name);
		r = ask_yes_no(setup, "Choose another?", false);
		if (r > 0)
			r = fix_model(setup);
	}
	return r > 0 ? setup_apply_text(setup) : r;
}

static volatile sig_atomic_t caught_signal;

/* The question that is open, or else the next one, then fails. */
static void end_input(int number)
{
	int saved = errno;

	if (!caught_signal)
		caught_signal = number;
	dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
	errno = saved;
}

/* Ctrl-C and a lost terminal must leave no guess in the file. A second Ctrl-C stops at once. */
static void put_off_signals(bool on)
{
	static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		struct sigaction action;

		sigaction(numbers[i], NULL, &action);
		if (action.sa_handler == SIG_IGN)
			continue;
		action.sa_handler = on ? end_input : SIG_DFL;
		action.sa_flags = SA_RESTART | (numbers[i] == SIGINT ? SA_RESETHAND : 0);
		sigaction(numbers[i], &action, NULL);
	}
	if (!on && caught_signal)
		raise(caught_signal);
}

int setup_check_picture(struct setup *setup)
{
	struct guess guess = {0};
	int r = setup->bus_state == BUS_OFF ? fix_device(setup) : 0;
	bool asking;

	if (r > 0) {
		setup->bus_state = BUS_ON;
		r = setup_apply_text(setup);
	}
	asking = !setup->yes && setup->bus_state == BUS_ON &&
	         setup->config.panel.bus.type != BUS_VIRTUAL;
	if (asking && setup->connected)
		explain_care(&setup->config.care);
	if (asking)
		put_off_signals(true);
	while (r == 0 && setup->connected) {
		const struct symptom *symptom = NULL;

		r = show_card(setup, asking);
		if (r == -EIO) {
			r = handle_fault(setup);
			continue;
		}
		if (r == 0 && setup->bus_state == BUS_ON)
			say("The test card has been sent to the panel.");
		if (r < 0 || !asking || (r = ask_symptom(setup, &symptom)) < 0 || !symptom)
			break;
		r = try_fix(setup, symptom, &guess);
	}
	if (r < 0 && guess.symptom)
		r = undo_guess(setup, &guess, "The last change was only a guess") ?: r;
	if (asking)
		put_off_signals(false);
	return r;
}
