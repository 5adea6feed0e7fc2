/* Protects a panel that shows pages all day against burn-in. */

#include <errno.h>

#include "common/parse.h"
#include "setup/host/panel_text.h"
#include "setup/steps/dialog.h"

#define DIM_AFTER "10min"

static int set_key(struct setup *setup, const char *key, const char *value)
{
	if (panel_text_set(&setup->text, "care", key, value) < 0)
		return error_set(setup->error, -EINVAL, "cannot add %s to %.300s", key,
		                 setup->path);
	return 0;
}

/* Not the default: pages are no activity, so with no keys the panel would stay dim. */
static int offer_dimming(struct setup *setup)
{
	int r;

	if (setup->yes || panel_text_has(&setup->text, "care", "dim-after"))
		return 0;
	say("A dim screen lasts longer. It stays dim until a key is pressed or another program "
	    "draws.");
	r = ask_yes_no(setup, "Dim it after " DIM_AFTER "?", false);
	return r > 0 ? set_key(setup, "dim-after", DIM_AFTER) : r;
}

static int offer_night(struct setup *setup)
{
	struct text_file before = setup->text;
	char hours[ANSWER_SIZE];
	bool wanted;

	while (!panel_text_has(&setup->text, "care", "night")) {
		int r = ask_text(setup, "Hours in which to switch it off, such as 23:00-07:00",
		                 "none", hours);

		if (r < 0 || parse_same_word(hours, "none") || parse_same_word(hours, "n") ||
		    (parse_bool(hours, &wanted) == 0 && !wanted))
			return r;
		if (set_key(setup, "night", hours) == 0 &&
		    panel_text_parse(&setup->text, NULL, NULL, &setup->config) == 0)
			break;
		setup->text = before;
		say("Please give two different times on the 24-hour clock, or none.");
	}
	return 0;
}

int setup_choose_care(struct setup *setup)
{
	bool burns_in = !model_is_lcd(setup->config.panel.model) || setup->depth == 1;
	int r;

	if (!setup->wants_pages || !setup->first_panel)
		return 0;
	if (setup->config.care.sleep_after)
		say("Pages do not keep the panel awake, so it goes dark at its 'sleep-after'.");
	/* An earlier run has asked, or the user has decided. */
	if (panel_text_has(&setup->text, "care", "shift-every") || (!burns_in && setup->keeping))
		return 0;
	r = offer_dimming(setup);
	if (r == 0)
		r = offer_night(setup);
	if (r == 0 && burns_in)
		r = set_key(setup, "shift-every", SHIFT_EVERY);
	if (r == 0)
		r = setup_apply_text(setup);
	if (r == 0 && burns_in)
		say("Against burn-in, the picture moves a pixel every " SHIFT_EVERY
		    ": see [care] in %s.",
		    setup->path);
	return r;
}
