#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/clock.h"
#include "pages/draw/history.h"
#include "tests/unit.h"

#define SECONDS(n) ((uint64_t)((n)*USEC_PER_SEC))

static struct history history;

/* Returns the start of a step. */
static uint64_t begin(bool keeps_max)
{
	history_init(&history, SECONDS(600), 0, keeps_max, clock_now());
	assert_int_equal(history.step, SECONDS(2));
	return history_add(&history, NAN, clock_now());
}

static float steps_ago(int count)
{
	return history.steps[history.length - 1 - count];
}

static void a_step_is_the_mean_over_time_or_the_highest_reading(void **state)
{
	for (int keeps_max = 0; keeps_max < 2; keeps_max++) {
		uint64_t start = begin(keeps_max);

		history_add(&history, 10, start);
		history_add(&history, 90, start + SECONDS(1));
		history_add(&history, 10, start + SECONDS(1.5));
		history_add(&history, 10, start + SECONDS(2.2));
		history_add(&history, 10, start + SECONDS(4.2));
		history_add(&history, 10, start + SECONDS(6.2)); /* and then it is hidden */
		history_add(&history, NAN, start + SECONDS(10.1));
		assert_true(steps_ago(5) == (keeps_max ? 90 : 30));
		assert_true(steps_ago(4) == 10 && steps_ago(3) == 10 && steps_ago(2) == 10);
		assert_true(isnan(steps_ago(6)) && isnan(steps_ago(1)) && isnan(steps_ago(0)));
	}
}

static void every_span_fits(void **state)
{
	for (uint64_t span = SECONDS(1); span <= 365 * USEC_PER_DAY; span += span / 7) {
		history_init(&history, span, 0, false, clock_now());
		assert_in_range(history.length, 10, HISTORY_LENGTH);
		assert_in_range(history.length * history.step, span - history.step,
		                span + history.step);
	}
}

static void a_saved_history_returns_with_a_gap_for_the_time_between(void **state)
{
	char folder[] = "/tmp/oledd-history-XXXXXX", path[64];
	uint64_t start = begin(false);

	setenv("STATE_DIRECTORY", mkdtemp(folder), true);
	history_add(&history, 7, start + 1);
	snprintf(path, sizeof(path), "%s/history-%016d", folder, 1);
	history_start_saving(&history, 1);
	for (int i = 0; i < 6000 && access(path, F_OK) < 0; i++)
		usleep(10000);
	history_init(&history, SECONDS(600), 0, false, start + SECONDS(21));
	history_load(&history, 2);
	assert_true(isnan(steps_ago(10)));
	history_load(&history, 1);
	assert_true(steps_ago(10) == 7 && isnan(steps_ago(9)));

	assert_int_equal(truncate(path, 100), 0);
	begin(false);
	history_load(&history, 1);
	assert_true(isnan(steps_ago(0)));
	assert_int_equal(unlink(path) || rmdir(folder), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_step_is_the_mean_over_time_or_the_highest_reading),
		cmocka_unit_test(every_span_fits),
		cmocka_unit_test(a_saved_history_returns_with_a_gap_for_the_time_between),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
