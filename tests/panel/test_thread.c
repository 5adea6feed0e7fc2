/* The mailbox and the panel thread, through thread.h. */

#include <errno.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/clock.h"
#include "output/handover.h"
#include "panel/thread.h"
#include "tests/panel/rig.h"

#define TIMEOUT_MSEC 30000

/* For what the panel's descriptor does not announce. */
#define WAIT_UNTIL(condition)                                                                      \
	for (int waited = 0; !(condition); waited++, usleep(1000))                                 \
	assert_true(waited < TIMEOUT_MSEC)

static struct panel_thread *panel;
static uint8_t rgb[3 * RIG_MAX_PIXELS];

static void wire(enum bus_type bus)
{
	rig_wire("nhd-25664", bus);
	strcpy(rig.settings.name, "test");
	rig.settings.fps = 0;
}

static void create(void)
{
	rig.layout = frame_layout_of(&rig.settings);
	assert_int_equal(panel_thread_create(&rig.settings, 0, &panel, NULL), 0);
}

static int tear_down(void **state)
{
	panel_thread_destroy(panel, false);
	assert_int_equal(handover_wait_for_all(), 0);
	assert_false(emulator_is_lit(board.emulator));
	fake_board_stop();
	return 0;
}

static uint64_t submit_scribble(void)
{
	uint64_t serial;

	rig_scribble();
	serial = panel_thread_submit(panel, rig.picture, rig.damage);
	rig.damage = (struct oled_rect){0};
	return serial;
}

static void wait_for_signal(void)
{
	eventfd_t count;

	assert_int_equal(poll(&(struct pollfd){panel_thread_fd(panel), POLLIN}, 1, TIMEOUT_MSEC),
	                 1);
	assert_int_equal(eventfd_read(panel_thread_fd(panel), &count), 0);
}

static void wait_taken(uint64_t serial)
{
	while (panel_thread_poll(panel, PANEL_WAKE_TAKEN).taken < serial)
		wait_for_signal();
}

static void wait_shown(uint64_t serial)
{
	while (panel_thread_poll(panel, PANEL_WAKE_SHOWN).shown < serial)
		wait_for_signal();
}

static void wait_state(enum oled_panel_state wanted)
{
	while (panel_thread_poll(panel, 0).state != wanted)
		wait_for_signal();
}

static void set_on_board(bool *flag, bool value)
{
	fake_board_lock();
	*flag = value;
	fake_board_unlock();
}

static bool glass_is_right(void)
{
	bool right;

	fake_board_lock();
	right = rig_glass_is_right();
	fake_board_unlock();
	return right;
}

static struct panel_status status(void)
{
	struct panel_status result;

	panel_thread_get_status(panel, &result);
	return result;
}

static void expect_screenshot(uint32_t mask, uint32_t inversion)
{
	assert_int_equal(panel_thread_screenshot(panel, false, rgb), 0);
	for (int i = 0; i < rig.layout.width * rig.layout.height; i++)
		assert_int_equal(rgb[3 * i] << 16 | rgb[3 * i + 1] << 8 | rgb[3 * i + 2],
		                 (rig.picture[i] ^ inversion) & mask);
}

static void check_screenshots(enum bus_type bus)
{
	wire(bus);
	rig.settings.rotate = 90;
	create();
	for (int i = 0; i < 100; i++) {
		uint64_t serial = submit_scribble();

		assert_int_equal(serial, i + 1);
		assert_int_equal(panel_thread_screenshot(panel, false, rgb), 0);
	}
	wait_shown(100);
	expect_screenshot(0xffffff, 0);
	wait_shown(panel_thread_set_controls(panel, &(struct panel_controls){99, .invert = true}));
	expect_screenshot(0xffffff, 0xffffff);
	panel_thread_set_controls(panel, &(struct panel_controls){99, .power = OLED_POWER_OFF});
	wait_shown(submit_scribble());
	expect_screenshot(0, 0);
	assert_int_equal(panel_thread_screenshot(panel, true, rgb),
	                 bus == BUS_VIRTUAL ? 0 : -EOPNOTSUPP);
}

static void a_virtual_panels_screenshot_follows_frames_and_controls(void **state)
{
	check_screenshots(BUS_VIRTUAL);
}

static void a_wired_panels_screenshot_follows_frames_and_controls(void **state)
{
	check_screenshots(BUS_SPI);
}

static void the_newest_frame_wins_while_the_bus_is_busy(void **state)
{
	uint64_t serial, frames;

	wire(BUS_SPI);
	create();
	wait_shown(submit_scribble());
	frames = status().statistics.frames;
	assert_true(panel_thread_poll(panel, 0).busy_since == CLOCK_NEVER);

	set_on_board(&board.stalled, true);
	rig_noise(rig_whole());
	serial = submit_scribble();
	wait_taken(serial);
	assert_true(panel_thread_poll(panel, 0).busy_since <= clock_now());
	for (int i = 0; i < 20; i++)
		submit_scribble();
	assert_int_equal(panel_thread_poll(panel, 0).taken, serial);
	assert_int_equal(panel_thread_poll(panel, 0).shown, serial - 1);

	set_on_board(&board.stalled, false);
	wait_shown(serial + 20);
	assert_true(glass_is_right());
	assert_int_equal(status().statistics.frames, frames + 2);
}

static void a_slow_first_frame_has_its_time_before_it_counts_as_hung(void **state)
{
	uint64_t start = clock_now(), hangs_at;

	wire(BUS_SPI);
	rig.settings.bus.speed = 8192; /* a frame in eight seconds */
	board.stalled = true;
	create();
	hangs_at = panel_thread_poll(panel, 0).hangs_at;
	set_on_board(&board.stalled, false);
	assert_true(hangs_at >= start + PANEL_HANG_USEC + 8 * USEC_PER_SEC);
}

static void frames_keep_under_the_ceiling(void **state)
{
	uint64_t start = clock_now();

	wire(BUS_SPI);
	rig.settings.fps = 100;
	create();
	for (int i = 0; i < 13; i++)
		wait_shown(submit_scribble());
	assert_true(clock_now() - start >= 100 * USEC_PER_MSEC);
}

static void an_absent_device_is_taken_up_with_the_frames_drawn_meanwhile(void **state)
{
	uint64_t serial;

	wire(BUS_SPI);
	board.absent = true;
	create();
	wait_state(OLED_PANEL_FAULTY);
	assert_contains(status().last_error.message, "the fake board failed");
	assert_int_equal(panel_thread_send_command(panel, (uint8_t[]){0xa7}, 1, &serial), -EIO);
	wait_taken(submit_scribble());
	serial = submit_scribble();
	wait_taken(serial);
	assert_int_equal(panel_thread_poll(panel, 0).shown, 0);

	set_on_board(&board.absent, false);
	wait_state(OLED_PANEL_OK);
	assert_int_equal(panel_thread_poll(panel, 0).shown, serial);
	assert_true(glass_is_right());
	assert_int_equal(status().faults, 1);
}

static void a_frame_that_meets_a_fault_is_repainted(void **state)
{
	wire(BUS_SPI);
	create();
	wait_shown(submit_scribble());
	fake_board_lock();
	board.fail_at = board.calls + 2;
	fake_board_unlock();
	rig_noise(rig_whole());
	wait_shown(submit_scribble());
	assert_true(glass_is_right());
	assert_int_equal(status().faults, 1);
}

static void a_new_refresh_interval_applies_without_a_restart(void **state)
{
	wire(BUS_SPI);
	rig.settings.refresh = 0;
	create();
	rig_noise(rig_whole());
	wait_shown(submit_scribble());
	fake_board_lock();
	emulator_power_cycle(board.emulator);
	fake_board_unlock();

	rig.settings.refresh = 20 * USEC_PER_MSEC;
	rig.settings.fps = 30;
	assert_true(panel_thread_update(panel, &rig.settings));
	WAIT_UNTIL(glass_is_right());
	rig.settings.mirror_x = true;
	assert_false(panel_thread_update(panel, &rig.settings));
}

static void raw_commands_queue_up_to_a_limit(void **state)
{
	uint64_t serial = 0;
	int r = 0;

	wire(BUS_SPI);
	create();
	wait_shown(submit_scribble());
	set_on_board(&board.stalled, true);
	for (int i = 0; r == 0 && i < 100; i++)
		r = panel_thread_send_command(panel, (uint8_t[]){0xa7}, 1, &serial);
	set_on_board(&board.stalled, false);
	assert_int_equal(r, -EBUSY);
	assert_int_equal(panel_thread_send_command(panel, rgb, 0, &serial), -EINVAL);

	wait_shown(serial);
	rig.goal.controls.invert = true;
	assert_true(glass_is_right());
}

#define TEST(name) cmocka_unit_test_teardown(name, tear_down)

static bool scribble_ahead(uint64_t due)
{
	bool added;

	rig_scribble();
	added = panel_thread_submit_ahead(panel, rig.picture, rig.damage, due);
	rig.damage = (struct oled_rect){0};
	return added;
}

static void frames_ahead_play_by_themselves_and_not_before_their_time(void **state)
{
	uint64_t due = clock_now() + 50 * USEC_PER_MSEC;

	wire(BUS_SPI);
	create();
	wait_shown(submit_scribble());
	for (int i = 0; i < PANEL_MAX_AHEAD; i++, due += USEC_PER_MSEC)
		assert_true(scribble_ahead(due));
	WAIT_UNTIL(glass_is_right());
	assert_true(clock_now() >= due - PANEL_MAX_AHEAD * USEC_PER_MSEC);
}

static void frames_ahead_are_bounded_and_can_be_taken_back(void **state)
{
	static const uint32_t other[RIG_MAX_PIXELS];
	uint64_t due = clock_now() + 3600 * USEC_PER_SEC;

	wire(BUS_SPI);
	create();
	wait_shown(submit_scribble());
	for (int i = 0; i <= PANEL_MAX_AHEAD; i++)
		assert_int_equal(panel_thread_submit_ahead(panel, other,
		                                           (struct oled_rect){0, 0, 256, 64}, due),
		                 i < PANEL_MAX_AHEAD);
	assert_true(panel_thread_cancel_ahead(panel));
	assert_false(panel_thread_cancel_ahead(panel));
	wait_shown(submit_scribble());
	assert_true(glass_is_right());
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(a_virtual_panels_screenshot_follows_frames_and_controls),
		TEST(a_wired_panels_screenshot_follows_frames_and_controls),
		TEST(the_newest_frame_wins_while_the_bus_is_busy),
		TEST(a_slow_first_frame_has_its_time_before_it_counts_as_hung),
		TEST(frames_keep_under_the_ceiling),
		TEST(an_absent_device_is_taken_up_with_the_frames_drawn_meanwhile),
		TEST(a_frame_that_meets_a_fault_is_repainted),
		TEST(a_new_refresh_interval_applies_without_a_restart),
		TEST(raw_commands_queue_up_to_a_limit),
		TEST(frames_ahead_play_by_themselves_and_not_before_their_time),
		TEST(frames_ahead_are_bounded_and_can_be_taken_back),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
