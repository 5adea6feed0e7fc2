#include "setup/doctor/checks.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "config/config.h"
#include "setup/host/host.h"
#include "setup/host/text_file.h"

static const char *const line_roles[BUS_LINE_D0] = {
	[BUS_LINE_DC] = "dc",         [BUS_LINE_RESET] = "reset", [BUS_LINE_POWER] = "power",
	[BUS_LINE_CS] = "cs",         [BUS_LINE_WR] = "wr",       [BUS_LINE_RD] = "rd",
	[BUS_LINE_ENABLE] = "enable", [BUS_LINE_RW] = "rw",
};

static void check_wiring(struct doctor *doctor, const struct panel_config *config)
{
	const struct bus_settings *bus = &config->panel.bus;
	const char *panel = config->panel.name, *advice, *command;

	/* A running daemon says for itself which of these it could not take. */
	for (int i = 0; i < INPUT_LINES && !doctor->connected; i++)
		if (config->input.lines[i][0])
			doctor_check_line(doctor, panel, input_control_name(input_control(i)),
			                  config->input.lines[i]);
	if (bus->type == BUS_VIRTUAL)
		return;
	if (host_has_case_service(bus, &advice, &command)) {
		doctor_problem(doctor, "%s: %s", panel, advice);
		doctor_fix("%s", command);
	}
	doctor_check_backlight(doctor, panel, bus->backlight);
	if (bus->type == BUS_FRAMEBUFFER)
		doctor_check_framebuffer(doctor, panel, bus->device);
	else if (bus->device[0])
		doctor_check_device(doctor, panel, bus->device, bus->type == BUS_I2C);
	for (int i = 0; i < BUS_LINE_COUNT; i++)
		if (bus->lines[i][0])
			doctor_check_line(doctor, panel, i < BUS_LINE_D0 ? line_roles[i] : "data",
			                  bus->lines[i]);
	if (config->font_rom.device[0])
		doctor_check_device(doctor, panel, config->font_rom.device, false);
}

static void check_served(struct doctor *doctor, const struct panel_config *config, const char *path)
{
	const char *panel = config->panel.name;
	const struct oled_panel_info *served = doctor_find_panel(doctor, panel);
	struct stat status;

	if (!doctor->connected ||
	    (served && (!served->config_checksum || served->config_checksum == config->checksum)))
		return;
	if (served)
		doctor_problem(doctor, "%s: its file has changed since the running daemon read it",
		               panel);
	else if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
		doctor_problem(doctor, "%s: the running daemon has not read %s/%s.conf", panel,
		               path, panel);
	else
		doctor_problem(doctor, "%s: the running daemon has not read %s", panel, path);
	doctor_fix("%s", doctor->reload.message);
}

/* config_load() logs to standard error. Its lines are captured, to become notes in the report. */
static int load_with_notes(struct doctor *doctor, struct config *config, const char *path)
{
	int saved = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
	int fd = saved < 0 ? -1 : memfd_create("log", MFD_CLOEXEC);
	int r;

	if (fd >= 0)
		dup2(fd, STDERR_FILENO);
	r = config_load(config, path);
	if (fd >= 0)
		dup2(saved, STDERR_FILENO);
	doctor_read_log(doctor, fd, doctor_note_line);
	if (saved >= 0)
		close(saved);
	return r;
}

static void check_for_removed_files(struct doctor *doctor, const struct config *config)
{
	if (strcmp(oled_socket_path(doctor->context->oled), SYSTEM_SOCKET) != 0)
		return;
	for (int i = 0; i < doctor->panel_count; i++) {
		const struct oled_panel_info *panel = &doctor->panels[i];
		bool found = !panel->config_checksum;

		for (size_t at = 0; at < config->count; at++)
			found |= strcmp(config->panels[at].panel.name, panel->name) == 0;
		if (found)
			continue;
		doctor_problem(doctor,
		               "%s: the running daemon still serves it, but its file is gone",
		               panel->name);
		doctor_fix("%s", doctor->reload.message);
	}
}

static bool looks_like_panel_file(const char *path)
{
	struct text_file file;
	struct stat status;
	size_t kept = 0;

	if (stat(path, &status) < 0 || !S_ISREG(status.st_mode) ||
	    text_file_read(&file, path, NULL) < 0)
		return false;
	/* Without its zeros, UTF-16 reads as ASCII. */
	for (size_t i = 0; i < file.size; i++)
		if (file.bytes[i])
			file.bytes[kept++] = file.bytes[i];
	file.bytes[kept] = '\0';
	return strcasestr(file.bytes, "[panel]");
}

static void report_no_files(struct doctor *doctor, const char *path)
{
	DIR *folder = opendir(path);
	int problems = doctor->problems;
	char file[PATH_MAX];

	for (const struct dirent *entry; folder && (entry = readdir(folder));) {
		const char *name = entry->d_name;

		snprintf(file, sizeof(file), "%s/%s", path, name);
		if (*name == '.' || *name == '#' || !looks_like_panel_file(file))
			continue;
		doctor_problem(doctor,
		               "panel files: %s is not read, as its name does not end in .conf",
		               file);
		doctor_fix("rename it to %.*s.conf, then: %s", (int)strcspn(name, "."), name,
		           doctor->reload.message);
	}
	if (folder)
		closedir(folder);
	if (doctor->problems > problems)
		return;
	doctor_note(doctor, "panel files: %s has no *.conf", path);
	doctor_fix("for a real panel, run 'sudo oledctl setup'");
}

void doctor_check_panel_files(struct doctor *doctor, const char *path)
{
	const char *usual = HOST_PATH(CONFIG_DEFAULT_DIR);
	struct config config = {0};

	if (!path) {
		path = usual;
		if (access(path, F_OK) < 0 && errno == ENOENT) {
			report_no_files(doctor, path);
			check_for_removed_files(doctor, &config);
			return;
		}
	}
	if (load_with_notes(doctor, &config, path) < 0) {
		doctor_problem(doctor, "panel files: oledd refuses %s, as noted above", path);
		doctor_fix("correct that (see 'man oledd.conf'), then: %s", doctor->reload.message);
	} else {
		doctor_ok(doctor, "panel files: oledd accepts %s", path);
		if (config.count == 0)
			report_no_files(doctor, path);
		if (path == usual)
			check_for_removed_files(doctor, &config);
		for (size_t i = 0; i < config.count; i++) {
			check_served(doctor, &config.panels[i], path);
			check_wiring(doctor, &config.panels[i]);
		}
	}
	config_finish(&config);
}

/* A service that cannot start still has its socket, and closes each connection without a word. */
void doctor_explain_lost_daemon(const char *socket)
{
	const char *folder = HOST_PATH(CONFIG_DEFAULT_DIR);
	struct config config = {0};

	if (strcmp(socket, SYSTEM_SOCKET) == 0 && access(folder, R_OK) == 0 &&
	    config_load(&config, folder) == -EINVAL)
		print_diagnostic("oledd cannot start with that error in a panel file; correct it, "
		                 "then run 'sudo systemctl restart oledd'");
	else
		print_diagnostic("'oledctl doctor' looks for the cause");
	config_finish(&config);
}
