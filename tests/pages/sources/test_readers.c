#include <math.h>
#include <stdio.h>

#include "common/clock.h"
#include "common/macros.h"
#include "fake_root.h"
#include "pages/sources/system/readers.h"
#include "tests/unit.h"

#define assert_number(place, expected) assert_true(fabs(reading.numbers[place] - (expected)) < 1e-9)
#define assert_missing(place) assert_true(isnan(reading.numbers[place]))

static struct reading reading = {.fd = -1};

static void begin(void)
{
	reading_finish(&reading);
	reading_init(&reading, fake_root);
}

static void read_after(const char *name, double seconds)
{
	const struct reader *reader = readers;

	while (strcmp(reader->values[0].name, name) != 0)
		reader++;
	reading.now += (uint64_t)(seconds * USEC_PER_SEC);
	reader->read(&reading);
}

static void cpu_is_the_busy_share_since_the_last_reading(void **state)
{
	begin();
	fake_root_write("/proc/stat", "cpu  5000000000 0 0 900 0 0 0 0 0 0\ncpu0 1 2 3\n");
	read_after("cpu.percent", 1);
	assert_missing(0);
	assert_true(reading.needs_second_reading);

	/* Waiting for a disk is idle, and the guests' 20 are part of the user's 30. */
	fake_root_write("/proc/stat", "cpu  5000000030 5 5 1000 50 4 4 2 20 0\ncpu0 1 2 3\n");
	read_after("cpu.percent", 0.01);
	assert_missing(0);
	read_after("cpu.percent", 1);
	assert_number(0, 25);
	assert_false(reading.needs_second_reading);

	fake_root_write("/proc/stat", "cpu  5000000130 5 5 1000 50 4 4 2 20 0\n");
	read_after("cpu.percent", 3600);
	assert_missing(0);
}

static void memory_in_use_is_what_is_not_available(void **state)
{
	begin();
	fake_root_write("/proc/meminfo", "MemTotal:  8000000 kB\nMemFree:  1000 kB\n"
	                                 "MemAvailable:  6000000 kB\n");
	read_after("memory.percent", 1);
	assert_number(0, 25);
	assert_number(1, 2048000000.0);
	assert_number(2, 8192000000.0);

	fake_root_write("/proc/meminfo", "MemTotal: 1000 kB\nMemFree: 100 kB\n");
	read_after("memory.percent", 1);
	assert_number(0, 90);
}

static void the_processor_is_preferred_among_sensors(void **state)
{
	begin();
	fake_root_write("/sys/class/thermal/thermal_zone0/type", "acpitz\n");
	fake_root_write("/sys/class/thermal/thermal_zone0/temp", "27800\n");
	read_after("cpu.temperature", 1);
	assert_number(0, 27.8);

	begin();
	fake_root_write("/sys/class/hwmon/hwmon0/name", "nvme\n");
	fake_root_write("/sys/class/hwmon/hwmon0/temp1_input", "33000\n");
	fake_root_write("/sys/class/hwmon/hwmon1/name", "k10temp\n");
	fake_root_write("/sys/class/hwmon/hwmon1/temp1_input", "61250\n");
	read_after("cpu.temperature", 1);
	assert_number(0, 61.3);

	begin();
	fake_root_write("/sys/class/thermal/thermal_zone1/type", "cpu-thermal\n");
	fake_root_write("/sys/class/thermal/thermal_zone1/temp", "-5000\n");
	read_after("cpu.temperature", 1);
	assert_number(0, -5);
	fake_root_write("/sys/class/thermal/thermal_zone1/temp", "-274000\n");
	read_after("cpu.temperature", 1);
	assert_missing(0);
}

static void a_chip_gives_the_real_figure_of_its_processor(void **state)
{
	begin();
	fake_root_write("/sys/class/thermal/thermal_zone0/type", "acpitz\n");
	fake_root_write("/sys/class/thermal/thermal_zone0/temp", "27800\n");
	read_after("cpu.temperature", 1);
	assert_number(0, 27.8);
	fake_root_write("/sys/class/hwmon/hwmon1/name", "coretemp\n");
	fake_root_write("/sys/class/hwmon/hwmon1/temp2_input", "52000\n");
	fake_root_write("/sys/class/hwmon/hwmon1/temp10_input", "50000\n");
	read_after("cpu.temperature", 200);
	assert_number(0, 52);

	begin();
	fake_root_write("/sys/class/hwmon/hwmon0/name", "k10temp\n");
	fake_root_write("/sys/class/hwmon/hwmon0/temp1_label", "Tctl\n");
	fake_root_write("/sys/class/hwmon/hwmon0/temp1_input", "68000\n");
	fake_root_write("/sys/class/hwmon/hwmon0/temp2_label", "Tdie\n");
	fake_root_write("/sys/class/hwmon/hwmon0/temp2_input", "41000\n");
	read_after("cpu.temperature", 1);
	assert_number(0, 41);
}

static void a_zone_may_give_whole_degrees(void **state)
{
	begin();
	fake_root_write("/sys/class/thermal/thermal_zone0/temp", "47\n");
	read_after("cpu.temperature", 1);
	assert_number(0, 47);

	/* One that gives thousandths goes on doing so near zero. */
	begin();
	fake_root_write("/sys/class/thermal/thermal_zone0/temp", "1000\n");
	read_after("cpu.temperature", 1);
	fake_root_write("/sys/class/thermal/thermal_zone0/temp", "100\n");
	read_after("cpu.temperature", 1);
	assert_number(0, 0.1);
}

static void a_sensor_that_loads_late_is_found(void **state)
{
	begin();
	read_after("cpu.temperature", 1);
	assert_missing(0);
	fake_root_write("/sys/class/thermal/thermal_zone0/temp", "48000\n");
	read_after("cpu.temperature", 200);
	assert_number(0, 48);
}

static void write_traffic(const char *received, const char *sent)
{
	char text[512];

	snprintf(text, sizeof(text),
	         "Inter-|   Receive |  Transmit\n face |bytes    packets\n"
	         " veth0: 7 7 7 7 7 7 7 7 7 7\n  eth0:%s 1 0 0 0 0 0 0 %s 2\n",
	         received, sent);
	fake_root_write("/proc/net/dev", text);
}

static void traffic_is_a_rate_on_one_interface(void **state)
{
	begin();
	memcpy(reading.interface, "eth0", sizeof("eth0"));
	write_traffic("9000000000", "100");
	read_after("net.in", 1);
	write_traffic("9000005000", "300");
	read_after("net.in", 2);
	assert_number(0, 2500);
	assert_number(1, 100);

	/* Counters start again when an adapter is plugged in again. */
	write_traffic("10", "400");
	read_after("net.in", 1);
	assert_missing(0);
	assert_missing(1);
}

static void wifi_is_missing_unless_connected(void **state)
{
	begin();
	fake_root_write("/proc/net/wireless", "Inter-| sta-|\n wlan0: 0000   49.  -61.  -256  0\n");
	read_after("wifi.signal", 1);
	assert_number(0, 78);
	assert_number(1, -61);
	fake_root_write("/proc/net/wireless", "Inter-| sta-|\n wlan0: 0000   0   0   0  0\n");
	read_after("wifi.signal", 1);
	assert_missing(0);
}

static void wifi_is_that_of_the_route_or_else_of_a_connected_adapter(void **state)
{
	static const struct {
		const char *route;
		int dbm;
	} cases[] = {{"wlan2", -50}, {"eth0", -70}, {"wlan0", -70}};

	fake_root_write("/proc/net/wireless", " wlan0: 0000 0 -256 -256\n wlan1: 0000 40. -70. 0\n"
	                                      " wlan2: 0000 60. -50. 0\n");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin();
		snprintf(reading.interface, sizeof(reading.interface), "%s", cases[i].route);
		read_after("wifi.signal", 1);
		assert_number(1, cases[i].dbm);
	}
}

static void absent_or_garbled_files_give_no_value(void **state)
{
	static const char *const files[] = {"/proc/stat",    "/proc/meminfo", "/proc/uptime",
	                                    "/proc/loadavg", "/proc/net/dev", "/proc/net/wireless"};

	for (int garbled = 0; garbled < 2; garbled++) {
		for (size_t i = 0; garbled && i < ARRAY_SIZE(files); i++)
			fake_root_write(files[i], "what: MemTotal: x\n:\n");
		for (const struct reader *reader = readers; reader->read; reader++) {
			const char *name = reader->values[0].name;

			if (strcmp(name, "disk.percent") == 0 || strcmp(name, "host.ip") == 0)
				continue;
			begin();
			read_after(name, 1);
			assert_missing(0);
			assert_false(reading.needs_second_reading);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		fake_root_test(cpu_is_the_busy_share_since_the_last_reading),
		fake_root_test(memory_in_use_is_what_is_not_available),
		fake_root_test(the_processor_is_preferred_among_sensors),
		fake_root_test(a_chip_gives_the_real_figure_of_its_processor),
		fake_root_test(a_zone_may_give_whole_degrees),
		fake_root_test(wifi_is_that_of_the_route_or_else_of_a_connected_adapter),
		fake_root_test(a_sensor_that_loads_late_is_found),
		fake_root_test(traffic_is_a_rate_on_one_interface),
		fake_root_test(wifi_is_missing_unless_connected),
		fake_root_test(absent_or_garbled_files_give_no_value),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
