#include "oledctl/output/test_card.h"

static int run_test_card(struct context *context)
{
	struct canvas canvas;
	int r;

	if (!given(context, OPT(BACKGROUND)))
		context->options.background = OLED_BLACK;
	r = canvas_open(&canvas, context);
	if (r < 0)
		return r;
	test_card_draw(&canvas);
	return canvas_show(&canvas);
}

const struct command command_test_card = {
	.name = "test-card",
	.options = LAYER_OPTIONS,
	.summary = "Show a pattern that reveals a wrong setting",
	.details =
		"You should see an unbroken white border on black, TL at the top left, and sixteen\n"
		"steps from dark to light. Below them are colour bars that match their letters or,\n"
		"on a panel without colour, clean diagonals.",
	.run = run_test_card,
};
