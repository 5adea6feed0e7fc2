#include "rig.h"

static void start(const char *module, int columns, int pages, const char *init)
{
	rig_attach(module);
	for (int page = 0; page < pages; page++) {
		emulator_write(rig.emulator, false, (uint8_t[]){0xb0 + page, 0x00, 0x10}, 3);
		rig_zeros(columns);
	}
	rig_send(init);
}

static int blank_ssd1305(void **state)
{
	start("nhd-2.23-12832", 132, 8, "A8 1F, A1, C8, AF");
	return 0;
}

static void upright_glass_starts_at_column_4(void **state)
{
	rig_send("B0 03 10:FF 02");
	assert_only_lit(0, 1, WHITE);
}

static void turned_glass_starts_at_column_0(void **state)
{
	rig_send("A0, C0, B0 00 10:01");
	assert_only_lit(127, 31, WHITE);
}

static void segment_remap_affects_only_later_writes(void **state)
{
	rig_send("B0 04 10:01, A0");
	assert_only_lit(0, 0, WHITE);
}

static void addressing_modes_walk_the_window(void **state)
{
	rig_send("20 00, 21 04 05, 22 00 01:00 00 01");
	assert_only_lit(0, 8, WHITE);
	rig_send("20 01, 21 04 05, 22 00 01:00 00 01");
	assert_only_lit(1, 0, WHITE);
}

static void start_line_offset_and_com_pins_move_rows(void **state)
{
	rig_send("B0 04 10:10, 43");
	assert_only_lit(0, 1, WHITE);
	rig_send("40, A8 3F, D3 20");
	assert_only_lit(0, 4, WHITE);
	rig_send("A8 1F, D3 00, DA 32");
	assert_only_lit(0, 5, WHITE);
}

static void inversion_contrast_and_dim_mode_show(void **state)
{
	rig_send("A7, 81 FF");
	assert_int_equal(rig_count_lit(), 128 * 32);
	assert_int_equal(rig_light(0, 0), WHITE);
	rig_send("AB 00 3F 00, AC");
	assert_int_equal(rig_light(0, 0), 0x404040);
}

static void mistakes_draw_complaints(void **state)
{
	rig_refuse("81:7F", "D/C low");
	rig_refuse("AD AE", "takes 8E");
	rig_refuse("21 00 7F", "page addressing");
	rig_refuse("20 03", "addressing mode");
	rig_refuse("20 00, 21 00 84", "end 132");
	rig_refuse("8D", "unknown command");
}

static void ssd1306_stays_dark_without_its_charge_pump(void **state)
{
	start("ssd1306-128x64", 128, 8, "A1, C8, B0 00 10:01");
	rig_refuse("AF", "supply");
	assert_false(emulator_is_lit(rig.emulator));
	rig_send("8D 14, AF");
	assert_only_lit(0, 0, WHITE);
}

static void short_ssd1306_needs_sequential_com_pins(void **state)
{
	start("ssd1306-128x32", 128, 8, "8D 14, A8 1F, A1, C8, AF, A5");
	assert_int_equal(rig_count_lit(), 128 * 16);
	rig_send("DA 02, A4, B0 00 10:01");
	assert_only_lit(0, 0, WHITE);
}

static void ssd1309_has_a_lock(void **state)
{
	start("ssd1309-128x64", 128, 8, "A1, C8, AF, B0 00 10:01, FD 16");
	rig_refuse("AE", "locked");
	assert_only_lit(0, 0, WHITE);
}

static void sh1106_starts_at_column_2_both_ways_and_has_no_window(void **state)
{
	start("sh1106-128x64", 132, 8, "A1, C8, AF, B0 02 10:01");
	assert_only_lit(0, 0, WHITE);
	rig_send("A0, C0");
	assert_only_lit(127, 63, WHITE);
	rig_refuse("21", "unknown command");
	rig_refuse("03 18:00 00", "past the end");
}

static void sh1107_scans_along_its_columns(void **state)
{
	start("sh1107-64x128", 128, 16, "D3 60, A8 3F, AF, B9 05 10:01");
	assert_only_lit(5, 72, WHITE);
	rig_send("A8 7F, A1, C8");
	assert_only_lit(58, 55, WHITE);
	start("sh1107-128x128", 128, 16, "AF, BF 0F 17:80, DC 01");
	assert_only_lit(126, 127, WHITE);
}

#define on_ssd1305(test) cmocka_unit_test_setup(test, blank_ssd1305)

int main(void)
{
	const struct CMUnitTest tests[] = {
		on_ssd1305(upright_glass_starts_at_column_4),
		on_ssd1305(turned_glass_starts_at_column_0),
		on_ssd1305(segment_remap_affects_only_later_writes),
		on_ssd1305(addressing_modes_walk_the_window),
		on_ssd1305(start_line_offset_and_com_pins_move_rows),
		on_ssd1305(inversion_contrast_and_dim_mode_show),
		on_ssd1305(mistakes_draw_complaints),
		cmocka_unit_test(ssd1306_stays_dark_without_its_charge_pump),
		cmocka_unit_test(short_ssd1306_needs_sequential_com_pins),
		cmocka_unit_test(ssd1309_has_a_lock),
		cmocka_unit_test(sh1106_starts_at_column_2_both_ways_and_has_no_window),
		cmocka_unit_test(sh1107_scans_along_its_columns),
	};

	return cmocka_run_group_tests(tests, NULL, rig_detach);
}
