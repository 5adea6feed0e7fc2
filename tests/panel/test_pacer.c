#include "panel/pacer.h"
#include "tests/panel/rig.h"

#define START (100 * USEC_PER_SEC)

static void a_client_at_the_ceiling_is_never_held_up_by_jitter(void **state)
{
	struct pacer pacer = pacer_for(60);

	rig_seed(1);
	for (uint64_t frame = 0; frame < 100000; frame++) {
		uint64_t now = START + frame * USEC_PER_SEC / 60 + rig_random(8000);

		assert_true(pacer_next(&pacer) <= now);
		pacer_book(&pacer, now);
	}
}

static void a_frame_a_whole_period_late_loses_none_after_it(void **state)
{
	struct pacer pacer = pacer_for(50);

	pacer_book(&pacer, START + 19999);
	for (uint64_t due = START + 20000; due < START + USEC_PER_SEC; due += 20000) {
		uint64_t sent = MAX(due, pacer_next(&pacer));

		assert_true(sent < due + 20000);
		pacer_book(&pacer, sent);
	}
}

static void a_flood_gets_the_ceiling_even_if_each_wake_up_is_late(void **state)
{
	struct pacer pacer = pacer_for(30);
	int frames = 0;

	for (uint64_t now = START; now < START + 10 * USEC_PER_SEC;
	     now = pacer_next(&pacer) + 900) {
		pacer_book(&pacer, now);
		frames++;
	}
	assert_in_range(frames, 300, 301);
}

static void zero_is_no_ceiling(void **state)
{
	struct pacer pacer = pacer_for(0);

	pacer_book(&pacer, START);
	assert_true(pacer_next(&pacer) <= START);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_client_at_the_ceiling_is_never_held_up_by_jitter),
		cmocka_unit_test(a_frame_a_whole_period_late_loses_none_after_it),
		cmocka_unit_test(a_flood_gets_the_ceiling_even_if_each_wake_up_is_late),
		cmocka_unit_test(zero_is_no_ceiling),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
