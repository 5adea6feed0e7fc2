#include "pages/sources/system/readers.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/macros.h"
#include "common/number.h"
#include "pages/expression/text.h"
#include "pages/sources/system/route.h"
#include "pages/sources/system/scan.h"

#define PATH_SIZE 256
#define LABEL_SIZE 64
#define CHIP_INPUTS_MAX 16
#define MAX_DEGREES 200
#define ROW_COLUMNS_MAX 9
#define WIFI_LEVEL 2 /* its column */
/* A rate over a longer time says little about the present. */
#define RATE_MAX_USEC (120 * USEC_PER_SEC)

void reading_clear(struct reading *reading)
{
	for (int i = 0; i < READER_VALUES_MAX; i++)
		reading->numbers[i] = NAN;
	reading->text[0] = '\0';
}

void reading_init(struct reading *reading, const char *root)
{
	*reading = (struct reading){.fd = -1};
	snprintf(reading->root, sizeof(reading->root), "%s", root);
	reading_clear(reading);
}

void reading_finish(struct reading *reading)
{
	if (reading->fd >= 0)
		close(reading->fd);
	reading->fd = -1;
}

/* The start of a file, in one system call once it is open. After a failure `text` is empty. */
static void read_start(struct reading *reading, const char *file, char *text, size_t size)
{
	char path[PATH_SIZE];
	ssize_t got;

	if (reading->fd < 0 && file) {
		snprintf(path, sizeof(path), "%s%s", reading->root, file);
		reading->fd = open(path, O_RDONLY | O_CLOEXEC);
	}
	got = reading->fd < 0 ? -1 : pread(reading->fd, text, size - 1, 0);
	text[MAX(got, 0)] = '\0';
	if (got < 0)
		reading_finish(reading);
}

/* Steps past the number. NAN if there is none. */
static double next_number(const char **cursor)
{
	struct number number;

	if (!number_scan(*cursor + strspn(*cursor, " \t"), 0, &number))
		return NAN;
	*cursor = number.end;
	return number.value;
}

static double read_first_number(struct reading *reading, const char *file)
{
	char text[64];

	read_start(reading, file, text, sizeof(text));
	return next_number(&(const char *){text});
}

static double percent(double part, double whole)
{
	return whole > 0 ? round(1000 * part / whole) / 10 : NAN;
}

static void read_name(struct reading *reading)
{
	char text[sizeof(reading->text)];

	read_start(reading, "/proc/sys/kernel/hostname", text, sizeof(text));
	text_clean(reading->text, sizeof(reading->text), text);
}

static void read_route(struct reading *reading)
{
	struct default_route route;

	route_find(&route);
	memcpy(reading->text, route.address, sizeof(route.address));
	memcpy(reading->interface, route.interface, sizeof(route.interface));
}

static void read_uptime(struct reading *reading)
{
	reading->numbers[0] = floor(read_first_number(reading, "/proc/uptime"));
}

static void read_load(struct reading *reading)
{
	reading->numbers[0] = read_first_number(reading, "/proc/loadavg");
}

static bool is_too_soon(const struct reading *reading)
{
	return reading->counted_at && reading->now - reading->counted_at < READER_RATE_USEC;
}

/* Stores two counts, or NULL for none, and returns whether they gave a rate, with their growth. */
static bool count(struct reading *reading, const uint64_t *counts, double growth[2])
{
	bool usable =
		counts && reading->counted_at && reading->now - reading->counted_at < RATE_MAX_USEC;

	for (int i = 0; counts && i < 2; i++) {
		usable = usable && counts[i] >= reading->counts[i];
		growth[i] = (double)(counts[i] - reading->counts[i]);
		reading->counts[i] = counts[i];
	}
	reading->counted_at = counts ? reading->now : 0;
	reading->needs_second_reading = counts && !usable;
	if (!usable)
		reading_clear(reading);
	return usable;
}

static void read_cpu(struct reading *reading)
{
	/* The columns after these count guests, whom "user" and "nice" include. */
	enum {
		IDLE = 3,
		IOWAIT,
		COLUMNS = 8
	};
	uint64_t busy_and_all[2] = {0};
	char text[256], *cursor = text + strlen("cpu ");
	double growth[2];
	bool found;

	if (is_too_soon(reading))
		return;
	read_start(reading, "/proc/stat", text, sizeof(text));
	found = strncmp(text, "cpu ", strlen("cpu ")) == 0;
	for (int i = 0; found && i < COLUMNS; i++) {
		uint64_t ticks = strtoull(cursor, &cursor, 10);

		busy_and_all[0] += i == IDLE || i == IOWAIT ? 0 : ticks;
		busy_and_all[1] += ticks;
	}
	if (count(reading, found ? busy_and_all : NULL, growth))
		reading->numbers[0] = percent(MIN(growth[0], growth[1]), growth[1]);
}

static bool open_input(struct reading *reading, const char *folder, const char *file)
{
	char path[PATH_SIZE];

	snprintf(path, sizeof(path), "%s/%s", folder + strlen(reading->root), file);
	if (isnan(read_first_number(reading, path)))
		reading_finish(reading);
	return reading->fd >= 0;
}

/* A chip's inputs need not start at 1. Some of AMD's processors add up to 27 degrees to their
 * first, Tctl, and then give the real figure as Tdie. */
static bool open_chip(struct reading *reading, const char *folder)
{
	char file[LABEL_SIZE], label[LABEL_SIZE];

	for (int any = 0; any < 2; any++) {
		for (int i = 1; i <= CHIP_INPUTS_MAX; i++) {
			snprintf(file, sizeof(file), "temp%d_label", i);
			file_text(folder, file, label, sizeof(label));
			snprintf(file, sizeof(file), "temp%d_input", i);
			if ((any || strstr(label, "Tdie")) && open_input(reading, folder, file))
				return true;
		}
	}
	return false;
}

/* Opens a processor's thermal zone or chip, or else the first zone, for which it gives false. */
static bool open_sensor(struct reading *reading)
{
	static const char *const words[] = {"cpu",     "CPU",      "x86_pkg", "coretemp", "k8temp",
	                                    "k10temp", "zenpower", "package", "soc"};
	char text[PATH_SIZE];

	for (int chips = 0; chips < 2 && reading->fd < 0; chips++) {
		glob_t found = find_files(reading->root, chips ? "sys/class/hwmon/hwmon*"
		                                               : "sys/class/thermal/thermal_zone*");

		for (size_t i = 0; reading->fd < 0 && i < found.gl_pathc; i++) {
			const char *folder = found.gl_pathv[i];

			file_text(folder, chips ? "name" : "type", text, sizeof(text));
			for (size_t word = 0; word < ARRAY_SIZE(words); word++)
				if (strstr(text, words[word]) &&
				    (chips ? open_chip(reading, folder)
				           : open_input(reading, folder, "temp")))
					break;
		}
		globfree(&found);
	}
	if (reading->fd >= 0)
		return true;
	open_input(reading, reading->root, "sys/class/thermal/thermal_zone0/temp");
	return false;
}

static void read_temperature(struct reading *reading)
{
	double raw, degrees;
	bool was_open;

	/* Until the processor's own is found, the search is repeated, since a driver may load late.
	 */
	if (!reading->has_cpu_sensor &&
	    (!reading->counted_at || reading->now - reading->counted_at > RATE_MAX_USEC)) {
		reading_finish(reading);
		reading->counted_at = reading->now;
		reading->has_cpu_sensor = open_sensor(reading);
	}
	was_open = reading->fd >= 0;
	raw = read_first_number(reading, NULL);
	if (was_open && reading->fd < 0) {
		reading->has_cpu_sensor = false;
		reading->counted_at = 0;
	}
	/* Allwinner's 3.x kernels give whole degrees. */
	reading->in_millidegrees |= fabs(raw) >= MAX_DEGREES;
	degrees = reading->in_millidegrees ? round(raw / 100) / 10 : raw;
	reading->numbers[0] = degrees > -100 && degrees < MAX_DEGREES ? degrees : NAN;
}

static double memory_field(const char *text, const char *name)
{
	const char *at = strstr(text, name);

	return at ? next_number(&(const char *){at + strlen(name)}) * 1024 : NAN;
}

/* As free(1) counts since procps 4.0.1. */
static void read_memory(struct reading *reading)
{
	double total, available;
	char text[256];

	read_start(reading, "/proc/meminfo", text, sizeof(text));
	total = memory_field(text, "MemTotal:");
	available = memory_field(text, "MemAvailable:");
	if (!(available <= total))
		available = memory_field(text, "MemFree:");
	reading->numbers[0] = percent(total - available, total);
	reading->numbers[1] = total - available;
	reading->numbers[2] = total;
	reading->numbers[3] = available;
}

/* As df(1) counts: blocks reserved for root are left out of the percentage, which is rounded up. */
static void read_disk(struct reading *reading)
{
	struct statvfs disk;
	double used;

	reading_clear(reading);
	if (statvfs(reading->root[0] ? reading->root : "/", &disk) < 0 || disk.f_blocks == 0)
		return;
	used = (double)(disk.f_blocks - disk.f_bfree);
	reading->numbers[0] = ceil(100 * used / (used + (double)disk.f_bavail));
	reading->numbers[1] = used * (double)disk.f_frsize;
	reading->numbers[2] = (double)disk.f_blocks * (double)disk.f_frsize;
	reading->numbers[3] = (double)disk.f_bavail * (double)disk.f_frsize;
}

/* The first numbers in the row for the default route's interface in a table of /proc/net. With
 * `is_usable`, the first row that passes will do if that one is absent or does not. */
static bool read_row(const struct reading *reading, const char *table,
                     bool (*is_usable)(const double *row), double *numbers, int columns)
{
	bool found = false, exact = false;
	char line[512];
	FILE *file;

	snprintf(line, sizeof(line), "%s/proc/net/%s", reading->root, table);
	file = fopen(line, "re");
	while (file && !exact && fgets(line, sizeof(line), file)) {
		char *colon = strchr(line, ':');
		double row[ROW_COLUMNS_MAX];
		const char *cursor;

		if (!colon)
			continue;
		*colon = '\0';
		cursor = colon + 1;
		for (int i = 0; i < columns; i++)
			row[i] = next_number(&cursor);
		if (is_usable && !is_usable(row))
			continue;
		exact = strcmp(line + strspn(line, " "), reading->interface) == 0;
		if (!exact && (found || !is_usable))
			continue;
		found = true;
		memcpy(numbers, row, columns * sizeof(*row));
	}
	if (file)
		fclose(file);
	return found && !isnan(numbers[columns - 1]);
}

static void read_net(struct reading *reading)
{
	enum {
		RECEIVED,
		SENT = 8,
		COLUMNS
	};
	double seconds = (double)(reading->now - reading->counted_at) / USEC_PER_SEC;
	double row[COLUMNS], growth[2];

	if (is_too_soon(reading))
		return;
	if (!read_row(reading, "dev", NULL, row, COLUMNS))
		count(reading, NULL, growth);
	else if (count(reading, (uint64_t[]){(uint64_t)row[RECEIVED], (uint64_t)row[SENT]}, growth))
		for (int i = 0; i < 2; i++)
			reading->numbers[i] = round(growth[i] / seconds);
}

/* An interface that is not connected shows 0 or -256. */
static bool is_connected(const double *row)
{
	return row[WIFI_LEVEL] != 0 && row[WIFI_LEVEL] >= -200;
}

static void read_wifi(struct reading *reading)
{
	double row[WIFI_LEVEL + 1], level;

	reading_clear(reading);
	if (!read_row(reading, "wireless", is_connected, row, ARRAY_SIZE(row)))
		return;
	level = row[WIFI_LEVEL];
	/* Some drivers give a percentage. For dBm, -100 counts as none and -50 as full. */
	reading->numbers[0] = CLAMP(level > 0 ? level : 2 * (level + 100), 0, 100);
	reading->numbers[1] = level < 0 ? level : NAN;
}

const struct reader readers[] = {
	{read_name, 10, {{"host.name"}}},
	{read_route, 0, {{"host.ip"}}, .may_wait = true},
	{read_uptime, 1, {{"host.uptime", UNIT_LONG_SECONDS}}},
	{read_load, 5, {{"host.load", UNIT_LOAD}}},
	{read_cpu, 1, {{"cpu.percent", UNIT_PERCENT}}},
	{read_temperature, 1, {{"cpu.temperature", UNIT_CELSIUS}}},
	{read_memory,
         1,
         {{"memory.percent", UNIT_PERCENT},
          {"memory.used", UNIT_BYTES},
          {"memory.total", UNIT_BYTES},
          {"memory.available", UNIT_BYTES}}},
	{read_disk,
         10,
         {{"disk.percent", UNIT_PERCENT},
          {"disk.used", UNIT_BYTES},
          {"disk.total", UNIT_BYTES},
          {"disk.available", UNIT_BYTES}},
         .may_wait = true},
	{read_net,
         1,
         {{"net.in", UNIT_BYTES_PER_SECOND}, {"net.out", UNIT_BYTES_PER_SECOND}},
         .needs_route = true},
	{read_wifi,
         5,
         {{"wifi.signal", UNIT_PERCENT}, {"wifi.dbm"}},
         .may_wait = true,
         .needs_route = true},
	{0},
};

const size_t reader_count = ARRAY_SIZE(readers) - 1;
