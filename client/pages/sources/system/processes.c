/* The lists `processes`, as top(1) counts, and `units.failed`. */

#include <ctype.h>
#include <dirent.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <systemd/sd-bus.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/log.h"
#include "pages/sources/system/scan.h"

#define BUS_TIMEOUT (5 * USEC_PER_SEC)

/* The fields of /proc/PID/stat, as proc(5) numbers them. */
enum {
	STATE = 3,
	USER_TIME = 14,
	SYSTEM_TIME,
	START_TIME = 22,
	RESIDENT = 24,
};

static void add_process(struct scan *scan, const char *proc, const char *pid)
{
	char file[NAME_MAX + 8], text[1024], *name, *rest;
	uint64_t fields[RESIDENT + 1] = {0}, ticks;
	const struct counter *before;
	struct counter counter;

	snprintf(file, sizeof(file), "%s/stat", pid);
	name = strchr(file_text(proc, file, text, sizeof(text)), '(');
	rest = name ? strrchr(name, ')') : NULL; /* a name may hold anything */
	if (!rest || !rest[1])
		return;
	*rest = '\0';
	rest += 2;
	for (int i = STATE; i <= RESIDENT && rest; i++)
		fields[i] = strtoull(strsep(&rest, " "), NULL, 10);
	/* A number is given out again, but not with the same start. */
	counter = (struct counter){fields[START_TIME] << 22 ^ strtoull(pid, NULL, 10),
	                           {fields[USER_TIME] + fields[SYSTEM_TIME]}};
	scan_keep(scan, counter);
	before = scan_before(scan, counter.id);
	ticks = counter.counts[0] - (before ? MIN(before->counts[0], counter.counts[0]) : 0);
	scan_add_object(
		scan, (struct value[]){
			      scan_text(scan, "name", name + 1),
			      scan_number("cpu",
	                                  round(1000 * (double)ticks /
	                                        (double)sysconf(_SC_CLK_TCK) / scan_seconds(scan)) /
	                                          10,
	                                  UNIT_PERCENT),
			      scan_number("memory",
	                                  (double)fields[RESIDENT] * (double)sysconf(_SC_PAGESIZE),
	                                  UNIT_BYTES),
			      {0},
		      });
}

/* By `cpu`, and then by `memory`. */
static int compare_processes(const void *a, const void *b)
{
	const struct value *first = ((const struct value *)a)->items,
			   *second = ((const struct value *)b)->items;
	int field = first[1].number != second[1].number ? 1 : 2;

	return (first[field].number < second[field].number) -
	       (first[field].number > second[field].number);
}

void scan_processes(struct scan *scan)
{
	char proc[PATH_MAX];
	DIR *folder;

	snprintf(proc, sizeof(proc), "%s/proc", scan->root);
	folder = opendir(proc);
	if (!folder)
		return;
	for (const struct dirent *entry; (entry = readdir(folder));)
		if (isdigit((unsigned char)entry->d_name[0]))
			add_process(scan, proc, entry->d_name);
	closedir(folder);
	scan_end_list(scan, compare_processes);
}

static int compare_texts(const void *a, const void *b)
{
	return strcmp(((const struct value *)a)->text ?: "", ((const struct value *)b)->text ?: "");
}

void scan_units(struct scan *scan)
{
	static struct log_once failure; /* only one scan of the units runs at a time */
	sd_bus_message *reply = NULL;
	const char *name;
	sd_bus *bus = NULL;
	int r = sd_bus_open_system(&bus);

	if (r >= 0)
		r = sd_bus_set_method_call_timeout(bus, BUS_TIMEOUT);
	if (r >= 0)
		r = sd_bus_call_method(bus, "org.freedesktop.systemd1", "/org/freedesktop/systemd1",
		                       "org.freedesktop.systemd1.Manager", "ListUnitsFiltered",
		                       NULL, &reply, "as", 1, "failed");
	if (r >= 0)
		r = sd_bus_message_enter_container(reply, 'a', "(ssssssouso)");
	while (r > 0 && (r = sd_bus_message_read(reply, "(ssssssouso)", &name, NULL, NULL, NULL,
	                                         NULL, NULL, NULL, NULL, NULL, NULL)) > 0)
		scan_add(scan, scan_text(scan, NULL, name));
	if (r >= 0)
		scan_end_list(scan, compare_texts);
	else if (sd_booted() > 0)
		log_once(&failure, LOG_EACH_CAUSE, LOG_WARNING,
		         "units.failed: cannot ask systemd, which needs the package dbus: %s",
		         strerror(-r));
	sd_bus_message_unref(reply);
	sd_bus_close_unref(bus);
}
