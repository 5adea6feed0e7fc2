#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/line_reader.h"
#include "common/parse.h"
#include "doctor/doctor.h"
#include "files.h"
#include "words.h"

#define DEFAULT_CONFIG "/etc/oledd"
#define SUFFIX ".conf"
#define MAX_LINE 4096

static const char *const line_keys[] = {"dc", "reset",  "power", "cs",  "wr",
                                        "rd", "enable", "rw",    "data"};

/* What the checks need of a file that oledd has found valid. */
struct scan {
	struct doctor *doctor;
	char panel[OLED_MAX_NAME + 1];
	bool i2c, is_virtual;
	bool in_font_rom;
};

static void note_type(struct scan *scan, const char *key, const char *value)
{
	if (parse_same_word(key, "type")) {
		scan->i2c = parse_same_word(value, "i2c");
		scan->is_virtual = parse_same_word(value, "virtual");
	}
}

static void check_setting(struct scan *scan, const char *key, const char *value)
{
	if (parse_same_word(key, "device"))
		doctor_check_device(scan->doctor, scan->panel, value,
		                    scan->i2c && !scan->in_font_rom);
	for (size_t i = 0; i < ARRAY_SIZE(line_keys); i++)
		if (parse_same_word(key, line_keys[i]) && !parse_same_word(value, "none"))
			doctor_check_line(scan->doctor, scan->panel, line_keys[i], value);
}

/* Calls `found` for each value; `data` has eight, perhaps all in one pair of quotes. */
static void scan_line(struct scan *scan, char *line,
                      void (*found)(struct scan *scan, const char *key, const char *value))
{
	struct word key, value;
	struct words words;
	char *separator, *rest;

	line[strcspn(line, "#;")] = '\0';
	separator = strpbrk(line, "=:");
	if (!separator) {
		if (strchr(line, '['))
			scan->in_font_rom = strcasestr(line, "font");
		return;
	}
	*separator = '\0';
	words_init(&words, line);
	if (words_next(&words, &key, NULL) <= 0)
		return;
	for (words_init(&words, separator + 1); words_next(&words, &value, NULL) > 0;) {
		const char *commas = parse_same_word(key.text, "data") ? ", " : "";

		for (char *part = strtok_r(value.text, commas, &rest); part;
		     part = strtok_r(NULL, commas, &rest))
			found(scan, key.text, part);
	}
}

static void scan_file(struct scan *scan, const char *path,
                      void (*found)(struct scan *scan, const char *key, const char *value))
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK), r;
	struct line_reader *reader = fd < 0 ? NULL : line_reader_create(fd, MAX_LINE);
	char *line;

	while (reader && ((r = line_reader_next(reader, &line, NULL)) > 0 || r == -E2BIG))
		scan_line(scan, line, found);
	line_reader_destroy(reader);
	if (fd >= 0)
		close(fd);
}

static void check_file(struct doctor *doctor, const char *path)
{
	const char *base = basename(path), *dot = strrchr(base, '.');
	struct scan scan = {.doctor = doctor, .is_virtual = true};
	bool served = !doctor->connected;

	snprintf(scan.panel, sizeof(scan.panel), "%.*s", dot ? (int)(dot - base) : INT_MAX, base);
	for (int i = 0; i < doctor->panel_count; i++)
		served |= strcmp(doctor->panels[i].name, scan.panel) == 0;
	if (!served) {
		doctor_say(doctor, VERDICT_PROBLEM, "%s: the running daemon has not read %s",
		           scan.panel, path);
		doctor_fix("sudo systemctl reload oledd");
	}
	scan_file(&scan, path, note_type);
	if (!scan.is_virtual)
		scan_file(&scan, path, check_setting);
}

static int is_panel_file(const struct dirent *entry)
{
	const char *dot = strrchr(entry->d_name, '.');

	return !strchr(".#", entry->d_name[0]) && dot && strcasecmp(dot, SUFFIX) == 0 &&
	       entry->d_type != DT_DIR;
}

/* Returns the child's output, or NULL. */
static FILE *start_check(const char *config, pid_t *child)
{
	char path[PATH_MAX];
	char *words[] = {"oledd", "--check", "--config", (char *)config, NULL};
	bool near = file_near_program(path, "oledd") || file_near_program(path, "../sbin/oledd") ||
	            file_near_program(path, "../../daemon/oledd");
	posix_spawn_file_actions_t actions;
	int ends[2], r;

	if (pipe2(ends, O_CLOEXEC) < 0)
		return NULL;
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
	r = posix_spawnp(child, near ? path : "oledd", &actions, NULL, words, environ);
	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	if (r == 0)
		return fdopen(ends[0], "r");
	close(ends[0]);
	return NULL;
}

static bool files_are_valid(struct doctor *doctor, const char *config)
{
	char line[2 * ERROR_MESSAGE_SIZE];
	int status = 0;
	pid_t child;
	FILE *output = start_check(config, &child);

	if (!output) {
		doctor_say(doctor, VERDICT_NOTE, "panel files: not checked, as oledd is not here");
		doctor_fix("install oledd, or run 'oledctl doctor' on the machine that has it");
		return false;
	}
	while (fgets(line, sizeof(line), output))
		doctor_say(doctor, VERDICT_NOTE, "%.*s", (int)strcspn(line, "\n"), line);
	fclose(output);
	if (waitpid(child, &status, 0) == child && status == 0) {
		doctor_say(doctor, VERDICT_OK, "panel files: oledd accepts %s", config);
		return true;
	}
	doctor_say(doctor, VERDICT_PROBLEM, "panel files: oledd refuses %s, as noted above",
	           config);
	doctor_fix("correct that (see 'man oledd.conf'), then 'sudo systemctl reload oledd'");
	return false;
}

void doctor_check_panel_files(struct doctor *doctor)
{
	const char *named = doctor->context->options.config,
		   *config = named ? named : DEFAULT_CONFIG;
	struct dirent **entries = NULL;
	int count = scandir(config, &entries, is_panel_file, alphasort);
	bool is_file = count < 0 && errno == ENOTDIR;
	bool none = count == 0 || (count < 0 && errno == ENOENT && !named);
	bool valid = (count == 0 || !none) && files_are_valid(doctor, config);

	if (none) {
		doctor_say(doctor, VERDICT_NOTE, "panel files: %s has no *" SUFFIX, config);
		doctor_fix("for a real panel, write %s/NAME" SUFFIX " (see 'man oledd.conf'), then "
		           "'sudo systemctl reload oledd'",
		           config);
	}
	if (valid && is_file)
		check_file(doctor, config);
	for (int i = 0; i < count; i++) {
		char path[PATH_MAX];

		snprintf(path, sizeof(path), "%s/%s", config, entries[i]->d_name);
		if (valid)
			check_file(doctor, path);
		free(entries[i]);
	}
	free(entries);
}
