/* The host's calls are timed, and the plans follow. */

#include "tests/panel/rig.h"

#define SLOW_SPI ((struct call_times){.call = 80000, .gpio = 15000, .byte = 1600})

#define assert_near(value, expected) assert_in_range(value, (expected)*0.98, (expected)*1.02)

static void start(const char *model, enum bus_type bus, struct call_times times)
{
	rig_seed(1);
	rig_wire(model, bus);
	board.times = times;
	rig_start();
}

static void play(int frames)
{
	for (int i = 0; i < frames; i++) {
		rig_noise(i % 2 ? (struct oled_rect){i % 50, 8, 1, 1}
		                : (struct oled_rect){i % 10, 0, 100, 24});
		rig_update();
	}
	rig_check_glass();
}

static struct call_times measured(void)
{
	return rig.output->statistics.measured;
}

static struct call_times planned(void)
{
	return rig.output->statistics.planned;
}

static void each_bus_finds_its_times(void **state)
{
	const struct {
		const char *model;
		enum bus_type bus;
		struct call_times times;
	} hosts[] = {
		{"nhd-25664", BUS_SPI, SLOW_SPI},
		{"nhd-2.23-12832", BUS_SPI, {150000, 30000, 4000}},
		{"ssd1306-128x64", BUS_I2C, {60000, 0, 180000}},
		{"sh1106-128x64", BUS_I2C, {15000, 0, 9000}},
		{"nhd-25664", BUS_8080, {0, 12000, 0}},
	};

	for (size_t i = 0; i < ARRAY_SIZE(hosts); i++) {
		start(hosts[i].model, hosts[i].bus, hosts[i].times);
		play(24);
		assert_near(measured().call, hosts[i].times.call);
		assert_near(measured().gpio, hosts[i].times.gpio);
		assert_near(measured().byte, hosts[i].times.byte);
		rig_stop();
	}
}

static void the_frame_time_is_that_of_a_whole_frame(void **state)
{
	static const char *const models[] = {"nhd-25664", "sh1106-128x64", "sh1122-256x64"};

	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		uint64_t began;

		start(models[i], BUS_SPI, (struct call_times){80000, 15000, 4000});
		play(24);
		for (int level = 0; level < 2; level++) {
			began = board.clock;
			rig_fill(rig_whole(), level * 0xffffff);
			rig_update();
		}
		assert_near(rig.output->statistics.frame_time, (board.clock - began) / 1e3 * 0.99);
		rig_stop();
	}
}

static void a_fast_host_is_planned_for_as_an_ordinary_one(void **state)
{
	start("nhd-25664", BUS_SPI, (struct call_times){4000, 400, 500});
	play(24);
	assert_near(measured().call, 4000);
	assert_int_equal(planned().call, 24000);
	assert_int_equal(planned().gpio, 3000);
	assert_int_equal(planned().byte, 800);
	rig_stop();
}

static void preempt_often(void)
{
	if (rig_random(3) == 0)
		board.clock += 1000000 + rig_random(20000000);
}

static void preemption_is_ignored(void **state)
{
	start("nhd-25664", BUS_SPI, SLOW_SPI);
	board.after_call = preempt_often;
	play(24);
	for (int round = 0; round < 20; round++) {
		play(8);
		assert_near(measured().call, 80000);
		assert_near(measured().gpio, 15000);
		assert_near(measured().byte, 1600);
	}
	rig_stop();
}

static void a_change_of_speed_is_followed_both_ways(void **state)
{
	start("nhd-25664", BUS_SPI, (struct call_times){15000, 3000, 800});
	play(40);
	board.times = SLOW_SPI;
	play(40);
	assert_near(planned().call, 80000);
	assert_near(planned().byte, 1600);
	board.times = (struct call_times){15000, 3000, 800};
	play(40);
	assert_int_equal(planned().call, 24000);
	assert_int_equal(planned().byte, 800);
	rig_stop();
}

static long calls_for_two_dots(struct call_times times)
{
	long before;

	start("nhd-25664", BUS_SPI, times);
	play(8);
	rig_fill((struct oled_rect){0, 40, 1, 1}, 0xffffff);
	rig_fill((struct oled_rect){200, 44, 1, 1}, 0xffffff);
	before = board.calls;
	rig_update();
	rig_check_glass();
	before = board.calls - before;
	rig_stop();
	return before;
}

static void slow_calls_make_fewer_windows(void **state)
{
	assert_int_equal(calls_for_two_dots((struct call_times){15000, 3000, 800}), 20);
	assert_int_equal(calls_for_two_dots((struct call_times){150000, 30000, 800}), 12);
}

/* How many of 32 frames take at most `calls`. In each, eight wide stripes change, which lie a row
 * lower in every other. */
static int frames_within(int calls, uint64_t interval, int stripe_height)
{
	int count = 0;

	start("nhd-25664", BUS_SPI, (struct call_times){15000, 3000, 800});
	play(2);
	rig.goal.interval = interval;
	for (int frame = 0; frame < 32; frame++) {
		long before = board.calls;

		for (int y = frame % 2; y < 64; y += 8)
			rig_noise((struct oled_rect){0, y, 256, stripe_height});
		rig_update();
		count += board.calls - before <= calls;
		rig_check_glass();
	}
	rig_stop();
	return count;
}

/* The one window takes 6 ms. */
static void a_busy_animation_on_an_idle_bus_goes_in_one_window(void **state)
{
	assert_int_equal(frames_within(15, 32000, 3), 32);
	/* After each of the two plans, the window is set and grows once. */
	assert_int_equal(frames_within(5, 32000, 3), 28);
	assert_int_equal(frames_within(15, 32000, 1), 0);
	assert_int_equal(frames_within(15, 16000, 3), 0);
	assert_int_equal(frames_within(15, 60000, 3), 0);
	assert_int_equal(frames_within(15, 0, 3), 0);
}

static void a_frame_that_the_other_buffer_holds_needs_no_window(void **state)
{
	rig_wire("nhd-25664", BUS_SPI);
	rig.settings.double_buffer = true;
	rig_start();
	play(2);
	for (int frame = 0; frame < 4; frame++) {
		for (int y = 0; y < 64; y += 8)
			rig_fill((struct oled_rect){0, y, 256, 3}, frame % 2 ? 0x888888 : 0xffffff);
		rig_update();
		rig_check_glass();
	}
	rig_stop();
}

static void a_small_change_after_a_busy_frame_gets_its_own_window(void **state)
{
	uint64_t before;

	start("nhd-25664", BUS_SPI, (struct call_times){15000, 3000, 800});
	play(2);
	rig.goal.interval = 32000;
	for (int y = 0; y < 64; y += 8)
		rig_noise((struct oled_rect){0, y, 256, 3});
	rig_update();
	before = rig.output->statistics.bytes;
	rig_noise((struct oled_rect){8, 8, 8, 8});
	rig_update();
	rig_check_glass();
	assert_in_range(rig.output->statistics.bytes - before, 32, 40);
	rig_stop();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_bus_finds_its_times),
		cmocka_unit_test(the_frame_time_is_that_of_a_whole_frame),
		cmocka_unit_test(a_fast_host_is_planned_for_as_an_ordinary_one),
		cmocka_unit_test(preemption_is_ignored),
		cmocka_unit_test(a_change_of_speed_is_followed_both_ways),
		cmocka_unit_test(slow_calls_make_fewer_windows),
		cmocka_unit_test(a_busy_animation_on_an_idle_bus_goes_in_one_window),
		cmocka_unit_test(a_small_change_after_a_busy_frame_gets_its_own_window),
		cmocka_unit_test(a_frame_that_the_other_buffer_holds_needs_no_window),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
