#include "rig.h"

#define RED 0xff0000
#define BLUE 0x0000ff

/* Awake, with 16 bits a pixel, and black on glass that does not invert. */
static void start(const char *module, int columns, int rows)
{
	rig_attach(module);
	rig_send("11, 29, 3A:55, 2C");
	for (int row = 0; row < rows; row++)
		rig_zeros(2 * columns);
}

static void a_picture_needs_both_wakefulness_and_the_display_on(void **state)
{
	rig_attach("st7735-160x128");
	rig_send("29");
	assert_int_equal(rig_count_lit(), 0);
	rig_send("11");
	assert_true(rig_count_lit() > 160 * 120); /* the RAM's noise */
	rig_send("28");
	assert_int_equal(rig_count_lit(), 0);
	rig_send("29, 10");
	assert_int_equal(rig_count_lit(), 0);
}

/* The offsets that drivers use in each rotation; the emulator knows only the glass's pins. */
static void each_rotation_starts_at_its_corner_of_the_glass(void **state)
{
	static const struct {
		const char *script;
		int x, y;
	} turns[] = {
		{"36:60, 2A:00 28 00 28, 2B:00 35 00 35", 0, 0},
		{"36:C0, 2A:00 35 00 35, 2B:00 28 00 28", 239, 0},
		{"36:A0, 2A:00 28 00 28, 2B:00 34 00 34", 239, 134},
		{"36:00, 2A:00 34 00 34, 2B:00 28 00 28", 0, 134},
	};

	for (size_t i = 0; i < ARRAY_SIZE(turns); i++) {
		start("st7789-240x135", 240, 320);
		rig_send(turns[i].script);
		rig_send("21, 2C:F8 00");
		assert_only_lit(turns[i].x, turns[i].y, RED);
	}
}

static void the_pixel_formats_and_the_colour_order_count(void **state)
{
	start("st7735-160x128", 128, 160);
	rig_send("36:60, 3A:06, 2C:FC 00 00");
	assert_only_lit(0, 0, RED);
	rig_send("36:68");
	assert_only_lit(0, 0, BLUE);
	rig_send("36:60, 3A:03, 2C:00 F0 F0");
	assert_int_equal(rig_level(0, 0), BLUE);
	assert_int_equal(rig_level(1, 0), 0x00ff00);
	rig_send("21");
	assert_int_equal(rig_level(0, 0), 0xffff00);
}

static void only_the_reset_pin_forgets_the_access_mode_and_format(void **state)
{
	start("st7735-160x128", 128, 160);
	rig_send("36:60, 21, 01, 11, 29, 2C:F8 00");
	assert_only_lit(0, 0, RED);
	emulator_reset(rig.emulator);
	rig_send("11, 29, 2C:00 00 FC");
	assert_int_equal(rig_level(0, 127), BLUE);
}

static void vendors_registers_can_reverse_the_picture(void **state)
{
	start("ili9341-320x240", 240, 320);
	rig_send("36:28, 2C:F8 00, B6:08 E2 27");
	assert_only_lit(319, 239, RED);
	start("st7789-240x240", 240, 320);
	rig_send("C0:14, 2C:F8 00");
	assert_only_lit(239, 0, BLUE);
}

static void what_a_chip_would_not_take_is_refused(void **state)
{
	rig_attach("st7735-160x128");
	rig_refuse("3C", "unknown command 3C");
	rig_refuse("2A:00 05 00 04", "end 4");
	rig_refuse("2A:00 00, 00", "2 of its 4");
	rig_refuse("36:00 00", "without 2C");
	rig_refuse("2C:00 00, 00", "half written");
	rig_refuse("2A:00 80 00 80, 2C:00 00 00", "outside the RAM");
	rig_attach("ili9341-320x240");
	rig_refuse("3A:03", "pixel format");
}

static void each_wait_is_checked_to_the_microsecond(void **state)
{
	static const struct {
		const char *module, *first, *second; /* no first is the reset pin */
		int msec;
	} waits[] = {
		{"st7789-240x240", NULL, "00", 5},   {"st7789-240x240", NULL, "11", 120},
		{"st7789-240x240", "01", "11", 120}, {"st7789-240x240", "11", "10", 120},
		{"st7789-240x240", "10", "11", 5},   {"ili9341-320x240", "10", "11", 120},
		{"st7735-160x128", "01", "00", 120}, {"st7735-160x128", "11", "00", 120},
		{"st7735-160x128", "29", "28", 120},
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(waits); i++) {
		bool early = i % 2;

		rig_attach(waits[i / 2].module);
		emulator_set_time(rig.emulator, 1000);
		if (waits[i / 2].first)
			rig_send(waits[i / 2].first);
		else
			emulator_reset(rig.emulator);
		emulator_set_time(rig.emulator, 1000 + waits[i / 2].msec * 1000 - early);
		if (early)
			rig_refuse(waits[i / 2].second, "within");
		else
			rig_send(waits[i / 2].second);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_picture_needs_both_wakefulness_and_the_display_on),
		cmocka_unit_test(each_rotation_starts_at_its_corner_of_the_glass),
		cmocka_unit_test(the_pixel_formats_and_the_colour_order_count),
		cmocka_unit_test(only_the_reset_pin_forgets_the_access_mode_and_format),
		cmocka_unit_test(vendors_registers_can_reverse_the_picture),
		cmocka_unit_test(what_a_chip_would_not_take_is_refused),
		cmocka_unit_test(each_wait_is_checked_to_the_microsecond),
	};

	return cmocka_run_group_tests(tests, NULL, rig_detach);
}
