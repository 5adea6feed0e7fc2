/* Each control and setting, by its effect on the emulated glass. */

#include "tests/panel/rig.h"

#define GREEN 1

static void start_with(uint32_t color)
{
	rig_start();
	rig_fill(rig_whole(), color);
	rig_update();
}

static int light(int color)
{
	return rig_glass(EMULATOR_VIEW_LIGHT, 0, 0, color);
}

static int light_at(int contrast, enum oled_power power)
{
	rig.goal.controls.contrast = contrast;
	rig.goal.controls.power = power;
	rig_update();
	return light(GREEN);
}

static void expect_dark_or_right(void)
{
	assert_true(!emulator_is_lit(board.emulator) || rig_glass_is_right());
}

static void the_glass_lights_only_once_the_first_frame_is_in_ram(void **state)
{
	for_each_model(model) {
		rig_wire(model->name, BUS_SPI);
		board.spi_max = 16384;
		rig_start();
		rig.goal.frame = NULL;
		rig_update();
		assert_false(emulator_is_lit(board.emulator));

		board.after_call = expect_dark_or_right;
		rig.goal.frame = rig.frame;
		rig_noise(rig_whole());
		rig_update();
		assert_true(emulator_is_lit(board.emulator));
		rig.output->kind->stop(rig.output, false);
		assert_false(emulator_is_lit(board.emulator));
		rig_stop();
	}
}

static void contrast_and_power_set_the_light(void **state)
{
	for_each_model(model) {
		int full, dim;

		if (model->module.controller->lcd) /* its light is the backlight's */
			continue;
		rig_wire(model->name, BUS_SPI);
		start_with(0xffffff);
		full = light_at(240, OLED_POWER_ON);
		assert_in_range(light_at(120, OLED_POWER_ON), full / 2 - 2, full / 2 + 2);
		dim = light_at(240, OLED_POWER_DIM);
		assert_in_range(dim, 1, full / 3);
		assert_int_equal(light_at(240, OLED_POWER_OFF), 0);
		assert_false(emulator_is_lit(board.emulator));
		assert_int_equal(light_at(240, OLED_POWER_ON), full);
		assert_string_equal(rig_update(), "");
		rig_stop();
	}
}

static void contrast_keeps_the_colour_balance(void **state)
{
	int before[3];

	rig_wire("nhd-0.95-9664", BUS_SPI);
	rig.settings.master_current = 15;
	start_with(0xffffff);
	light_at(250, OLED_POWER_ON);
	for (int color = 0; color < 3; color++)
		before[color] = light(color);
	light_at(50, OLED_POWER_ON);
	for (int color = 0; color < 3; color++)
		assert_in_range(light(color), before[color] / 5 - 2, before[color] / 5 + 2);
	rig_stop();
}

static void inversion_comes_and_goes(void **state)
{
	for_each_model(model) {
		rig_wire(model->name, BUS_SPI);
		rig_start();
		rig_noise(rig_whole());
		for (int i = 0; i < 3; i++) {
			rig.goal.controls.invert = i % 2;
			rig_update();
			rig_check_glass();
		}
		rig_stop();
	}
}

static void what_is_drawn_while_off_shows_on_waking(void **state)
{
	for (int has_power_line = 0; has_power_line < 2; has_power_line++) {
		rig_wire("nhd-2.7-12864", BUS_SPI);
		if (has_power_line)
			fake_board_wire(&rig.settings.bus, BUS_LINE_POWER, 0);
		start_with(0xffffff);
		rig.goal.controls.power = OLED_POWER_OFF;
		rig_scribble();
		rig_update();
		if (has_power_line)
			emulator_power_cycle(board.emulator);
		rig.goal.controls.power = OLED_POWER_ON;
		board.after_call = expect_dark_or_right;
		rig_update();
		rig_check_glass();
		rig_stop();
	}
}

static void the_power_line_keeps_the_datasheets_order(void **state)
{
	rig_wire("nhd-2.7-12864", BUS_SPI);
	fake_board_wire(&rig.settings.bus, BUS_LINE_POWER, 0);
	rig_start();
	assert_contains(rig_update(), "reset=0 wait:10000 reset=1 wait:100000 power=1 wait:300000 "
	                              "reset=0 wait:10000 reset=1 wait:100000 spi:fd");
	rig.goal.controls.power = OLED_POWER_OFF;
	assert_string_equal(rig_update(), "spi:ae power=0 ");
	rig.goal.refresh = true;
	assert_string_equal(rig_update(), "");
	rig.goal.controls.power = OLED_POWER_ON;
	assert_contains(rig_update(), "power=1 wait:300000 reset=0");

	board.trace[0] = '\0';
	rig.output->kind->stop(rig.output, false);
	assert_string_equal(board.trace, "spi:ae power=0 ");
	rig_stop();
}

static void master_current_scales_the_light(void **state)
{
	for_each_model(model) {
		int lights[2];

		if (!model->module.controller->set_master_current)
			continue;
		for (int i = 0; i < 2; i++) {
			rig_wire(model->name, BUS_SPI);
			rig.settings.master_current = i ? 7 : 15;
			start_with(0xffffff);
			lights[i] = light(GREEN);
			rig_stop();
		}
		assert_in_range(lights[1], lights[0] / 2 - 1, lights[0] / 2 + 1);
	}
}

static int light_with_gamma(const char *model, double gamma, uint32_t color)
{
	int result;

	rig_wire(model, BUS_SPI);
	rig.settings.gamma = gamma;
	start_with(color);
	result = light_at(255, OLED_POWER_ON);
	rig_stop();
	return result;
}

static void gamma_shapes_the_middle_and_leaves_white(void **state)
{
	for_each_model(model) {
		const char *name = model->name;
		int white;

		if (!model->module.controller->gray.entries)
			continue;
		white = light_with_gamma(name, 1, 0xffffff);
		assert_int_equal(light_with_gamma(name, 2, 0xffffff), white);
		/* Two thirds of the level give two thirds of the light, or four ninths. */
		assert_in_range(100 * light_with_gamma(name, 1, 0xaaaaaa) / white, 63, 70);
		assert_in_range(100 * light_with_gamma(name, 2, 0xaaaaaa) / white, 41, 48);
	}
}

static void a_table_lights_the_ssd1322s_first_level(void **state)
{
	assert_int_equal(light_with_gamma("nhd-25664", 0, 0x111111), 0);
	assert_true(light_with_gamma("nhd-25664", 1, 0x111111) > 0);

	rig_wire("nhd-25664", BUS_SPI);
	for (int i = 0; i < 15; i++)
		rig.settings.gray_table[rig.settings.gray_levels++] = 90 + i;
	start_with(0x111111);
	assert_true(light_at(255, OLED_POWER_ON) > 100);
	rig_stop();
}

static void the_column_offset_moves_the_picture(void **state)
{
	rig_wire("sh1106-128x64", BUS_I2C);
	rig.settings.column_offset = 4;
	rig_start();
	rig_fill((struct oled_rect){10, 0, 1, 1}, 0xffffff);
	rig_update();
	assert_int_equal(rig_glass(EMULATOR_VIEW_LEVELS, 10, 0, 0), 0);
	assert_int_equal(rig_glass(EMULATOR_VIEW_LEVELS, 12, 0, 0), 255);
	rig_stop();
}

static void an_init_command_takes_effect(void **state)
{
	rig_wire("nhd-25664", BUS_SPI);
	rig.settings.init[rig.settings.init_commands++] =
		(struct panel_command){3, {0xa0, 6, 0x11}};
	rig_start();
	rig_noise(rig_whole());
	rig_update();
	rig.settings.rotate = 180; /* which is what that remap does */
	rig_check_glass();
	rig_stop();
}

static void a_raw_command_lasts_until_the_controls_are_set(void **state)
{
	rig_wire("nhd-25664", BUS_SPI);
	start_with(0xffffff);
	assert_int_equal(rig.output->kind->command(rig.output, (uint8_t[]){0xc1, 0}, 2, NULL), 0);
	rig_noise((struct oled_rect){8, 8, 8, 8});
	rig_update();
	assert_in_range(light(GREEN), 0, 1);
	rig.goal.resend_controls = true;
	rig_update();
	assert_true(light(GREEN) > 50);
	rig_stop();
}

static void a_raw_window_does_not_misplace_the_next_frame(void **state)
{
	rig_wire("nhd-0.95-9664", BUS_SPI);
	start_with(0);
	assert_int_equal(rig.output->kind->command(rig.output, (uint8_t[]){0x15, 3, 9}, 3, NULL),
	                 0);
	rig_noise(rig_whole());
	rig_update();
	rig_check_glass();
	rig_stop();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_glass_lights_only_once_the_first_frame_is_in_ram),
		cmocka_unit_test(contrast_and_power_set_the_light),
		cmocka_unit_test(contrast_keeps_the_colour_balance),
		cmocka_unit_test(inversion_comes_and_goes),
		cmocka_unit_test(what_is_drawn_while_off_shows_on_waking),
		cmocka_unit_test(the_power_line_keeps_the_datasheets_order),
		cmocka_unit_test(master_current_scales_the_light),
		cmocka_unit_test(gamma_shapes_the_middle_and_leaves_white),
		cmocka_unit_test(a_table_lights_the_ssd1322s_first_level),
		cmocka_unit_test(the_column_offset_moves_the_picture),
		cmocka_unit_test(an_init_command_takes_effect),
		cmocka_unit_test(a_raw_command_lasts_until_the_controls_are_set),
		cmocka_unit_test(a_raw_window_does_not_misplace_the_next_frame),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
