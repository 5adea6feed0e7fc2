#include "tests/unit.h"

#include "common/clock.h"
#include "panel/care.h"

#define DAY CLOCK_NEVER
#define MINUTES(n) ((n)*60 * USEC_PER_SEC)

static const struct care_settings idle = {MINUTES(10), MINUTES(60)};

static void assert_advice(struct care_advice advice, enum oled_power power, uint64_t until)
{
	assert_int_equal(advice.power, power);
	assert_int_equal(advice.until, until);
}

static void with_nothing_set_there_is_no_timer(void **state)
{
	assert_advice(
		care_advise(&(struct care_settings){0}, OLED_POWER_ON, 0, 0, DAY, MINUTES(999999)),
		OLED_POWER_ON, CLOCK_NEVER);
}

static void an_idle_panel_dims_then_sleeps_and_activity_wakes_it(void **state)
{
	assert_advice(care_advise(&idle, OLED_POWER_ON, 0, 0, DAY, MINUTES(10) - 1), OLED_POWER_ON,
	              MINUTES(10));
	assert_advice(care_advise(&idle, OLED_POWER_ON, 0, 0, DAY, MINUTES(10)), OLED_POWER_DIM,
	              MINUTES(60));
	assert_advice(care_advise(&idle, OLED_POWER_ON, 0, 0, DAY, MINUTES(60)), OLED_POWER_OFF,
	              CLOCK_NEVER);
	assert_advice(care_advise(&idle, OLED_POWER_ON, 0, MINUTES(70), DAY, MINUTES(70)),
	              OLED_POWER_ON, MINUTES(80));
}

static void activity_does_not_undo_what_a_client_asked_for(void **state)
{
	assert_advice(care_advise(&idle, OLED_POWER_OFF, 0, 0, DAY, 0), OLED_POWER_OFF,
	              CLOCK_NEVER);
	assert_advice(care_advise(&idle, OLED_POWER_DIM, 0, 0, DAY, 0), OLED_POWER_DIM,
	              MINUTES(60));
}

static void the_night_lowers_the_power_whatever_the_activity(void **state)
{
	struct care_settings dim = idle;

	dim.night_dim = true;
	assert_advice(care_advise(&idle, OLED_POWER_ON, 0, 5, 0, 5), OLED_POWER_OFF, CLOCK_NEVER);
	assert_advice(care_advise(&dim, OLED_POWER_ON, 0, 0, 0, 5), OLED_POWER_DIM, MINUTES(60));
	assert_advice(care_advise(&dim, OLED_POWER_OFF, 0, 0, 0, 5), OLED_POWER_OFF, CLOCK_NEVER);
	/* Put off for a while. */
	assert_advice(care_advise(&idle, OLED_POWER_ON, 0, 0, 30, 5), OLED_POWER_ON, 30);
	assert_advice(care_advise(&dim, OLED_POWER_ON, 0, 0, 30, 5), OLED_POWER_ON, 30);
}

static void the_shift_visits_nine_places_a_pixel_apart(void **state)
{
	const struct care_settings settings = {.shift_every = MINUTES(5)};
	struct care_advice last = care_advise(&settings, OLED_POWER_ON, 7, 7, DAY, 7);
	unsigned visited = 0;

	assert_true(last.shift_x == 0 && last.shift_y == 0);
	for (int i = 1; i <= 9; i++) {
		struct care_advice next =
			care_advise(&settings, OLED_POWER_ON, 7, 7, DAY, last.until);

		assert_int_equal(last.until, 7 + i * MINUTES(5));
		assert_int_equal(
			MAX(abs(next.shift_x - last.shift_x), abs(next.shift_y - last.shift_y)), 1);
		visited |= 1u << ((next.shift_y + 1) * 3 + next.shift_x + 1);
		last = next;
	}
	assert_int_equal(visited, 0x1ff);
	assert_advice(care_advise(&settings, OLED_POWER_OFF, 7, 7, DAY, 7), OLED_POWER_OFF,
	              CLOCK_NEVER);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(with_nothing_set_there_is_no_timer),
		cmocka_unit_test(an_idle_panel_dims_then_sleeps_and_activity_wakes_it),
		cmocka_unit_test(activity_does_not_undo_what_a_client_asked_for),
		cmocka_unit_test(the_night_lowers_the_power_whatever_the_activity),
		cmocka_unit_test(the_shift_visits_nine_places_a_pixel_apart),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
