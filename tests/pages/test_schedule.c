#include "common/clock.h"
#include "pages/schedule.h"
#include "tests/unit.h"

enum {
	FIRST,
	SECOND,
	URGENT,
	POPUP,
	START
};

static const struct page_set set = {
	.pages = {{.duration = 10},
                  {.duration = 5},
                  {.duration = 10, .priority = 1},
                  {.duration = 3, .popup.line = 1},
                  {.duration = 4, .on = MACHINE_START}},
	.count = 5,
};
static struct schedule schedule;
static uint64_t next;

static int at(uint64_t now)
{
	next = CLOCK_NEVER;
	return schedule_choose(&schedule, now, &next);
}

static int set_up(void **state)
{
	schedule = (struct schedule){0};
	schedule_load(&schedule, &set, 0);
	for (int i = 0; i < schedule.count; i++)
		schedule.entries[i].due = i != URGENT;
	return 0;
}

static void only_the_highest_take_turns(void **state)
{
	assert_int_equal(at(0), FIRST);
	assert_int_equal(at(9), FIRST);
	assert_int_equal(at(10), SECOND);
	assert_int_equal(next, 15);
	assert_int_equal(at(15), FIRST);
	schedule.entries[URGENT].due = true;
	assert_int_equal(at(16), URGENT);
	assert_true(next == CLOCK_NEVER);
	schedule_trigger(&schedule, POPUP, MACHINE_NO_EVENT, 17);
	assert_int_equal(at(17), URGENT);
	schedule_show(&schedule, SECOND, 18);
	assert_int_equal(at(22), SECOND);
	assert_int_equal(at(23), URGENT);
}

static void an_interrupted_page_comes_back(void **state)
{
	schedule_trigger(&schedule, START, MACHINE_START, 0);
	assert_int_equal(at(0), START);
	assert_int_equal(at(4), FIRST);
	schedule_trigger(&schedule, POPUP, MACHINE_NO_EVENT, 9);
	assert_int_equal(at(9), POPUP);
	assert_int_equal(at(12), FIRST);
	assert_int_equal(next, 17);
	schedule_trigger(&schedule, POPUP, MACHINE_NO_EVENT, 16);
	assert_int_equal(at(16), POPUP);
	assert_int_equal(at(19), SECOND);
	schedule_turn(&schedule, -1, 20);
	assert_int_equal(at(20), FIRST);
}

static void frequent_popups_do_not_stop_the_turns(void **state)
{
	int shown[ARRAY_SIZE(set.pages)] = {0};

	for (uint64_t now = 0; now < 600; now++) {
		if (now % 6 == 5)
			schedule_trigger(&schedule, POPUP, MACHINE_NO_EVENT, now);
		shown[at(now)]++;
	}
	assert_in_range(shown[FIRST], 180, 220);
	assert_in_range(shown[SECOND], 80, 120);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(only_the_highest_take_turns, set_up),
		cmocka_unit_test_setup(an_interrupted_page_comes_back, set_up),
		cmocka_unit_test_setup(frequent_popups_do_not_stop_the_turns, set_up),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
