#pragma once

/* One reading of a value that takes a search through the machine, such as a list. It is made on a
 * thread. What a machine lacks is missing, and is not logged. */

#include <glob.h>
#include <limits.h>

#include "common/macros.h"
#include "pages/expression/value.h"

#define SCAN_TEXT_SIZE 256

/* What is remembered of one thing from one scan to the next. */
struct counter {
	uint64_t id, counts[2];
	double reading;
	uint64_t read_at;
};

struct counters {
	struct counter *items; /* in the order of their ids, once the scan is over */
	size_t count;
	uint64_t taken_at;
};

struct scan {
	const char *root; /* what stands before /proc and /sys */
	struct value value;
	struct arena arena;
	struct counters before, counters;
	struct value *items; /* of the list that is being made */
	size_t count;
};

/* disks.c, sensors.c, processes.c and interfaces.c. Each sets `value`. */
void scan_disks(struct scan *scan), scan_sensors(struct scan *scan), scan_fan(struct scan *scan),
	scan_frequency(struct scan *scan), scan_battery_percent(struct scan *scan),
	scan_battery_charging(struct scan *scan), scan_processes(struct scan *scan),
	scan_interfaces(struct scan *scan), scan_wifi_name(struct scan *scan),
	scan_units(struct scan *scan);

/* Of the disk, or the hottest disk, under a block device's folder in /sys; NAN if it has none. */
double scan_disk_temperature(struct scan *scan, const char *folder);

/* Runs `read` after `before`, which it takes over. */
void scan_run(struct scan *scan, void (*read)(struct scan *scan), uint64_t now);
void scan_finish(struct scan *scan);

/* Adds to the list. An object's fields end with one that has no key. */
void scan_add(struct scan *scan, struct value item);
void scan_add_object(struct scan *scan, const struct value *fields);

/* Makes the list the value, in the order of `compare` unless that is NULL. */
void scan_end_list(struct scan *scan, int (*compare)(const void *a, const void *b));

struct value scan_text(struct scan *scan, const char *key, const char *text);
struct value scan_number(const char *key, double number, enum value_unit unit);

/* Remembers it for the next scan. */
void scan_keep(struct scan *scan, struct counter counter);

/* What the scan before kept, or NULL; and how long ago that was. */
const struct counter *scan_before(const struct scan *scan, uint64_t id);
double scan_seconds(const struct scan *scan);

/* The start of FOLDER/FILE, up to its last line end; empty after a failure. Returns `text`. */
char *file_text(const char *folder, const char *file, char *text, size_t size);
double file_number(const char *folder, const char *file);

/* In the order of their numbers: temp2 before temp10. Free them with globfree(). */
glob_t find_files(const char *folder, const char *pattern);
