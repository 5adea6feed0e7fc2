#include "rig.h"

#define RED 0xff0000
#define GREEN 0x00ff00
#define BLUE 0x0000ff

static int blank_ssd1331(void **state)
{
	rig_attach("nhd-0.95-9664");
	rig_zeros(96 * 64 * 2);
	rig_send("A0 74, AD 8E, AF");
	return 0;
}

static void remap_mirrors_and_swaps_colors(void **state)
{
	rig_send(":F8 00");
	assert_only_lit(0, 0, RED);
	rig_send("A0 66");
	assert_only_lit(95, 63, RED);
	rig_send("A0 72");
	assert_only_lit(95, 0, BLUE);
}

static void pixels_come_in_three_depths(void **state)
{
	rig_send(":84 10, A0 34:1C, A0 B4:00 00 3E");
	assert_int_equal(rig_level(0, 0), 0x848284);
	assert_int_equal(rig_level(1, 0), GREEN);
	assert_int_equal(rig_level(2, 0), BLUE);
}

static void a4_is_normal_and_a6_blank(void **state)
{
	rig_send(":F8 00, A7");
	assert_int_equal(rig_level(0, 0), GREEN | BLUE);
	rig_send("A6");
	assert_int_equal(rig_count_lit(), 0);
	rig_send("A4");
	assert_only_lit(0, 0, RED);
}

static void each_color_has_its_contrast(void **state)
{
	rig_send(":FF FF, 81 3F, 82 FF, 83 7F");
	assert_int_equal(rig_light(0, 0), 0x3fff7e);
	rig_send("87 07");
	assert_int_equal(rig_light(0, 0), 0x20803f);
}

static void gray_table_sets_odd_levels_and_averages_even_ones(void **state)
{
	rig_send(":00 40, 82 FF");
	assert_int_equal(rig_light(0, 0), 7 << 8); /* 3 of 125 clocks */
	rig_send("B8 0A 28 29 2A 2B 2C 2D 2E 2F 30 31 32 33 34 35 36 "
	         "37 38 39 3A 3B 3C 3D 3E 3F 40 41 42 43 44 45 46");
	assert_int_equal(rig_light(0, 0), 51 << 8); /* 25 */
}

static void rectangles_fill_only_when_asked_and_clear_erases(void **state)
{
	rig_send("22 01 01 04 04 3E 00 00 00 3F 00");
	assert_int_equal(rig_level(1, 1), RED);
	assert_int_equal(rig_count_lit(), 12);
	rig_send("26 01, 22 01 01 04 04 3E 00 00 00 3F 00");
	assert_int_equal(rig_level(2, 2), GREEN);
	rig_send("25 00 00 5F 03");
	assert_int_equal(rig_count_lit(), 4);
}

static void lines_and_dimming_change_ram(void **state)
{
	rig_send("21 09 00 00 09 00 3F 00");
	assert_int_equal(rig_level(4, 5), GREEN);
	assert_int_equal(rig_count_lit(), 10);
	rig_send("24 00 00 5F 3F");
	assert_int_equal(rig_level(4, 5), 0x003c00);
}

static void copy_moves_left_but_smears_right(void **state)
{
	rig_send(":00 00 F8 00, 23 01 00 09 00 00 00");
	assert_only_lit(0, 0, RED);
	rig_send("23 00 00 03 00 01 00");
	assert_int_equal(rig_count_lit(), 5);
	rig_send("26 10, 23 00 00 00 00 00 09");
	assert_int_equal(rig_level(0, 9), GREEN | BLUE);
}

static void mistakes_draw_complaints(void **state)
{
	rig_refuse("B2", "unknown command B2"); /* as the module's datasheet prints it */
	rig_refuse("B1 90", "phase");
	rig_refuse("25 00 00 60 00", "column 96");
	rig_refuse("23 00 00 09 00 57 00", "column 87");
	rig_refuse("22 00 00 01 01 FF 00 00 00 00 00", "colour");
	rig_refuse("15 00 5F:00 00", "new window");
	emulator_reset(rig.emulator);
	rig_refuse("AF", "supply");
}

static void ssd1351_guards_some_commands(void **state)
{
	rig_attach("ssd1351-128x128");
	rig_refuse("A2:00", "FD B1");
	rig_send("FD:B1, A2:00, A0:74, AF, 5C");
	rig_zeros(128 * 128 * 2);
	rig_send(":F8 00");
	assert_only_lit(0, 0, RED);
	rig_send("A0:66");
	assert_only_lit(127, 127, RED);
	rig_send("A0:70");
	assert_only_lit(0, 0, BLUE);
}

#define on_ssd1331(test) cmocka_unit_test_setup(test, blank_ssd1331)

int main(void)
{
	const struct CMUnitTest tests[] = {
		on_ssd1331(remap_mirrors_and_swaps_colors),
		on_ssd1331(pixels_come_in_three_depths),
		on_ssd1331(a4_is_normal_and_a6_blank),
		on_ssd1331(each_color_has_its_contrast),
		on_ssd1331(gray_table_sets_odd_levels_and_averages_even_ones),
		on_ssd1331(rectangles_fill_only_when_asked_and_clear_erases),
		on_ssd1331(lines_and_dimming_change_ram),
		on_ssd1331(copy_moves_left_but_smears_right),
		on_ssd1331(mistakes_draw_complaints),
		cmocka_unit_test(ssd1351_guards_some_commands),
	};

	return cmocka_run_group_tests(tests, NULL, rig_detach);
}
