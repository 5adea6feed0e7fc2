#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "fake_root.h"
#include "pages/sources/source.h"
#include "tests/unit.h"

static struct source_context context;
static struct source *source;
static bool changed;

static void on_change(void *data)
{
	changed = true;
}

static void begin(const struct wanted_name *wanted)
{
	context = (struct source_context){NULL, fake_root, wanted, on_change};
	assert_true(sd_event_new(&context.event) >= 0);
	assert_int_equal(source_create(&system_source, NULL, &context, &source), 0);
	system_source.want(source);
}

static void end(void)
{
	source_destroy(source);
	sd_event_unref(context.event);
}

static struct value get(const char *name)
{
	return system_source.get(source, name);
}

static bool changes_at(time_t now)
{
	changed = false;
	system_source.tick(source, now);
	return changed;
}

static void only_wanted_values_are_read_and_only_when_due(void **state)
{
	fake_root_write("/proc/loadavg", "1.50 0.2 0.1 1/99 7\n");
	fake_root_write("/proc/uptime", "77.9 100\n");
	begin(&(struct wanted_name){NULL, "host.load"});
	assert_true(source->answered);
	assert_true(get("host.load").number == 1.5);
	assert_false(changes_at(1001));
	assert_int_equal(get("host.uptime").type, VALUE_MISSING);

	fake_root_write("/proc/loadavg", "2.50 0.2 0.1 1/99 7\n");
	assert_int_equal(system_source.tick(source, 1001), 1005);
	assert_false(changes_at(1004));
	assert_true(changes_at(1005));
	assert_true(get("host.load").number == 2.5);
	end();
}

static void a_rate_answers_after_its_second_reading(void **state)
{
	fake_root_write("/proc/stat", "cpu  10 0 0 10\n");
	begin(&(struct wanted_name){NULL, "cpu.percent"});
	assert_false(source->answered);
	fake_root_write("/proc/stat", "cpu  40 0 0 20\n");
	while (!source->answered)
		assert_true(sd_event_run(context.event, UINT64_MAX) >= 0);
	assert_true(get("cpu.percent").number == 75);
	end();
}

static void a_reading_that_hangs_goes_missing_and_delays_no_other(void **state)
{
	char path[PATH_MAX];
	time_t now = 1000;

	fake_root_write("/proc/net/wireless", " wlan0: 0000 49. -61. -256\n");
	fake_root_write("/proc/uptime", "5 5\n");
	begin(&(struct wanted_name){&(struct wanted_name){NULL, "wifi.signal"}, "host.uptime"});
	while (!source->answered)
		assert_true(sd_event_run(context.event, UINT64_MAX) >= 0);
	assert_int_equal(get("wifi.signal").type, VALUE_NUMBER);

	snprintf(path, sizeof(path), "%s/proc/net/wireless", fake_root);
	assert_int_equal(unlink(path), 0);
	assert_int_equal(mkfifo(path, 0600), 0);
	fake_root_write("/proc/uptime", "6 6\n");
	while (get("wifi.signal").type != VALUE_MISSING) {
		changes_at(now += 5);
		assert_true(get("host.uptime").number == 6);
		assert_true(sd_event_run(context.event, 100000) >= 0);
	}
	end();
	close(open(path, O_WRONLY | O_CLOEXEC));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		fake_root_test(only_wanted_values_are_read_and_only_when_due),
		fake_root_test(a_rate_answers_after_its_second_reading),
		fake_root_test(a_reading_that_hangs_goes_missing_and_delays_no_other),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
