/* doctor --report. It is made to be posted in public, so each part names what it prints and leaves
 * out the rest: page files and their service's log may hold passwords, and comments anything. */

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <grp.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/utsname.h>

#include "bus/gpio/gpio_chip.h"
#include "config/keys.h"
#include "oledctl/output/advice.h"
#include "setup/doctor/checks.h"
#include "setup/host/devices.h"
#include "setup/host/host.h"
#include "setup/host/pi_config.h"
#include "setup/host/text_file.h"

#define JOURNAL                                                                                    \
	"journalctl", "--boot", "--no-pager", "--no-hostname", "--output=short-monotonic",         \
		"--lines=40"

#define print_heading(text) puts("\n== " text)
#define print_output(doctor, ...)                                                                  \
	print_program_output(doctor, (const char *const[]){__VA_ARGS__, NULL})

static void print_log_line(struct doctor *doctor, char *line)
{
	doctor_print("%s", line);
}

static void print_program_output(struct doctor *doctor, const char *const *words)
{
	int log = memfd_create("log", MFD_CLOEXEC);

	if (host_run_words(NULL, log, words) == -ENOENT)
		doctor_print("%s is not installed", words[0]);
	doctor_read_log(doctor, log, print_log_line);
}

static bool starts_with_any(const char *line, const char *const *starts)
{
	while (*starts && strncmp(line, *starts, strlen(*starts)) != 0)
		starts++;
	return *starts;
}

/* Those that start with one of `starts`. */
static void print_lines(const char *path, const char *const *starts)
{
	struct text_file file;
	char *rest = file.bytes;

	if (text_file_read(&file, HOST_PATH(path), NULL) < 0)
		return;
	for (const char *line; (line = strtok_r(rest, "\r\n", &rest));)
		if (starts_with_any(line, starts))
			doctor_print("%s", line);
}

static void print_pi_setting(const char *line)
{
	if (starts_with_any(line, (const char *const[]){"[", "dtparam", "dtoverlay", "device_tree",
	                                                "core_freq", "gpio", "force_turbo", NULL}))
		doctor_print("%s", line);
}

static void print_system(struct doctor *doctor)
{
	struct pi_config pi;
	struct utsname kernel;

	print_heading("Versions");
	doctor_print("oledctl " OLEDD_VERSION);
	print_output(doctor, "oledd", "--version");
	print_output(doctor, PAGES_PROGRAM, "--version");

	print_heading("System");
	if (uname(&kernel) == 0)
		doctor_print("%s %s %s", kernel.sysname, kernel.release, kernel.machine);
	print_lines("/etc/os-release", (const char *const[]){"PRETTY_NAME=", NULL});
	print_lines("/proc/device-tree/model", (const char *const[]){"", NULL});

	print_heading("Boot settings");
	pi_config_walk(&pi, print_pi_setting);
	print_lines("/boot/armbianEnv.txt",
	            (const char *const[]){"overlay", "user_overlays", "param_", "fdtfile", NULL});
}

static void print_entry(void *data, const struct ini_entry *entry)
{
	if (panel_key_find(entry->section, entry->key, NULL))
		doctor_print("  [%s] %s = %s", entry->section, entry->key, entry->value);
	else
		doctor_print("  (an unknown key, on line %d)", entry->line);
}

static void print_panel_file(const char *path)
{
	struct line_reader *reader;
	struct text_file file;
	struct error error;
	struct stat status;

	if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
		return;
	if (text_file_read(&file, path, &error) < 0) {
		doctor_print("%s", error.message);
		return;
	}
	doctor_print("%s", path);
	reader = line_reader_create_from_memory(file.bytes, file.size, TEXT_FILE_MAX);
	if (reader)
		ini_parse(reader, &(struct report){.silent = true}, print_entry, NULL);
	line_reader_destroy(reader);
}

/* Each file that matches, in order. False if that is no folder. */
static bool print_each(const char *folder, const char *pattern, void (*print)(const char *path))
{
	struct dirent **entries = NULL;
	int count = scandir(folder, &entries, NULL, versionsort);

	for (int i = 0; i < count; i++) {
		char path[PATH_MAX];

		snprintf(path, sizeof(path), "%s/%s", folder, entries[i]->d_name);
		if (fnmatch(pattern, entries[i]->d_name, FNM_CASEFOLD | FNM_EXTMATCH) == 0)
			print(path);
		free(entries[i]);
	}
	free(entries);
	return count >= 0;
}

static void print_device(const char *path)
{
	struct error details = {""};
	char name[DEVICE_NAME_SIZE];
	const struct group *group;
	struct gpio_chip *chip;
	struct stat node;

	if (stat(path, &node) < 0)
		return;
	if (strstr(path, "i2c")) {
		devices_i2c_name(path, name);
		error_format(&details, " '%s', clock-frequency %u", name, devices_i2c_clock(path));
	} else if (strstr(path, "gpiochip") && gpio_chip_open(path, &chip) == 0) {
		error_format(&details, " '%s', %u lines", gpio_chip_label(chip),
		             gpio_chip_line_count(chip));
		gpio_chip_close(chip);
	}
	group = getgrgid(node.st_gid);
	doctor_print("%s %04o %s:%s%s", path, node.st_mode & 07777, user_name(node.st_uid),
	             group ? group->gr_name : "?", details.message);
}

static void print_panel(const struct oled_panel_info *panel)
{
	doctor_print("%s: %s on %s %s, speed %" PRIu32, panel->name, panel->model, panel->bus,
	             panel->device, panel->speed);
	doctor_print("  call_ns %" PRIu32 ", gpio_ns %" PRIu32 ", byte_ns %" PRIu32
	             ", frame_us %" PRIu32,
	             panel->call_ns, panel->gpio_ns, panel->byte_ns, panel->frame_us);
	doctor_print("  %" PRIu64 " frames, %" PRIu64 " bytes, %" PRIu64 " faults; last error: %s",
	             panel->frames, panel->bytes, panel->faults,
	             *panel->error ? panel->error : "none");
}

void doctor_print_facts(struct doctor *doctor)
{
	const char *usual = HOST_PATH(CONFIG_DEFAULT_DIR);
	const char *files = doctor->context->own[DOCTOR_CONFIG].string ?: usual;

	print_system(doctor);
	print_heading("Panel files");
	if (!print_each(files, "[!#.]*.conf", print_panel_file))
		print_panel_file(files);
	print_heading("Devices");
	print_each("/dev", "@(i2c-|spidev|gpiochip|fb)[0-9]*", print_device);
	print_output(doctor, "id", "oledd");
	print_heading("Panels, as the daemon measures them");
	for (int i = 0; i < doctor->panel_count; i++)
		print_panel(&doctor->panels[i]);
	print_heading("The daemon's log");
	print_output(doctor, JOURNAL, "--unit=oledd.service");
	print_heading("The kernel's log about buses");
	print_output(doctor, JOURNAL, "--dmesg", "--grep=\\b(spi|i2c|gpio)");
}
