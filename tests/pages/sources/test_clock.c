#include <stdlib.h>

#include "pages/expression/text.h"
#include "pages/sources/sources.h"
#include "tests/unit.h"

#define MIDNIGHT 1711843200 /* UTC, on 31 March 2024 */

static void use_zone(const char *zone)
{
	setenv("TZ", zone, 1);
	tzset();
}

static void ignore_change(void *data)
{
}

static time_t time_next_change(const char *format, time_t now)
{
	struct source_context context = {.wanted = &(struct wanted_name){NULL, "time", format},
	                                 .changed = ignore_change};
	struct source *clock;
	time_t next;

	assert_int_equal(source_create(&clock_source, NULL, &context, &clock), 0);
	next = clock_source.tick(clock, now);
	source_destroy(clock);
	return next;
}

static void a_clock_wakes_as_often_as_its_format_changes(void **state)
{
	use_zone("UTC0");
	assert_int_equal(time_next_change("%T", MIDNIGHT + 7), MIDNIGHT + 8);
	assert_int_equal(time_next_change("%H:%M", MIDNIGHT + 7), MIDNIGHT + 60);
	assert_int_equal(time_next_change("%H:%M", MIDNIGHT + 59), MIDNIGHT + 60);
	assert_int_equal(time_next_change("%R %%S", MIDNIGHT), MIDNIGHT + 60);
	assert_int_equal(time_next_change("%H", MIDNIGHT + 7), MIDNIGHT + 3600);
	assert_int_equal(time_next_change("%A", MIDNIGHT - 1000), MIDNIGHT);
	assert_int_equal(time_next_change("%A", MIDNIGHT), MIDNIGHT + 3600);
}

static void hours_change_by_local_time(void **state)
{
	char text[TEXT_TIME_SIZE];

	use_zone("NPT-5:45");
	assert_int_equal(time_next_change("%H", MIDNIGHT), MIDNIGHT + 900);
	use_zone("CET-1CEST,M3.5.0,M10.5.0/3");
	text_from_time(text, "%H:%M", time_next_change("%Z", MIDNIGHT + 1800));
	assert_string_equal(text, "03:00");
	text_from_time(text, "%900Y", MIDNIGHT);
	assert_string_equal(text, "");
}

static void count_change(void *data)
{
	++*(int *)data;
}

static void no_tick_comes_before_its_second(void **state)
{
	struct sources *sources;
	sd_event *event;
	int changes = 0;
	double before = (double)source_now();

	assert_true(sd_event_new(&event) >= 0);
	assert_int_equal(sources_create(event, count_change, &changes, &sources), 0);
	sources_want(sources, "time", "%T");
	sources_want_apply(sources);
	/* The first change is that it is wanted. */
	while (changes < 3)
		assert_true(sd_event_run(event, UINT64_MAX) >= 0);
	assert_true(sources_get(sources, "time").number >= before + 2);
	sources_destroy(sources);
	sd_event_unref(event);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_clock_wakes_as_often_as_its_format_changes),
		cmocka_unit_test(hours_change_by_local_time),
		cmocka_unit_test(no_tick_comes_before_its_second),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
