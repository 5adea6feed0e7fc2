/* Scrolling by the start line. Seeded property tests judge the emulated glass after every frame. */

#include <errno.h>

#include "model/geometry.h"
#include "model/settings_check.h"
#include "tests/panel/rig.h"

/* Bytes in a frame. On SPI, a smaller one costs little more than the calls of a move. */
#define SMALLEST_TO_GAIN 256

static uint64_t bytes_sent(void)
{
	return rig.output->statistics.bytes;
}

/* Moves the picture along the axis that the start line does, and fills the gap with noise. */
static void slide(int distance)
{
	bool sideways =
		rig.settings.model->module.controller->scans_columns != rig.layout.transposed;
	struct oled_rect gap = rig_whole();

	rig_scroll(rig_whole(), sideways ? distance : 0, sideways ? 0 : distance);
	if (sideways)
		gap = (struct oled_rect){distance < 0 ? gap.width + distance : 0, 0, abs(distance),
		                         gap.height};
	else
		gap = (struct oled_rect){0, distance < 0 ? gap.height + distance : 0, gap.width,
		                         abs(distance)};
	rig_noise(gap);
}

static uint64_t update(void)
{
	uint64_t before = bytes_sent();

	rig_update();
	rig_check_glass();
	return bytes_sent() - before;
}

static void start(void)
{
	rig_start();
	rig_noise(rig_whole());
	update();
}

static bool wire_scrolling(const struct model *model)
{
	if (!model->module.controller->set_start_line)
		return false;
	rig_wire(model->name, BUS_SPI);
	rig.settings.hardware_scroll = true;
	return true;
}

static void step_at_random(int direction)
{
	int kind = rig_random(12);

	if (kind < 9)
		slide((kind < 8 ? direction : -direction) * (1 + rig_random(12)));
	if (kind >= 6 && kind < 11)
		rig_scribble();
	if (kind == 11)
		rig_noise(rig_whole());
	rig.goal.refresh = rig_random(12) == 0;
	rig.goal.commands_follow = rig_random(25) == 0;
	rig.goal.controls.invert ^= rig_random(20) == 0;
}

/* A step of one pixel costs a cell's worth of lines, so this fails unless the start line moved. */
static void play(int frames)
{
	int direction = rig_random(2) ? 1 : -1;

	start();
	slide(direction);
	assert_true(update() < rig.layout.size * 3 / 4 || rig.layout.size < SMALLEST_TO_GAIN);
	for (int i = 0; i < frames; i++) {
		step_at_random(direction);
		update();
	}
	rig_stop();
}

static void every_model_in_every_rotation(void **state)
{
	rig_seed(1);
	for_each_model(model) {
		for (int rotate = 0; rotate < 360 && wire_scrolling(model); rotate += 90) {
			rig.settings.rotate = rotate;
			rig.settings.mirror_x = rig_random(2);
			play(30);
		}
	}
}

static void every_model_on_every_bus(void **state)
{
	rig_seed(2);
	for_each_model(model) {
		for (enum bus_type bus = BUS_SPI_3WIRE; bus <= BUS_I2C; bus++) {
			if (model->module.controller->set_start_line && model->buses & 1u << bus) {
				rig_wire(model->name, bus);
				rig.settings.hardware_scroll = true;
				play(10);
			}
		}
	}
}

static void smaller_glass_at_an_offset(void **state)
{
	int played = 0;

	rig_seed(3);
	for_each_model(model) {
		for (int variant = 0; variant < 4 && wire_scrolling(model); variant++) {
			struct emulator_glass glass;
			const char *key;

			rig.settings.rotate = variant * 90;
			rig.settings.width = model->width - 8 * (1 + variant);
			rig.settings.height = model->height - (model->height > 32 ? 16 : 0);
			if (variant % 2 && model->height > 32)
				rig.settings.row_offset = 8 * (1 + variant / 2);
			if (variant >= 2 && model->module.controller->scans_columns)
				rig.settings.column_offset = 8;
			assert_int_equal(panel_settings_check(&rig.settings, &key, NULL), 0);
			glass = geometry_of(&rig.settings).glass;
			emulator_replace_glass(board.emulator, &glass);
			play(20);
			played++;
		}
	}
	assert_true(played > 100);
}

static void it_is_on_by_default_only_where_other_drivers_use_it(void **state)
{
	for_each_model(model) {
		const char *name = model_controller_name(model);

		rig_wire(model->name, model->buses & 1u << BUS_I2C ? BUS_I2C : BUS_SPI);
		start();
		slide(-1);
		assert_int_equal(update() < rig.layout.size * 3 / 4,
		                 strcmp(name, "SSD1306") == 0 || strcmp(name, "SH1106") == 0);
		rig_stop();
	}
}

static void it_can_be_switched_off(void **state)
{
	rig_wire("ssd1306-128x64", BUS_I2C);
	rig.settings.hardware_scroll = false;
	start();
	slide(-8);
	assert_true(update() > 1000);
	rig_stop();
}

static void expect_refusal(const char *text)
{
	struct error error;
	const char *key;

	rig.settings.hardware_scroll = true;
	assert_int_equal(panel_settings_check(&rig.settings, &key, &error), -EINVAL);
	assert_string_equal(key, "hardware-scroll");
	assert_contains(error.message, text);
	rig_stop();
}

static void settings_that_cannot_work_are_refused(void **state)
{
	rig_wire("ssd1316-128x32", BUS_SPI);
	expect_refusal("SSD1316 has no start line");
	rig_wire("nhd-25664", BUS_SPI);
	rig.settings.double_buffer = true;
	expect_refusal("or double-buffer");
	rig_wire("nhd-0.95-9664", BUS_SPI);
	rig.settings.accelerate = true;
	expect_refusal("or accelerate");
}

static void a_line_of_a_log_is_one_page(void **state)
{
	rig_wire("ssd1306-128x64", BUS_I2C);
	start();
	slide(-8);
	assert_string_equal(rig_update(), "i2c:0048220000 i2c:40[128] ");
	rig_stop();
}

static void a_scroll_bar_and_a_title_do_not_hide_the_movement(void **state)
{
	rig_wire("ssd1306-128x64", BUS_I2C);
	start();
	for (int step = 0; step < 20; step++) {
		slide(-2);
		rig_fill((struct oled_rect){124, 0, 4, 64}, 0);
		rig_fill((struct oled_rect){125, 8 + step, 3, 12}, 0xffffff);
		rig_fill((struct oled_rect){0, 0, 128, 8}, 0xffffff);
		assert_in_range(update(), 1, 512);
	}
	rig_stop();
}

static void a_part_that_moves_alone_leaves_the_start_line(void **state)
{
	rig_wire("ssd1306-128x64", BUS_I2C);
	start();
	rig_scroll((struct oled_rect){0, 0, 32, 64}, 0, -1);
	assert_string_equal(rig_update(), "i2c:0021001f i2c:40[256] ");
	rig_stop();
}

static uint8_t glass_before[3 * RIG_MAX_PIXELS], glass_now[3 * RIG_MAX_PIXELS];
static int changes_seen;

static void count_changes(void)
{
	emulator_render(board.emulator, EMULATOR_VIEW_LEVELS, glass_now);
	changes_seen += memcmp(glass_before, glass_now, sizeof(glass_now)) != 0;
	memcpy(glass_before, glass_now, sizeof(glass_now));
}

static int changes_during_update(void)
{
	count_changes();
	changes_seen = 0;
	board.after_call = count_changes;
	update();
	board.after_call = NULL;
	return changes_seen;
}

static void new_lines_are_written_while_hidden(void **state)
{
	static const char *const models[] = {"nhd-25664", "ssd1306-128x32", "sh1107-64x128"};

	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		wire_scrolling(model_find(models[i]));
		start();
		for (int step = 0; step < 30; step++) {
			slide(step < 22 ? -7 : 5);
			assert_int_equal(changes_during_update(), 1);
		}
		rig_stop();
	}
}

static void a_refresh_does_not_show(void **state)
{
	for_each_model(model) {
		if (!wire_scrolling(model))
			continue;
		start();
		slide(-5);
		update();
		rig.goal.refresh = true;
		assert_int_equal(changes_during_update(), 0);
		rig_stop();
	}
}

static void the_users_start_line_is_the_origin(void **state)
{
	rig_wire("ssd1306-128x64", BUS_I2C);
	rig.settings.hardware_scroll = true;
	rig.settings.init[rig.settings.init_commands++] = (struct panel_command){2, {0xd3, 0x3d}};
	rig.settings.init[rig.settings.init_commands++] = (struct panel_command){1, {0x43}};
	rig_start();
	rig_noise(rig_whole());
	for (int step = 0; step < 10; step++) {
		slide(-9);
		rig.goal.refresh = step == 5;
		update();
	}
	rig_stop();
}

static void raw_commands_hold_it_until_a_refresh(void **state)
{
	rig_wire("ssd1306-128x64", BUS_I2C);
	start();
	slide(-8);
	update();
	rig.goal.commands_follow = true;
	assert_contains(rig_update(), "i2c:0040");
	rig_check_glass();
	rig.goal.commands_follow = false;
	slide(-8);
	assert_true(update() > 1000);
	rig.goal.refresh = true;
	update();
	rig.goal.refresh = false;
	slide(-8);
	assert_true(update() < 200);
	rig_stop();
}

static void a_fault_at_any_call_of_a_move_is_repaired(void **state)
{
	static const char *const models[] = {"nhd-25664", "ssd1306-128x32", "sh1106-128x64"};

	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		wire_scrolling(model_find(models[i]));
		if (i > 0)
			rig.settings.bus.lines[BUS_LINE_RESET][0] = '\0';
		start();
		for (int call = 1; call < 20; call++) {
			slide(-3);
			board.fail_at = board.calls + call;
			board.fail_partly = call % 2;
			(void)rig_try_update();
			board.fail_at = 0;
			slide(-2);
			assert_int_equal(rig_try_update(), 0);
			emulator_take_complaint(board.emulator);
			rig_check_glass();
		}
		rig_stop();
	}
}

static void video_after_scrolling_costs_what_it_did_before(void **state)
{
	rig_wire("ssd1306-128x32", BUS_I2C);
	start();
	slide(-3);
	update();
	for (int frame = 0; frame < 2; frame++) {
		rig_noise(rig_whole());
		update();
	}
	rig_noise(rig_whole());
	assert_int_equal(update(), 512);
	rig_stop();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_model_in_every_rotation),
		cmocka_unit_test(every_model_on_every_bus),
		cmocka_unit_test(smaller_glass_at_an_offset),
		cmocka_unit_test(it_is_on_by_default_only_where_other_drivers_use_it),
		cmocka_unit_test(it_can_be_switched_off),
		cmocka_unit_test(settings_that_cannot_work_are_refused),
		cmocka_unit_test(a_line_of_a_log_is_one_page),
		cmocka_unit_test(a_scroll_bar_and_a_title_do_not_hide_the_movement),
		cmocka_unit_test(a_part_that_moves_alone_leaves_the_start_line),
		cmocka_unit_test(new_lines_are_written_while_hidden),
		cmocka_unit_test(a_refresh_does_not_show),
		cmocka_unit_test(the_users_start_line_is_the_origin),
		cmocka_unit_test(raw_commands_hold_it_until_a_refresh),
		cmocka_unit_test(a_fault_at_any_call_of_a_move_is_repaired),
		cmocka_unit_test(video_after_scrolling_costs_what_it_did_before),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
