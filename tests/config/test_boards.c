#include <stdio.h>

#include "sandbox.h"

#define HAT "[panel]\nboard = waveshare-1.3-hat\n"

static void every_board_is_a_whole_panel_file(void **state)
{
	const struct board *board;

	for (size_t i = 0; (board = board_at(i)); i++) {
		const struct panel_config *config;
		char text[80];

		snprintf(text, sizeof(text), "[panel]\nboard = %s\n", board->name);
		config = expect_good(text);
		assert_ptr_equal(config->board, board);
		assert_ptr_equal(config->panel.model,
		                 model_find(board_value(board, "panel", "model")));
		assert_string_equal(bus_type_name(config->panel.bus.type),
		                    board_value(board, "bus", "type"));
		assert_string_equal(config->panel.bus.device, board_value(board, "bus", "device"));
	}
}

static void the_file_overrides_the_board_before_or_after_it(void **state)
{
	const struct panel_settings *panel =
		&expect_good("[bus]\nreset = none\n[panel]\nrotate = 0\nboard = Waveshare_1.3_HAT\n"
	                     "model = ssd1309\n[bus]\ndevice = /dev/spidev0.1\n")
			 ->panel;

	assert_int_equal(panel->rotate, 0);
	assert_string_equal(panel->model->name, "ssd1309-128x64");
	assert_string_equal(panel->bus.device, "/dev/spidev0.1");
	assert_string_equal(panel->bus.lines[BUS_LINE_RESET], "");
	assert_string_equal(panel->bus.lines[BUS_LINE_DC], "GPIO24");

	panel = &expect_good("[panel]\ninit = C0\nboard = waveshare-2.23-hat\n")->panel;
	assert_int_equal(panel->init_commands, 1);
}

static void another_type_drops_the_wiring_of_the_boards_own(void **state)
{
	const struct panel_settings *panel = &expect_good(HAT "[bus]\ntype = i2c\n")->panel;

	assert_int_equal(panel->rotate, 180);
	assert_string_equal(panel->bus.device, "/dev/i2c-1");
	assert_string_equal(panel->bus.lines[BUS_LINE_DC], "");
	assert_string_equal(panel->bus.lines[BUS_LINE_RESET], "GPIO25");

	assert_int_equal(expect_good(HAT VIRTUAL)->panel.bus.type, BUS_VIRTUAL);
	expect_error("[panel]\nboard = pironman-5\n[bus]\ntype = spi\ndc = GPIO24\n",
	             "p.conf:4: type = spi needs \"device\"");
}

static void mistakes_point_at_a_line_of_the_file(void **state)
{
	expect_error("[panel]\nboard = pironman5\n",
	             "p.conf:2: board: 'pironman5': unknown board; did you mean \"pironman-5\"?");
	expect_error(HAT "[bus]\npower = GPIO25\n",
	             "p.conf:4: GPIO25 is already used by \"reset\" on line 2");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		sandboxed(every_board_is_a_whole_panel_file),
		sandboxed(the_file_overrides_the_board_before_or_after_it),
		sandboxed(another_type_drops_the_wiring_of_the_boards_own),
		sandboxed(mistakes_point_at_a_line_of_the_file),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
