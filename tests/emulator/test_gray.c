#include <errno.h>

#include "rig.h"

static void start_ssd1322(const char *module, const char *remap)
{
	rig_attach(module);
	rig_send("5C");
	rig_zeros(240 * 128);
	rig_send(remap);
	rig_send("CA:3F, 15:1C 5B, 75:00 3F, AF");
}

static int one_white_pixel(void **state)
{
	start_ssd1322("nhd-25664", "A0:14 11");
	rig_send("5C:F0 00");
	return 0;
}

static void unknown_module_is_refused(void **state)
{
	struct emulator *emulator;

	assert_int_equal(emulator_create("nhd-1", &emulator), -ENOENT);
}

static void powers_up_dark_with_noise_in_ram(void **state)
{
	emulator_power_cycle(rig.emulator);
	assert_false(emulator_is_lit(rig.emulator));
	assert_int_equal(rig_count_lit(), 0);
	rig_send("A0:14 11, CA:3F, AF");
	assert_in_range(rig_count_lit(), 256 * 64 / 2, 256 * 64 - 1);
}

static void reset_keeps_ram_but_not_registers(void **state)
{
	rig_send("A7, A1:05");
	emulator_reset(rig.emulator);
	assert_false(emulator_is_lit(rig.emulator));
	rig_send("A0:14 11, CA:3F, AF");
	assert_only_lit(0, 0, WHITE);
}

static void remap_bits_mirror_and_reorder(void **state)
{
	assert_only_lit(0, 0, WHITE);
	rig_send("A0:06 11");
	assert_only_lit(255, 63, WHITE);
	rig_send("A0:16 11");
	assert_only_lit(255, 0, WHITE);
	rig_send("A0:10 11");
	assert_only_lit(3, 0, WHITE);
}

static void start_line_flips_between_the_halves_of_ram(void **state)
{
	rig_send("75:41 41, 15:1D 1D, 5C:00 08");
	assert_only_lit(0, 0, WHITE);
	rig_send("A1:40");
	assert_only_lit(7, 1, 0x888888);
	rig_send("A1:7F");
	assert_only_lit(0, 1, WHITE);
}

static void offset_multiplex_and_partial_display_move_or_hide_rows(void **state)
{
	rig_send("A2:7E");
	assert_only_lit(0, 2, WHITE);
	rig_send("A2:00, CA:1F");
	assert_only_lit(0, 32, WHITE);
	rig_send("CA:3F, A5, A8:02 04");
	assert_int_equal(rig_count_lit(), 3 * 256);
	rig_send("A9");
	assert_int_equal(rig_count_lit(), 64 * 256);
}

static void display_modes_override_ram(void **state)
{
	rig_send("A7");
	assert_int_equal(rig_level(0, 0), 0);
	assert_int_equal(rig_count_lit(), 256 * 64 - 1);
	rig_send("A4");
	assert_false(emulator_is_lit(rig.emulator));
	rig_send("A6, AE");
	assert_int_equal(rig_count_lit(), 0);
	rig_send("AF");
	assert_only_lit(0, 0, WHITE);
}

static void pointer_wraps_in_the_window_and_5c_does_not_rewind_it(void **state)
{
	rig_send("15:1C 1D, 75:00 01, 5C:10 00 20 00, 5C, 5C:30 00 40 00 50 00");
	assert_int_equal(rig_level(0, 0), 0x555555);
	assert_int_equal(rig_level(4, 0), 0x222222);
	assert_int_equal(rig_level(0, 1), 0x333333);
	assert_int_equal(rig_level(4, 1), 0x444444);
	rig_send("A0:15 11, 15:1C 1D, 75:00 01, 5C:00 00 60 00 70 00");
	assert_int_equal(rig_level(0, 1), 0x666666);
	assert_int_equal(rig_level(4, 0), 0x777777);
}

static void light_follows_contrast_current_and_gray_table(void **state)
{
	rig_send("5C:10 00, C1:FF");
	assert_int_equal(rig_light(0, 0) & 0xff, 159); /* 112 of 180 clocks */
	assert_int_equal(rig_light(4, 0), 0);
	rig_send("B8:0C 18 24 30 3C 48 54 60 6C 78 84 90 9C A8 B4");
	assert_int_equal(rig_light(4, 0), 0);
	rig_send("00");
	assert_int_equal(rig_light(0, 0), WHITE);
	assert_int_equal(rig_light(4, 0), 0x111111);
	rig_send("C1:7F");
	assert_int_equal(rig_light(0, 0), 0x808080);
	rig_send("C7:07");
	assert_int_equal(rig_light(0, 0), 0x404040);
	assert_int_equal(rig_level(0, 0), WHITE);
	rig_send("B9");
	assert_int_equal(rig_light(4, 0), 0);
}

static void lock_shuts_out_all_but_the_unlock(void **state)
{
	rig_send("FD:16");
	rig_refuse("AE, 5C:FF FF", "locked");
	assert_only_lit(0, 0, WHITE);
	rig_send("FD:12, AE");
	assert_false(emulator_is_lit(rig.emulator));
}

static void mistakes_draw_complaints(void **state)
{
	rig_refuse("C1 AF", "D/C high");
	rig_refuse("E3", "unknown command E3");
	rig_refuse("AF:00", "without 5C");
	rig_refuse("5C:00, AF", "half written");
	rig_refuse("15:00 78", "end 120");
	rig_refuse("75:05 04", "end 4");
	rig_refuse("CA:0E", "multiplex");
	rig_refuse("BB:3E", "precharge");
	rig_refuse("B8:00 01 02 03 04 05 06 07 07 09 0A 0B 0C 0D 0E", "pulse width");
	rig_refuse("A0:34 11", "COM split");
	rig_refuse("A0:14 01, AF", "dual COM");
	assert_null(emulator_take_complaint(rig.emulator));
}

static void nhd_27_has_two_segments_a_pixel(void **state)
{
	start_ssd1322("nhd-2.7-12864", "A0:16 11");
	rig_send("5C:00 FF");
	assert_only_lit(1, 0, WHITE);
	rig_send("A0:04 11");
	assert_only_lit(126, 63, WHITE);
	rig_send("5C:F0 00");
	assert_int_equal(rig_level(125, 63), 0x7f7f7f);
}

static void ssd1327_remap_picks_nibble_and_direction(void **state)
{
	rig_attach("ssd1327-128x128");
	rig_zeros(64 * 128);
	rig_send("A0 51, AF:F0");
	assert_only_lit(0, 0, WHITE);
	rig_send("A0 53");
	assert_only_lit(1, 0, WHITE);
	rig_send("A0 42");
	assert_only_lit(127, 127, WHITE);
	rig_send("A6");
	assert_false(emulator_is_lit(rig.emulator));
}

static void ssd1362_remap_picks_nibble_and_direction(void **state)
{
	rig_attach("ssd1362-256x64");
	rig_zeros(128 * 64);
	rig_send("A0 C3, AF:F0");
	assert_only_lit(0, 0, WHITE);
	rig_send("A0 43");
	assert_only_lit(1, 0, WHITE);
	rig_send("A0 D0");
	assert_only_lit(255, 63, WHITE);
}

#define on_ssd1322(test) cmocka_unit_test_setup(test, one_white_pixel)

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(unknown_module_is_refused),
		on_ssd1322(powers_up_dark_with_noise_in_ram),
		on_ssd1322(reset_keeps_ram_but_not_registers),
		on_ssd1322(remap_bits_mirror_and_reorder),
		on_ssd1322(start_line_flips_between_the_halves_of_ram),
		on_ssd1322(offset_multiplex_and_partial_display_move_or_hide_rows),
		on_ssd1322(display_modes_override_ram),
		on_ssd1322(pointer_wraps_in_the_window_and_5c_does_not_rewind_it),
		on_ssd1322(light_follows_contrast_current_and_gray_table),
		on_ssd1322(lock_shuts_out_all_but_the_unlock),
		on_ssd1322(mistakes_draw_complaints),
		cmocka_unit_test(nhd_27_has_two_segments_a_pixel),
		cmocka_unit_test(ssd1327_remap_picks_nibble_and_direction),
		cmocka_unit_test(ssd1362_remap_picks_nibble_and_direction),
	};

	return cmocka_run_group_tests(tests, NULL, rig_detach);
}
