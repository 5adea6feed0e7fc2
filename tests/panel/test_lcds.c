/* What LCDs need beyond the tests that every model gets. The emulator checks their waits. */

#include "bus/clock.h"
#include "tests/panel/rig.h"

static const char *const chips[] = {"st7789-240x135", "st7735-160x80", "ili9341-320x240"};

static void wire(const char *model, bool has_reset_line)
{
	rig_wire(model, BUS_SPI);
	if (!has_reset_line)
		rig.settings.bus.lines[BUS_LINE_RESET][0] = '\0';
}

static const char *set_power(enum oled_power power)
{
	rig.goal.controls.power = power;
	return rig_update();
}

static void the_reset_command_is_only_for_a_start_without_a_reset_line(void **state)
{
	for (size_t i = 0; i < 2 * ARRAY_SIZE(chips); i++) {
		bool has_reset_line = i % 2;

		wire(chips[i / 2], has_reset_line);
		rig_start();
		assert_int_equal(strstr(rig_update(), "spi:01 wait:") != NULL, !has_reset_line);
		rig.goal.refresh = true;
		assert_null(strstr(rig_update(), "spi:01 wait:"));
		rig_stop();
	}
}

static void it_sleeps_while_off_however_fast_it_is_switched(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		wire(chips[i], true);
		rig_start();
		rig_update();
		for (int round = 0; round < 2; round++) {
			assert_contains(set_power(OLED_POWER_OFF), "spi:2810 wait:");
			rig_scribble();
			rig.goal.refresh = round;
			assert_null(strstr(rig_update(), "spi:11 wait:"));
			set_power(OLED_POWER_ON);
			rig_check_glass();
		}
		rig_stop();
	}
}

static void waking_trusts_nothing_that_was_sent_during_sleep(void **state)
{
	wire("st7789-240x135", true);
	rig_start();
	rig_noise(rig_whole());
	set_power(OLED_POWER_OFF);
	emulator_power_cycle(board.emulator);
	delay(120000);
	set_power(OLED_POWER_ON);
	rig_check_glass();
	rig_stop();
}

static void it_goes_to_sleep_after_a_fault_while_switching_off(void **state)
{
	wire("st7789-240x135", false);
	rig_start();
	rig_update();
	board.fail_at = board.calls + 1;
	rig.goal.controls.power = OLED_POWER_OFF;
	assert_true(rig_try_update() < 0);
	rig.output->kind->stop(rig.output, false);
	assert_contains(board.trace, "spi:2810 ");
	rig_stop();
}

static void a_power_line_is_cut_after_sleep_and_nothing_is_sent_without_it(void **state)
{
	wire("st7789-240x135", true);
	fake_board_wire(&rig.settings.bus, BUS_LINE_POWER, 0);
	rig.settings.bus.spi_mode = 3;
	rig_start();
	rig_noise(rig_whole());
	rig_update();
	assert_contains(board.trace, "power=1 wait:10000 spi:00 reset=0 ");
	assert_true(strstr(board.trace, "power=1") < strstr(board.trace, "spi:"));
	rig_check_glass();
	assert_contains(set_power(OLED_POWER_OFF), "spi:2810 wait:120000 power=0 ");
	rig_stop();
}

static void addresses_have_sixteen_bits(void **state)
{
	wire("st7789-280x240", true);
	rig_start();
	rig_update();
	rig_fill((struct oled_rect){235, 9, 2, 1}, 0xff0000);
	assert_string_equal(rig_update(), "spi:2a dc=1 spi:00ff0100 dc=0 spi:2b dc=1 "
	                                  "spi:00090009 dc=0 spi:2c dc=1 spi:f800f800 ");
	rig_stop();
}

static void video_takes_one_command_and_full_transfers(void **state)
{
	long calls;

	wire("st7789-240x240", true);
	rig_start();
	rig_update();
	rig_noise(rig_whole());
	rig_update();
	calls = board.calls;
	rig_noise(rig_whole());
	assert_contains(rig_update(), "dc=0 spi:2c dc=1 spi:[4096] ");
	assert_int_equal(board.calls - calls, 3 + howmany(2 * 240 * 240, 4096));
	rig_stop();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_reset_command_is_only_for_a_start_without_a_reset_line),
		cmocka_unit_test(it_sleeps_while_off_however_fast_it_is_switched),
		cmocka_unit_test(waking_trusts_nothing_that_was_sent_during_sleep),
		cmocka_unit_test(it_goes_to_sleep_after_a_fault_while_switching_off),
		cmocka_unit_test(a_power_line_is_cut_after_sleep_and_nothing_is_sent_without_it),
		cmocka_unit_test(addresses_have_sixteen_bits),
		cmocka_unit_test(video_takes_one_command_and_full_transfers),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
