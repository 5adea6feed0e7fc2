#include "sandbox.h"

#define INPUT PANEL VIRTUAL "[input]\n"
#define HAT "[panel]\nboard = waveshare-1.3-hat\n"

static void buttons_and_a_knob_are_read(void **state)
{
	const struct input_settings *input =
		&expect_good(INPUT
	                     "Select = GPIO4\nknob = GPIO5 ,chip:06\nactive = HIGH\nhold = 2s\n")
			 ->input;

	assert_string_equal(input->lines[OLED_KEY_SELECT], "GPIO4");
	assert_string_equal(input->lines[INPUT_KNOB], "GPIO5");
	assert_string_equal(input->lines[INPUT_KNOB + 1], "chip:6");
	assert_true(input->active_high);
	assert_int_equal(input->hold, 2 * USEC_PER_SEC);
	assert_string_equal(expect_good(INPUT "knob = GPIO5 GPIO6\n")->input.lines[INPUT_KNOB + 1],
	                    "GPIO6");
}

static void mistakes_are_named(void **state)
{
	expect_error(INPUT "knob = GPIO5\n", "p.conf:6: knob: 'GPIO5' is not two lines");
	expect_error(INPUT "knob = GPIO5,\n", "p.conf:6: knob: '' is not a line name");
	expect_error(INPUT "knob = 5, 6\n", "p.conf:6: knob: a number alone");
	expect_error(INPUT "knob-steps = 3\n", "p.conf:6: knob-steps: '3' is not 4, or 2");
	expect_error(INPUT "active = yes\n", "p.conf:6: active: 'yes' is not one of low, high");
	expect_error(INPUT "selct = GPIO4\n",
	             "p.conf:6: unknown key \"selct\"; did you mean \"select\"?");
}

static void a_line_has_one_use(void **state)
{
	expect_error(INPUT "up = GPIO6\nknob = GPIO5, GPIO6\n",
	             "p.conf:7: GPIO6 is already used by \"up\"");
	expect_error(PANEL SPI "[input]\na = GPIO24\n",
	             "p.conf:8: GPIO24 is already used by \"dc\"");
}

static void a_boards_buttons_can_be_changed_or_left_free(void **state)
{
	const struct input_settings *input =
		&expect_good(HAT "[input]\nc = none\nback = GPIO16\n")->input;

	assert_string_equal(input->lines[OLED_KEY_UP], "GPIO6");
	assert_string_equal(input->lines[OLED_KEY_C], "");
	assert_string_equal(expect_good(HAT "[input]\nenabled = no\n")->input.lines[OLED_KEY_UP],
	                    "");
	assert_string_equal(expect_good(HAT VIRTUAL)->input.lines[OLED_KEY_UP], "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		sandboxed(buttons_and_a_knob_are_read),
		sandboxed(mistakes_are_named),
		sandboxed(a_line_has_one_use),
		sandboxed(a_boards_buttons_can_be_changed_or_left_free),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
