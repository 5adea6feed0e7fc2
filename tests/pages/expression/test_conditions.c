#include <stdlib.h>
#include <time.h>

#include "pages/expression/condition.h"
#include "tests/unit.h"
#include "values.h"

/* -1 if it is refused. */
static int holds(const char *text)
{
	struct condition condition = {0};
	struct error error;
	int r = condition_parse(&condition, text, 1, &error) < 0
	                ? -1
	                : condition_holds(&condition, &lookup);

	condition_finish(&condition);
	return r;
}

#define assert_all(result, ...) assert_each(result, (const char *[]){__VA_ARGS__, NULL})

static void assert_each(int result, const char *const *texts)
{
	for (; *texts; texts++)
		if (holds(*texts) != result)
			fail_msg("%s", *texts);
}

static void conditions_hold_fail_or_are_refused(void **state)
{
	assert_all(1, "{cpu} > 9 and {cpu} < 100", "{cold} = -0.04", "{state} = \"rock and roll\"",
	           "{gone} != play", "{gone} = \"\"", "{gone} and {cpu} or {state}",
	           "{cpu} or {gone} and {gone}", "yes", "{cpu} = 42%", "{state} > punk");
	assert_all(0, "{gone}", "{gone} < 5", "{state} > 5", "{cpu} and no", "off");
	assert_all(-1, "cpu > 5", "{cpu} >", "{cpu} => 5", "{cpu} and", "{cpu:%.1f} = 1",
	           "{state} is play", "{cpu > 5", "not");
}

static void not_turns_one_comparison_round(void **state)
{
	set_text('x', "not found", DECIMAL_UNKNOWN);
	assert_all(1, "not {state} = stop", "NOT {gone}", "not {gone} > 5", "{cpu} and not {gone}",
	           "not {cpu} or {cpu}", "not found = {x}", "{x} = not found");
	assert_all(0, "not {cpu}", "not {cpu} > 5", "not {gone} and {gone}");
}

static void a_unit_counts(void **state)
{
	assert_all(1, "{used} < 900G", "{used} > 600 MB", "{used} = 620MiB", "{used} < {size}",
	           "{used} > 1000", "{up} < 3d", "{up} > 5m", "{up} = 7 minutes", "{up} < 1h 30min",
	           "{song} > 1:02:00", "{up} = 7:00", "{in} > 1M/s", "{in} > 10Mbit/s",
	           "{in} < 20 Mbps", "{temp} < 120°F", "{temp} > 47°C", "{cpu} > 40%");
	set_text('x', "900M", DECIMAL_UNKNOWN);
	set_text('y', "1,2G", DECIMAL_UNKNOWN);
	assert_all(1, "{x} < {y}", "{x} < 1G", "{x} > {used}", "{x} = 900");
	set_text('x', "400", DECIMAL_UNKNOWN);
	set_text('y', "0.1kW", DECIMAL_UNKNOWN);
	assert_all(1, "{x} < 1K", "{x} < 7min", "{x} > 300ms", "{x} < 500W", "{x} < 500m",
	           "{x:duration} < 1:00:00", "{x:duration} > 6:00", "{y} = 100 W");
}

static void times_of_day_are_in_order(void **state)
{
	setenv("TZ", "UTC0", 1);
	tzset();
	assert_all(1, "{time} > 7:00", "{time} < 10:00", "{time} = 9:52", "{time} >= 09:52",
	           "{time} < 1pm", "{time} > 12:30 am", "{time:%T} < 9:53", "{time:%H} = 9",
	           "{time:%F} < 1970-01-02");
	assert_all(0, "{time} > 7", "{time} < 7");
}

static void equal_numbers_may_be_different_texts(void **state)
{
	set_json(
		'x',
		"{\"n\": 1.1, \"v\": \"1.10\", \"on\": \"1.0\", \"a\": 8944500102198304826, \"b\": 8944500102198304827}",
		NULL);
	set_text('y', "5 new", DECIMAL_UNKNOWN);
	assert_all(1, "{x.n} = 1.10", "{x.n} != \"1.10\"", "{x.n} != {x.v}", "{x.v} != 1.1",
	           "{x.v} = 1.10", "{x.v} > 1", "{x.on} = 1", "{x.a} != {x.b}", "{x.a} < {x.b}",
	           "{x.a} = 8944500102198304826", "{y} = 5", "{y} != 5 old");
}

static void false_and_empty_do_not_hold(void **state)
{
	set_json('x', "[false, [], {}, null, \"\", true, 0, [0], \"false\", {\"a=b}\": 1}]", NULL);
	assert_all(0, "{x.0}", "{x.1}", "{x.2}", "{x.3}", "{x.4}");
	assert_all(1, "{x.5}", "{x.6}", "{x.7}", "{x.8}", "{x.0} = false", "{x.1} = []",
	           "{x[9][\"a=b}\"]} = 1");
}

static void an_unclear_number_is_in_no_order(void **state)
{
	set_text('x', "10,000 Maniacs", DECIMAL_UNKNOWN);
	assert_all(1, "{x} != Abba", "{x}");
	assert_string_equal(last_warning, "");
	assert_all(0, "{x} > 50", "{x} < 50");
	assert_contains(last_warning, "{x}: its comma");
	set_text('x', "76,688", DECIMAL_POINT);
	assert_all(1, "{x} > 50000");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(conditions_hold_fail_or_are_refused),
		cmocka_unit_test(not_turns_one_comparison_round),
		cmocka_unit_test(a_unit_counts),
		cmocka_unit_test(times_of_day_are_in_order),
		cmocka_unit_test(equal_numbers_may_be_different_texts),
		cmocka_unit_test(false_and_empty_do_not_hold),
		cmocka_unit_test(an_unclear_number_is_in_no_order),
	};

	return cmocka_run_group_tests(tests, NULL, clear_values);
}
