#include "bus/clock.h"
#include "common/clock.h"
#include "panel/recovery.h"
#include "tests/panel/rig.h"

/* The parallel buses make thousands of like calls for the pixels; those are sampled. */
#define EVERY_CALL_UP_TO 100
#define THEN_EVERY 211

enum wiring {
	PLAIN = 0,
	NO_RESET = 1 << 0, /* and the failing transfer is cut short */
	POWER = 1 << 1,
	EXTRAS = 1 << 2, /* double buffering or acceleration */
};

/* Init, a frame and a change, with one call failing. Returns false once past the last call. */
static bool survive_fault_at(const char *model, enum bus_type bus, enum wiring wiring, long call)
{
	int failures = 0;

	rig_seed(7);
	rig_wire(model, bus);
	if (wiring & NO_RESET)
		rig.settings.bus.lines[BUS_LINE_RESET][0] = '\0';
	if (wiring & POWER)
		fake_board_wire(&rig.settings.bus, BUS_LINE_POWER, 0);
	rig.settings.double_buffer = wiring & EXTRAS && model_depth(rig.settings.model) == 4;
	rig.settings.accelerate = wiring & EXTRAS && model_depth(rig.settings.model) == 16;
	board.fail_partly = wiring & NO_RESET;
	board.fail_at = call;
	/* Fewer calls for a large frame. Half of one ends within a pixel. */
	if (rig.settings.model->module.controller->lcd)
		board.spi_max = 16386;
	rig_start();
	rig.goal.controls.invert = true;

	for (int frame = 0; frame < 2; frame++) {
		rig_fill((struct oled_rect){20, 0, 40, 30}, frame ? 0 : 0xffffff);
		rig_noise((struct oled_rect){3, 2, 9, 9});
		if (rig_try_update() < 0) {
			failures++;
			assert_int_equal(board.open_devices, 0);
			assert_int_equal(rig_try_update(), 0);
		}
	}
	if (!rig_glass_is_right())
		fail_msg("%s on %s: wrong after a fault at call %ld", model, bus_type_name(bus),
		         call);
	assert_int_equal(failures, board.calls >= call);
	rig_stop();
	return failures;
}

static void survive_every_fault(const char *model, enum bus_type bus, enum wiring wiring)
{
	bool sampled = bus == BUS_8080 || bus == BUS_6800;
	long call = 1;

	while (survive_fault_at(model, bus, wiring, call))
		call += sampled && call > EVERY_CALL_UP_TO ? THEN_EVERY : 1;
	assert_true(call > 4);
}

static void a_fault_at_any_spi_call_ends_in_the_right_picture(void **state)
{
	for_each_model(model)
		if (!model->font_rom && !rig_is_larger_lcd(model)) /* a ROM changes nothing here */
			survive_every_fault(model->name, BUS_SPI, PLAIN);
	survive_every_fault("nhd-2.7-12864", BUS_SPI, POWER | EXTRAS);
	survive_every_fault("nhd-0.95-9664", BUS_SPI, EXTRAS);
}

static void a_fault_on_the_other_buses_ends_in_the_right_picture(void **state)
{
	survive_every_fault("nhd-25664", BUS_SPI_3WIRE, PLAIN);
	survive_every_fault("nhd-2.23-12832", BUS_I2C, POWER);
	survive_every_fault("nhd-2.23-12832", BUS_8080, NO_RESET);
	survive_every_fault("nhd-2.23-12832", BUS_6800, PLAIN);
}

static void a_transfer_cut_short_needs_no_reset_line(void **state)
{
	survive_every_fault("nhd-2.7-12864", BUS_SPI, NO_RESET);
	survive_every_fault("nhd-2.23-12832", BUS_I2C, NO_RESET);
	survive_every_fault("ssd1306-128x32", BUS_SPI, NO_RESET);
	survive_every_fault("sh1106-128x64", BUS_I2C, NO_RESET);
	survive_every_fault("ssd1327-128x128", BUS_I2C, NO_RESET);
	survive_every_fault("nhd-0.95-9664", BUS_SPI, NO_RESET | EXTRAS);
	survive_every_fault("st7789-240x135", BUS_SPI, NO_RESET);
	survive_every_fault("st7735-160x80", BUS_SPI, NO_RESET | POWER);
}

static void a_faulty_panel_is_still_switched_off_if_it_can_be(void **state)
{
	rig_wire("nhd-25664", BUS_SPI);
	rig_start();
	rig_update();
	board.fail_at = board.calls + 1;
	rig_noise(rig_whole());
	assert_true(rig_try_update() < 0);
	assert_true(emulator_is_lit(board.emulator));
	rig.output->kind->stop(rig.output, false);
	assert_false(emulator_is_lit(board.emulator));
	rig_stop();
}

static void refresh_brings_back_a_panel_that_lost_power(void **state)
{
	for_each_model(model) {
		int light;

		rig_wire(model->name, BUS_SPI);
		rig.settings.double_buffer = strcmp(model->name, "nhd-25664") == 0;
		rig_start();
		rig.goal.controls = (struct panel_controls){.contrast = 40, .invert = true};
		rig_noise((struct oled_rect){1, 1, 60, 30});
		rig_update();
		light = rig_glass(EMULATOR_VIEW_LIGHT, 0, 0, 1);

		emulator_power_cycle(board.emulator);
		delay(USEC_PER_SEC);
		rig.goal.refresh = true;
		rig_update();
		rig_check_glass();
		assert_int_equal(rig_glass(EMULATOR_VIEW_LIGHT, 0, 0, 1), light);
		rig_scribble();
		rig_update();
		rig_check_glass();
		rig_stop();
	}
}

static int steady_light;

static void expect_no_change(void)
{
	assert_int_equal(rig_glass(EMULATOR_VIEW_LIGHT, 0, 0, 1), steady_light);
	if (steady_light)
		rig_check_glass();
}

static void refresh_neither_blinks_nor_wakes(void **state)
{
	for_each_model(model) {
		if (rig_is_larger_lcd(model))
			continue;
		rig_wire(model->name, BUS_SPI);
		rig.settings.gamma = model->module.controller->gray.entries ? 0.5 : 0;
		rig_start();
		rig.goal.controls.invert = true;
		rig_noise((struct oled_rect){1, 1, 60, 30});
		for (int power = OLED_POWER_DIM; power <= OLED_POWER_OFF; power++) {
			rig.goal.controls.power = power;
			rig_update();
			steady_light = rig_glass(EMULATOR_VIEW_LIGHT, 0, 0, 1);
			assert_int_equal(steady_light > 0, power == OLED_POWER_DIM);
			board.after_call = expect_no_change;
			rig.goal.refresh = true;
			assert_null(strstr(rig_update(), "reset="));
			board.after_call = NULL;
		}
		rig_stop();
	}
}

static void retries_start_within_a_second_and_back_off(void **state)
{
	const struct error cause = {"gone"};
	struct recovery recovery = {0};
	uint64_t now = 0, gap = 0;
	int logged = 0;

	for (int i = 0; i < 100; i++) {
		logged += recovery_failed(&recovery, &cause, now);
		assert_in_range(recovery.retry_at - now, gap + (i < 5),
		                (i ? 10 * USEC_PER_SEC : USEC_PER_SEC / 2));
		gap = recovery.retry_at - now;
		now += gap;
	}
	assert_int_equal(logged, 1);
	assert_true(recovery_succeeded(&recovery));
	assert_false(recovery_succeeded(&recovery));
	assert_true(recovery_failed(&recovery, &cause, now));
	assert_true(recovery.retry_at - now < USEC_PER_SEC);
}

static void a_flapping_panel_logs_once_a_minute(void **state)
{
	const struct error cause = {"loose wire"};
	struct recovery recovery = {0};
	int faults = 0, recoveries = 0;

	for (uint64_t second = 0; second < 600; second++) {
		faults += recovery_failed(&recovery, &cause, second * USEC_PER_SEC);
		recoveries += recovery_succeeded(&recovery);
	}
	assert_int_equal(faults, 10);
	assert_int_equal(recoveries, 10);
}

static void a_new_cause_is_logged_but_not_at_once(void **state)
{
	struct recovery recovery = {0};

	assert_true(recovery_failed(&recovery, &(struct error){"gone"}, 0));
	assert_false(recovery_failed(&recovery, &(struct error){"denied"}, USEC_PER_SEC));
	assert_true(recovery_failed(&recovery, &(struct error){"denied"}, 10 * USEC_PER_SEC));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_fault_at_any_spi_call_ends_in_the_right_picture),
		cmocka_unit_test(a_fault_on_the_other_buses_ends_in_the_right_picture),
		cmocka_unit_test(a_transfer_cut_short_needs_no_reset_line),
		cmocka_unit_test(a_faulty_panel_is_still_switched_off_if_it_can_be),
		cmocka_unit_test(refresh_brings_back_a_panel_that_lost_power),
		cmocka_unit_test(refresh_neither_blinks_nor_wakes),
		cmocka_unit_test(retries_start_within_a_second_and_back_off),
		cmocka_unit_test(a_flapping_panel_logs_once_a_minute),
		cmocka_unit_test(a_new_cause_is_logged_but_not_at_once),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
