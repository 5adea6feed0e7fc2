/* Seeded property tests: after any run of frames the emulated glass equals the picture. */

#include "tests/panel/rig.h"

static void play(int frames)
{
	rig_start();
	for (int i = 0; i < frames; i++) {
		rig_scribble();
		rig_update();
		rig_check_glass();
	}
	rig_stop();
}

static void every_model_in_every_rotation(void **state)
{
	rig_seed(1);
	for_each_model(model) {
		for (int rotate = 0; rotate < 360; rotate += 90) {
			rig_wire(model->name, BUS_SPI);
			rig.settings.rotate = rotate;
			play(10);
		}
	}
}

static void every_model_mirrored(void **state)
{
	rig_seed(2);
	for_each_model(model) {
		for (int variant = 0; variant < 12 && !rig_is_larger_lcd(model); variant++) {
			rig_wire(model->name, BUS_SPI);
			rig.settings.rotate = variant % 4 * 90;
			rig.settings.mirror_x = variant / 4 != 0;
			rig.settings.mirror_y = variant / 4 != 1;
			rig.settings.bgr = model_depth(model) == 16;
			play(2);
		}
	}
}

static void every_model_on_every_bus(void **state)
{
	rig_seed(3);
	for_each_model(model) {
		for (enum bus_type bus = BUS_SPI_3WIRE; bus < BUS_TYPE_COUNT; bus++) {
			if (model->buses & 1u << bus) {
				rig_wire(model->name, bus);
				play(4);
			}
		}
	}
}

static void hosts_with_other_limits(void **state)
{
	rig_seed(4);
	rig_wire("nhd-25664", BUS_SPI_3WIRE);
	board.has_9_bits = true;
	play(20);
	rig_wire("nhd-2.7-12864", BUS_SPI_3WIRE);
	board.spi_max = 64;
	play(20);
	rig_wire("ssd1351-128x128", BUS_SPI);
	board.spi_max = 65536;
	play(5);
	rig_wire("nhd-2.23-12832", BUS_I2C);
	board.i2c_max = 33;
	play(20);
	rig_wire("sh1106-128x64", BUS_I2C);
	rig.settings.bus.message_size = 2;
	play(20);
}

static void double_buffering(void **state)
{
	rig_seed(5);
	for (int variant = 0; variant < 8; variant++) {
		rig_wire(variant < 4 ? "nhd-25664" : "nhd-2.7-12864",
		         variant % 3 ? BUS_SPI : BUS_SPI_3WIRE);
		rig.settings.rotate = variant % 4 * 90;
		rig.settings.double_buffer = true;
		play(20);
	}
}

static void acceleration(void **state)
{
	rig_seed(6);
	for (int rotate = 0; rotate < 360; rotate += 90) {
		rig_wire("nhd-0.95-9664", BUS_SPI);
		rig.settings.rotate = rotate;
		rig.settings.bgr = rotate == 180;
		rig.settings.accelerate = true;
		play(100);
	}
}

static void an_unchanged_frame_sends_nothing(void **state)
{
	for_each_model(model) {
		rig_wire(model->name, BUS_SPI);
		rig.settings.double_buffer = model->module.controller == &ssd1322;
		rig_start();
		rig_noise(rig_whole());
		rig_update();
		rig.damage = rig_whole();
		assert_string_equal(rig_update(), "");
		assert_int_equal(rig.output->statistics.frames, 1);
		rig_stop();
	}
}

static void one_pixel_sends_one_cell(void **state)
{
	rig_wire("nhd-25664", BUS_SPI);
	rig_start();
	rig_update();
	rig_fill((struct oled_rect){5, 9, 1, 1}, 0xffffff);
	rig.damage = rig_whole();
	assert_string_equal(rig_update(), "spi:15 dc=1 spi:1d1d dc=0 spi:75 dc=1 spi:0909 dc=0 "
	                                  "spi:5c dc=1 spi:0f00 ");
	rig_stop();
}

static void a_reused_window_is_sent_again_now_and_then(void **state)
{
	int addressed = 0;

	rig_wire("nhd-25664", BUS_SPI);
	rig_start();
	for (int i = 0; i < 128; i++) {
		rig_fill((struct oled_rect){0, 0, 1, 1}, i % 2 ? 0xffffff : 0);
		addressed += strstr(rig_update(), "spi:15 ") != NULL;
	}
	assert_in_range(addressed, 3, 5);
	rig_stop();
}

static int changes_seen;
static uint32_t glass_color;

static void expect_one_color(void)
{
	uint32_t top = rig_glass(EMULATOR_VIEW_LEVELS, 0, 0, 0);

	assert_int_equal(rig_glass(EMULATOR_VIEW_LEVELS, 255, 63, 0), top);
	changes_seen += top != glass_color;
	glass_color = top;
}

static void double_buffering_never_shows_half_a_frame(void **state)
{
	rig_wire("nhd-25664", BUS_SPI);
	rig.settings.double_buffer = true;
	rig_start();
	rig_update();
	board.after_call = expect_one_color;
	for (int level = 1; level <= 5; level++) {
		rig_fill(rig_whole(), level * 0x111111);
		rig.goal.refresh = level == 3;
		rig_update();
	}
	assert_int_equal(changes_seen, 5);
	rig_stop();
}

static void acceleration_is_used_only_where_it_pays(void **state)
{
	rig_wire("nhd-0.95-9664", BUS_SPI);
	rig.settings.accelerate = true;
	rig_start();
	rig_noise(rig_whole());
	rig_update();

	rig_scroll((struct oled_rect){0, 20, 96, 20}, -2, 0);
	assert_contains(rig_update(), "spi:26012302145f270014 wait:");
	rig_fill(rig_whole(), 0xff0000);
	assert_string_equal(rig_update(), "spi:26012200005f3f3e00003e0000 wait:3000 ");
	rig_fill(rig_whole(), 0);
	assert_string_equal(rig_update(), "spi:2500005f3f wait:3000 ");
	rig_fill((struct oled_rect){0, 0, 10, 10}, 0xffffff);
	assert_string_equal(rig_update(), "spi:150009750009 dc=1 spi:[200] ");
	rig_stop();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_model_in_every_rotation),
		cmocka_unit_test(every_model_mirrored),
		cmocka_unit_test(every_model_on_every_bus),
		cmocka_unit_test(hosts_with_other_limits),
		cmocka_unit_test(double_buffering),
		cmocka_unit_test(acceleration),
		cmocka_unit_test(an_unchanged_frame_sends_nothing),
		cmocka_unit_test(one_pixel_sends_one_cell),
		cmocka_unit_test(a_reused_window_is_sent_again_now_and_then),
		cmocka_unit_test(double_buffering_never_shows_half_a_frame),
		cmocka_unit_test(acceleration_is_used_only_where_it_pays),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
