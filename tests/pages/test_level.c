#include "common/clock.h"
#include "pages/widgets/level.h"
#include "tests/unit.h"

static void a_peak_is_held_from_its_end_and_then_falls(void **state)
{
	static const struct {
		int ms;
		double part, mark;
		bool wakes;
	} steps[] = {{1000, 0.9, 0.9},        {9000, 0.2, 0.9, true}, {9999, 0.3, 0.9, true},
	             {10300, 0.3, 0.4, true}, {10600, 0.3, 0.3},      {10700, 0.1, 0.3, true}};
	const struct level_config config = {.peak = USEC_PER_SEC};
	struct level level = {0};

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		struct widget widget = {0};

		level_update(&level, &config, steps[i].part, &widget, steps[i].ms * USEC_PER_MSEC);
		assert_float_equal(level.mark, steps[i].mark, 1e-6);
		assert_int_equal(widget.update_at > steps[i].ms * USEC_PER_MSEC, steps[i].wakes);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_peak_is_held_from_its_end_and_then_falls)};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
