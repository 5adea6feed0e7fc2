#include "tests/scene/stage.h"

#include "scene/animate.h"

#define PAUSE USEC_PER_SEC
#define STEP (USEC_PER_SEC / 10)

static const struct rect box = {0, 0, WIDTH, 8};
static const struct oled_scroll loop = {OLED_SCROLL_LOOP, 10, 1000};

/* Which column of the ramp shows at x; -1 for none. */
static int column_at(struct stage *stage, int x)
{
	return (int)(stage_pixel(stage, x, 0) & 0xff) - 1;
}

static struct draft *show_ramp(struct stage *stage, int width, bool right_to_left,
                               struct oled_scroll scroll)
{
	struct draft *draft = stage_draft(stage, ALICE, "title", (struct rect){0});

	stage_add_ramp(draft, box, width, right_to_left, scroll);
	stage_commit(stage, draft);
	return draft;
}

static void text_that_fits_stays_still_and_sets_no_timer(void **state)
{
	show_ramp(*state, WIDTH, false, loop);
	assert_int_equal(stage_pass(*state, 7 * PAUSE), CLOCK_NEVER);
	assert_int_equal(column_at(*state, 0), 0);
}

static void a_loop_pauses_runs_by_the_clock_and_comes_round(void **state)
{
	show_ramp(*state, 100, false, loop);
	assert_int_equal(stage_pass(*state, 0), PAUSE + STEP);
	assert_int_equal(stage_pass(*state, PAUSE + 30 * STEP), STEP);
	assert_int_equal(column_at(*state, 0), 30);

	stage_pass(*state, 69 * STEP);
	assert_int_equal(column_at(*state, 0), 99);
	assert_int_equal(column_at(*state, 16), -1);
	assert_int_equal(column_at(*state, 17), 0);
	assert_int_equal(stage_pass(*state, 17 * STEP), PAUSE + STEP);
	assert_int_equal(column_at(*state, 0), 0);
}

static void a_bounce_pauses_at_both_ends(void **state)
{
	show_ramp(*state, WIDTH + 5, false, (struct oled_scroll){OLED_SCROLL_BOUNCE, 10, 1000});
	assert_int_equal(stage_pass(*state, PAUSE + 5 * STEP), PAUSE + STEP);
	assert_int_equal(column_at(*state, WIDTH - 1), WIDTH + 4);
	stage_pass(*state, PAUSE + 2 * STEP);
	assert_int_equal(column_at(*state, 0), 3);
}

static void right_to_left_text_starts_at_its_right_end_and_moves_right(void **state)
{
	show_ramp(*state, 100, true, loop);
	assert_int_equal(column_at(*state, WIDTH - 1), 99);
	stage_pass(*state, PAUSE + 3 * STEP);
	assert_int_equal(column_at(*state, WIDTH - 1), 96);
}

static void the_same_text_carries_on_and_another_starts_afresh(void **state)
{
	struct stage *stage = *state;

	draft_finish(show_ramp(stage, 100, false, loop));
	stage->scene.activity = false;
	stage_pass(stage, PAUSE + 20 * STEP);
	show_ramp(stage, 100, false, loop);
	assert_int_equal(column_at(stage, 0), 20);
	assert_false(stage->scene.activity);

	show_ramp(stage, 101, false, loop);
	assert_int_equal(column_at(stage, 0), 0);
	assert_true(stage->scene.activity);
}

static void it_costs_nothing_while_covered_or_dark(void **state)
{
	struct stage *stage = *state;
	struct draft *left = stage_draft(stage, BOB, NULL, (struct rect){0, 0, 30, 8});
	struct draft *right = stage_draft(stage, BOB, NULL, (struct rect){30, 0, WIDTH, 8});

	show_ramp(stage, 100, false, loop);
	stage_fill(stage, left, BLACK);
	assert_int_equal(stage_pass(stage, PAUSE), STEP);
	stage_fill(stage, right, BLACK);
	assert_int_equal(stage_pass(stage, 5 * STEP), CLOCK_NEVER);

	draft_finish(left);
	assert_int_equal(column_at(stage, 0), 5);
	assert_int_equal(scene_advance(&stage->scene, stage->now, false, FRAME_TIME), CLOCK_NEVER);
}

/* Plays one second, waking `late` after each time asked for. Returns the wake-ups. */
static int play_a_second(struct stage *stage, uint64_t late)
{
	uint64_t end = stage->now + USEC_PER_SEC, wait = stage_pass(stage, 0);
	int wakes = 0;

	for (; stage->now + wait <= end; wakes++)
		wait = stage_pass(stage, wait + late);
	return wakes;
}

static void fast_text_keeps_its_speed_under_the_frame_ceiling(void **state)
{
	show_ramp(*state, 250, false,
	          (struct oled_scroll){.speed = 200, .pause_ms = OLED_SCROLL_NO_PAUSE});
	assert_int_equal(play_a_second(*state, 0), 60);
	assert_in_range(column_at(*state, 0), 197, 200);
}

static void late_wake_ups_lose_no_frames(void **state)
{
	show_ramp(*state, 250, false,
	          (struct oled_scroll){.speed = 60, .pause_ms = OLED_SCROLL_NO_PAUSE});
	assert_int_equal(play_a_second(*state, 3 * USEC_PER_MSEC), 60);
	assert_int_equal(column_at(*state, 0), 60);
}

static void clearing_its_box_ends_it(void **state)
{
	struct draft *draft = show_ramp(*state, 100, false, loop);

	picture_clear(&draft->picture, (struct rect){0, 0, 10, 8}, 0);
	assert_int_equal(draft->picture.scroller_count, 1);
	stage_fill(*state, draft, 0);
	assert_int_equal(stage_pass(*state, 0), CLOCK_NEVER);
	assert_int_equal(column_at(*state, 0), -1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		STAGED(text_that_fits_stays_still_and_sets_no_timer),
		STAGED(a_loop_pauses_runs_by_the_clock_and_comes_round),
		STAGED(a_bounce_pauses_at_both_ends),
		STAGED(right_to_left_text_starts_at_its_right_end_and_moves_right),
		STAGED(the_same_text_carries_on_and_another_starts_afresh),
		STAGED(it_costs_nothing_while_covered_or_dark),
		STAGED(fast_text_keeps_its_speed_under_the_frame_ceiling),
		STAGED(late_wake_ups_lose_no_frames),
		STAGED(clearing_its_box_ends_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
