#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <systemd/sd-bus.h>
#include <unistd.h>

#include "common/clock.h"
#include "fake_root.h"
#include "pages/expression/format.h"
#include "pages/expression/path.h"
#include "pages/sources/system/scan.h"
#include "tests/unit.h"

#define SDA "/sys/devices/ata/block/sda"

static struct scan scan;

/* Follows the scan before, unless `seconds` is 0. */
static void scan_after(void (*read)(struct scan *), double seconds)
{
	static uint64_t now;
	struct counters before = seconds > 0 ? scan.counters : (struct counters){0};

	if (seconds > 0)
		scan.counters.items = NULL;
	scan_finish(&scan);
	scan = (struct scan){fake_root, .before = before};
	now += (uint64_t)(seconds * USEC_PER_SEC) + 1;
	scan_run(&scan, read, now);
}

static const char *shown(const char *path)
{
	static char buffer[FORMAT_SIZE];
	struct value value = value_at(scan.value, path);

	return format_value(&value, NULL, buffer) ?: "-";
}

/* One field of every item. */
static const char *column(const char *key)
{
	static char text[1024];
	char path[64], *end = text;

	*end = '\0';
	for (size_t i = 0; i < scan.value.size; i++) {
		snprintf(path, sizeof(path), ".%zu%s", i, key);
		end = stpcpy(stpcpy(end, i ? "|" : ""), shown(path));
	}
	return text;
}

static void link_to(const char *target, const char *name)
{
	char from[PATH_MAX], to[PATH_MAX];

	fake_root_write(name, ""); /* for its folders */
	snprintf(from, sizeof(from), "%s%s", fake_root, name);
	snprintf(to, sizeof(to), "%s%s", fake_root, target);
	assert_int_equal(unlink(from) || symlink(to, from), 0);
}

static void disks_are_the_real_file_systems_each_once(void **state)
{
	static const char *const folders[] = {"/boot/firmware/x",
	                                      "/home/x",
	                                      "/srv/x",
	                                      "/mnt/bind/x",
	                                      "/snap/core/1/x",
	                                      "/mnt/My Disk/x",
	                                      "/run/media/pi/stick/x",
	                                      "/tank/films/x",
	                                      "/pool/x",
	                                      "/mnt/nas/x",
	                                      "/mnt/over/x",
	                                      "/var/log/x",
	                                      "/mnt/iso/x",
	                                      "/mnt/again/x",
	                                      "/var/lib/docker/zfs/a/x"};

	for (size_t i = 0; i < ARRAY_SIZE(folders); i++)
		fake_root_write(folders[i], "");
	fake_root_write("/proc/self/mountinfo",
	                "1 0 0:30 /@home /home rw shared:1 - btrfs /dev/sda2 rw\n"
	                "2 0 0:30 /@rootfs / rw - btrfs /dev/sda2 rw\n"
	                "3 2 8:1 / /boot/firmware rw - vfat /dev/sda1 rw\n"
	                "4 2 8:17 /share /mnt/bind rw - ext4 /dev/sdb1 rw\n"
	                "5 2 8:17 / /srv rw - ext4 /dev/sdb1 rw\n"
	                "6 2 8:17 / /mnt/again rw - ext4 /dev/sdb1 rw\n"
	                "7 2 7:0 / /snap/core/1 ro - squashfs /dev/loop0 ro\n"
	                "8 2 7:1 / /mnt/iso ro - iso9660 /dev/loop1 ro\n"
	                "9 2 8:33 / /mnt/My\\040Disk rw - fuseblk /dev/sdc1 rw\n"
	                "10 2 8:49 / /run/media/pi/stick rw - exfat /dev/sdd1 rw\n"
	                "11 2 0:40 / /tank/films rw - zfs tank/films rw\n"
	                "12 2 0:41 / /tank rw - zfs tank rw\n"
	                "13 2 0:42 / /var/lib/docker/zfs/a rw - zfs other/a rw\n"
	                "14 2 0:43 / /pool rw - fuse.mergerfs a:b rw\n"
	                "15 2 0:44 / /mnt/nas rw - autofs systemd-1 rw\n"
	                "16 15 0:45 / /mnt/nas rw - nfs4 nas:/ rw\n"
	                "17 2 8:65 / /mnt/over rw - ext4 /dev/sde1 rw\n"
	                "18 17 0:46 / /mnt/over rw - tmpfs tmpfs rw\n"
	                "19 2 252:1 / /var/log rw - ext4 /dev/zram1 rw\n"
	                "20 2 8:81 / /mnt/gone rw - ext4 /dev/sdf1 rw\n"
	                "garbled\n");
	scan_after(scan_disks, 0);
	assert_string_equal(column(".name"), "root|My Disk|nas|pool|stick|srv|tank");
	assert_string_equal(shown("[\"/mnt/My Disk\"].name"), "My Disk");
	/* Here all lie on one file system, so the pool's two datasets use twice as much. */
	assert_true(fabs(value_at(scan.value, ".6.used").number /
	                         value_at(scan.value, ".0.used").number -
	                 2) < 0.1);

	fake_root_write("/srv/dev-disk-by-uuid-3f2a/x", "");
	fake_root_write("/srv/dev-disk-by-label-Films/x", "");
	fake_root_write("/mnt/srv/x", "");
	fake_root_write("/proc/self/mountinfo",
	                "1 0 8:1 / /srv rw - ext4 /dev/sda1 rw\n"
	                "2 0 8:2 / /mnt/srv rw - ext4 /dev/sda2 rw\n"
	                "3 0 8:3 / /srv/dev-disk-by-uuid-3f2a rw - ext4 /dev/sda3 rw\n"
	                "4 0 8:4 / /srv/dev-disk-by-label-Films rw - ext4 /dev/sda4 rw\n");
	scan_after(scan_disks, 5);
	assert_string_equal(column(".name"), "/mnt/srv|/srv|Films|sda3");

	fake_root_write("/proc/self/mountinfo", "2 0 0:30 / / rw - overlay overlay rw\n");
	scan_after(scan_disks, 5);
	assert_true(scan.value.type == VALUE_LIST && scan.value.size == 0);
}

static void a_disk_that_may_sleep_is_not_asked_for_its_temperature(void **state)
{
	void (*const scans[])(struct scan *) = {scan_disks, scan_sensors};

	fake_root_write("/proc/self/mountinfo", "2 0 9:0 / / rw - ext4 /dev/md0 rw\n");
	fake_root_write(SDA "/sda1/partition", "1\n");
	fake_root_write(SDA "/device/hwmon/hwmon3/name", "drivetemp\n");
	link_to(SDA "/sda1", "/sys/dev/block/9:0/slaves/sda1");
	link_to(SDA "/device/hwmon/hwmon3", "/sys/class/hwmon/hwmon3");
	link_to(SDA, SDA "/device/hwmon/hwmon3/device/block/sda");
	for (size_t i = 0; i < ARRAY_SIZE(scans); i++) {
		static const struct {
			const char *rotational, *stat, *sensor;
			int seconds, degrees;
		} steps[] = {
			{"1", "1", "30000", 0, 0},   {"1", "1", "31000", 5, 0},
			{"1", "2", "32000", 5, 32},  {"1", "2", "33000", 5, 32},
			{"1", "3", "34000", 60, 32}, {"1", "3", "35000", 600, 0},
			{"0", "3", "36000", 5, 36},
		};

		for (size_t s = 0; s < ARRAY_SIZE(steps); s++) {
			fake_root_write(SDA "/queue/rotational", steps[s].rotational);
			fake_root_write(SDA "/stat", steps[s].stat);
			fake_root_write(SDA "/device/hwmon/hwmon3/temp1_input", steps[s].sensor);
			scan_after(scans[i], steps[s].seconds);
			assert_int_equal(
				value_at(scan.value, i ? "[\"sda\"].value" : ".0.temperature")
					.number,
				steps[s].degrees);
		}
	}
}

static void sensors_have_their_labels_and_units(void **state)
{
	static const char *const files[][2] = {
		{"/sys/class/hwmon/hwmon10/name", "w1_slave_temp\n"},
		{"/sys/class/hwmon/hwmon10/temp1_input", "21437\n"},
		{"/sys/class/hwmon/hwmon2/name", "nct\n"},
		{"/sys/class/hwmon/hwmon2/temp10_input", "-5500\n"},
		{"/sys/class/hwmon/hwmon2/temp2_input", "41000\n"},
		{"/sys/class/hwmon/hwmon2/temp2_label", "Core 0\n"},
		{"/sys/class/hwmon/hwmon2/fan1_input", "0\n"},
		{"/sys/class/hwmon/hwmon2/fan2_input", "1200\n"},
		{"/sys/class/hwmon/hwmon2/in0_input", "5104\n"},
		{"/sys/class/hwmon/hwmon2/power1_input", "2500000\n"},
		{"/sys/bus/w1/devices/28-01/w1_slave", "57 01 : crc=2d YES\n57 01 t=21437\n"},
		{"/sys/bus/w1/devices/28-02/w1_slave", "ff ff : crc=c9 NO\nff ff t=-62\n"},
		{"/sys/bus/w1/devices/28-03/w1_slave", "50 05 : crc=1c YES\n50 05 t=85000\n"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		fake_root_write(files[i][0], files[i][1]);
	scan_after(scan_sensors, 0);
	assert_string_equal(
		column(".name"),
		"Core 0|nct temp10|nct fan1|nct fan2|nct in0|nct power1|28-01|28-02|28-03");
	assert_string_equal(column(".value"), "41|-5.5|0|1200|5.104|2.5|21.437|-|-");
	assert_string_equal(column(".unit"), "°C|°C|rpm|rpm|V|W|°C|°C|°C");
	scan_after(scan_fan, 0);
	assert_string_equal(shown(""), "1200");
}

static void single_values_are_missing_until_the_machine_has_them(void **state)
{
	static const struct {
		void (*read)(struct scan *);
		const char *text;
	} cases[] = {{scan_frequency, "1.8 GHz"},
	             {scan_battery_percent, "40%"},
	             {scan_battery_charging, "true"},
	             {scan_fan, "-"},
	             {scan_wifi_name, "-"}};
	static const char *const files[][2] = {
		{"mouse/type", "Battery"},        {"mouse/scope", "Device"},
		{"mouse/capacity", "5"},          {"AC/type", "Mains"},
		{"BAT0/type", "Battery"},         {"BAT0/capacity", "100"},
		{"BAT0/energy_full", "20000000"}, {"BAT0/status", "Full"},
		{"BAT1/type", "Battery"},         {"BAT1/capacity", "20"},
		{"BAT1/energy_full", "60000000"}, {"BAT1/status", "Charging"},
	};
	char path[128];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		scan_after(cases[i].read, 0);
		assert_string_equal(shown(""), "-");
	}
	fake_root_write("/sys/devices/system/cpu/cpufreq/policy0/scaling_cur_freq", "600000\n");
	fake_root_write("/sys/devices/system/cpu/cpufreq/policy4/scaling_cur_freq", "1800000\n");
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		snprintf(path, sizeof(path), "/sys/class/power_supply/%s", files[i][0]);
		fake_root_write(path, files[i][1]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		scan_after(cases[i].read, 0);
		assert_string_equal(shown(""), cases[i].text);
	}
}

static void write_process(int pid, const char *name, double seconds, int start, int pages)
{
	char path[32], text[256];

	snprintf(path, sizeof(path), "/proc/%d/stat", pid);
	snprintf(text, sizeof(text),
	         "%d (%s) S 1 1 1 0 -1 0 0 0 0 0 %.0f 0 999 999 20 0 1 0 %d 0 %d 0\n", pid, name,
	         seconds * (double)sysconf(_SC_CLK_TCK), start, pages);
	fake_root_write(path, text);
}

static void processes_are_in_the_order_of_their_present_work(void **state)
{
	write_process(1, "old hand", 900, 1, 1);
	write_process(2, "a) S (b", 1, 1, 1);
	write_process(3, "ended", 50, 1, 1);
	write_process(4, "large", 0, 1, 9);
	scan_after(scan_processes, 0);
	write_process(2, "a) S (b", 4, 1, 1);
	write_process(3, "new", 0.5, 2, 1);
	scan_after(scan_processes, 2);
	assert_string_equal(column(".name"), "a) S (b|new|large|old hand");
	assert_string_equal(column(".cpu"), "150%|25%|0%|0%");
}

static int answer_as_systemd(sd_bus_message *call, void *data, sd_bus_error *error)
{
	if (sd_bus_message_is_method_call(call, NULL, "Hello"))
		return sd_bus_reply_method_return(call, "s", ":1.1");
	if (!sd_bus_message_is_method_call(call, "org.freedesktop.systemd1.Manager",
	                                   "ListUnitsFiltered"))
		return 0;
	return sd_bus_reply_method_return(call, "a(ssssssouso)", 2, "smbd.service", "", "", "", "",
	                                  "", "/", 0, "", "/", "backup.timer", "", "", "", "", "",
	                                  "/", 0, "", "/");
}

static void *serve(void *listener)
{
	int fd = accept(*(int *)listener, NULL, NULL), r;
	sd_bus *bus = NULL;

	if (sd_bus_new(&bus) >= 0 && sd_bus_set_fd(bus, fd, fd) >= 0 &&
	    sd_bus_set_server(bus, true, (sd_id128_t){{1}}) >= 0 &&
	    sd_bus_add_filter(bus, NULL, answer_as_systemd, NULL) >= 0 && sd_bus_start(bus) >= 0)
		while ((r = sd_bus_process(bus, NULL)) > 0 ||
		       (r == 0 && sd_bus_wait(bus, UINT64_MAX) >= 0))
			continue;
	sd_bus_close_unref(bus);
	return NULL;
}

static void failed_units_come_from_the_system_bus(void **state)
{
	struct sockaddr_un address = {AF_UNIX};
	int listener = socket(AF_UNIX, SOCK_STREAM, 0);
	char variable[256];
	pthread_t server;

	snprintf(address.sun_path, sizeof(address.sun_path), "%s/bus", fake_root);
	snprintf(variable, sizeof(variable), "unix:path=%s", address.sun_path);
	setenv("DBUS_SYSTEM_BUS_ADDRESS", variable, true);
	scan_after(scan_units, 0);
	assert_int_equal(scan.value.type, VALUE_MISSING);

	assert_int_equal(bind(listener, (void *)&address, sizeof(address)) || listen(listener, 1),
	                 0);
	assert_int_equal(pthread_create(&server, NULL, serve, &listener), 0);
	scan_after(scan_units, 0);
	pthread_join(server, NULL);
	close(listener);
	assert_string_equal(column(""), "backup.timer|smbd.service");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		fake_root_test(disks_are_the_real_file_systems_each_once),
		fake_root_test(a_disk_that_may_sleep_is_not_asked_for_its_temperature),
		fake_root_test(sensors_have_their_labels_and_units),
		fake_root_test(single_values_are_missing_until_the_machine_has_them),
		fake_root_test(processes_are_in_the_order_of_their_present_work),
		fake_root_test(failed_units_come_from_the_system_bus),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
