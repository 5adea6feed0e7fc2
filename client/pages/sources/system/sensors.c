/* What is read from /sys: sensors, disks' temperatures, the fan, the clock and the battery. */

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/hash.h"
#include "pages/sources/system/scan.h"

#define AWAKE_SECONDS 6 /* for which a disk is taken to spin after it has read or written */
#define KEEP_USEC (600 * USEC_PER_SEC)
#define MAX_STACKED_DEVICES 4
#define W1_POWER_ON 85000 /* what a DS18B20 gives when it has not measured */

#define TEXT(folder, file) file_text(folder, file, (char[SCAN_TEXT_SIZE]){0}, SCAN_TEXT_SIZE)

static double highest_in(const char *folder, const char *pattern)
{
	glob_t found = find_files(folder, pattern);
	double highest = NAN;

	for (size_t i = 0; i < found.gl_pathc; i++)
		highest = fmax(highest, file_number("", found.gl_pathv[i]));
	globfree(&found);
	return highest;
}

/* Asking can wake a disk that sleeps, or keep one from going to sleep. So one that spins is asked
 * only just after other work, and its reading then stands for a while. */
static double read_disk(struct scan *scan, const char *disk)
{
	struct counter counter = {hash_text(0, disk), {hash_text(0, TEXT(disk, "stat"))}, NAN};
	const struct counter *before = scan_before(scan, counter.id);
	uint64_t now = scan->counters.taken_at;
	bool worked = before && before->counts[0] != counter.counts[0] &&
	              scan_seconds(scan) <= AWAKE_SECONDS;

	if ((worked || file_number(disk, "queue/rotational") == 0) &&
	    strcmp(TEXT(disk, "device/power/runtime_status"), "suspended") != 0) {
		counter.reading = highest_in(disk, "device/{hwmon/,}hwmon*/temp1_input") / 1000;
		counter.read_at = now;
	} else if (before && now - before->read_at < KEEP_USEC) {
		counter.reading = before->reading;
		counter.read_at = before->read_at;
	}
	scan_keep(scan, counter);
	return counter.reading;
}

/* Through partitions, RAID, LVM and encryption. */
static double read_disks_under(struct scan *scan, const char *folder, int depth)
{
	glob_t parts = find_files(folder, "slaves/*");
	char disk[PATH_MAX];
	double highest = NAN;

	for (size_t i = 0; depth > 0 && i < parts.gl_pathc; i++)
		highest = fmax(highest, read_disks_under(scan, parts.gl_pathv[i], depth - 1));
	if (parts.gl_pathc == 0 && realpath(folder, disk)) {
		bool is_partition = *TEXT(disk, "partition");

		if (is_partition)
			*strrchr(disk, '/') = '\0';
		highest = is_partition && depth > 0 ? read_disks_under(scan, disk, depth - 1)
		                                    : read_disk(scan, disk);
	}
	globfree(&parts);
	return highest;
}

double scan_disk_temperature(struct scan *scan, const char *folder)
{
	return read_disks_under(scan, folder, 2 * MAX_STACKED_DEVICES);
}

static void add_sensor(struct scan *scan, const char *name, double value, const char *unit,
                       const char *chip)
{
	scan_add_object(scan, (struct value[]){scan_text(scan, "name", name),
	                                       scan_number("value", value, UNIT_NONE),
	                                       scan_text(scan, "unit", unit),
	                                       scan_text(scan, "chip", chip),
	                                       {0}});
}

static void add_channels(struct scan *scan, const char *folder, const char *chip)
{
	static const struct {
		const char *files, *unit;
		double divisor;
	} kinds[] = {
		{"temp[0-9]*_input", "°C", 1000}, {"fan[0-9]*_input", "rpm", 1},
		{"in[0-9]*_input", "V", 1000},    {"curr[0-9]*_input", "A", 1000},
		{"power[0-9]*_input", "W", 1e6},  {"humidity[0-9]*_input", "%", 1000},
	};

	for (size_t k = 0; k < ARRAY_SIZE(kinds); k++) {
		glob_t found = find_files(folder, kinds[k].files);

		for (size_t i = 0; i < found.gl_pathc; i++) {
			const char *input = basename(found.gl_pathv[i]);
			int length = (int)strcspn(input, "_");
			char file[SCAN_TEXT_SIZE], name[SCAN_TEXT_SIZE];
			double value = file_number(folder, input) / kinds[k].divisor;

			/* A probe that is open or shorted still gives a figure, such as -128. */
			snprintf(file, sizeof(file), "%.*s_fault", length, input);
			if (file_number(folder, file) > 0)
				value = NAN;
			snprintf(file, sizeof(file), "%.*s_label", length, input);
			if (!*file_text(folder, file, name, sizeof(name)))
				snprintf(name, sizeof(name), "%s %.*s", chip, length, input);
			add_sensor(scan, name, value, kinds[k].unit, chip);
		}
		globfree(&found);
	}
}

static void add_chip(struct scan *scan, const char *folder)
{
	const char *chip = TEXT(folder, "name");
	glob_t disks = find_files(folder, "device/block/*");

	/* A 1-Wire thermometer is listed by its number instead. */
	if (strcmp(chip, "drivetemp") != 0 && strcmp(chip, "w1_slave_temp") != 0)
		add_channels(scan, folder, chip);
	else if (disks.gl_pathc > 0)
		add_sensor(scan, basename(disks.gl_pathv[0]),
		           scan_disk_temperature(scan, disks.gl_pathv[0]), "°C", chip);
	globfree(&disks);
}

void scan_sensors(struct scan *scan)
{
	glob_t found = find_files(scan->root, "sys/class/hwmon/hwmon*");

	for (size_t i = 0; i < found.gl_pathc; i++)
		add_chip(scan, found.gl_pathv[i]);
	globfree(&found);
	found = find_files(scan->root, "sys/bus/w1/devices/{10,22,28,3b,42}-*");
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *text = TEXT(found.gl_pathv[i], "w1_slave"),
			   *figure = strstr(text, " t=");
		long raw =
			figure && strstr(text, "YES") ? strtol(figure + 3, NULL, 10) : W1_POWER_ON;

		add_sensor(scan, basename(found.gl_pathv[i]),
		           raw == W1_POWER_ON ? NAN : (double)raw / 1000, "°C", "w1");
	}
	globfree(&found);
	scan_end_list(scan, NULL);
}

void scan_fan(struct scan *scan)
{
	scan->value = value_from_number(highest_in(scan->root, "sys/class/hwmon/hwmon*/fan*_input"),
	                                UNIT_NONE);
}

void scan_frequency(struct scan *scan)
{
	double megahertz =
		highest_in(scan->root, "sys/devices/system/cpu/cpufreq/policy*/scaling_cur_freq") /
		1000;
	char text[1024];
	/* A virtual machine has only this. */
	const char *line =
		isnan(megahertz) ? strstr(file_text(scan->root, "proc/cpuinfo", text, sizeof(text)),
	                                  "cpu MHz")
				 : NULL;

	if (line)
		megahertz = strtod(line + strcspn(line, "0123456789\n"), NULL);
	scan->value = value_from_number(round(megahertz / 10) * 1e7, UNIT_HERTZ);
}

/* Those of the machine itself, and not of a mouse. Returns their charge, each by its size. */
static double read_batteries(const struct scan *scan, double *charging)
{
	glob_t found = find_files(scan->root, "sys/class/power_supply/*");
	double sum = 0, sizes = 0;

	*charging = NAN;
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *folder = found.gl_pathv[i], *status = TEXT(folder, "status");
		double percent = file_number(folder, "capacity");
		double size = fmax(highest_in(folder, "{energy,charge}_full"), 1);

		if (strcmp(TEXT(folder, "type"), "Battery") != 0 ||
		    strcmp(TEXT(folder, "scope"), "Device") == 0 ||
		    file_number(folder, "present") == 0)
			continue;
		if (*status)
			*charging = fmax(*charging, strcmp(status, "Charging") == 0);
		sum += isnan(percent) ? 0 : CLAMP(percent, 0, 100) * size;
		sizes += isnan(percent) ? 0 : size;
	}
	globfree(&found);
	return sizes > 0 ? round(sum / sizes) : NAN;
}

void scan_battery_percent(struct scan *scan)
{
	scan->value = value_from_number(read_batteries(scan, &(double){0}), UNIT_PERCENT);
}

void scan_battery_charging(struct scan *scan)
{
	double charging;

	read_batteries(scan, &charging);
	if (!isnan(charging))
		scan->value = value_from_bool(charging > 0);
}
