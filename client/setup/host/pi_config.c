#include "setup/host/pi_config.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "common/parse.h"
#include "setup/host/host.h"

#define MAX_INCLUDE_DEPTH 4
#define SPACES " \t\r\n"

enum filter {
	FILTER_ALL,
	FILTER_SOME, /* such as [pi4]: it may or may not apply to this board */
	FILTER_NONE,
};

struct pi_reading {
	struct pi_config *config;
	const char *folder;
	void (*on_line)(const char *word);
	enum filter filter;
	bool in_rtc_overlay; /* dtparam lines belong to the overlay before them */
	bool earlier_ds1307; /* from the overlays before that one */
};

static void set_switch(bool *on, const char *value, enum filter filter)
{
	bool wanted = true;

	if (value && parse_bool(value, &wanted) < 0)
		wanted = false;
	if (!wanted || filter == FILTER_ALL)
		*on = wanted;
}

static void take_parameters(struct pi_reading *reading, char *list)
{
	struct pi_config *config = reading->config;

	for (char *value; (value = strsep(&list, ","));) {
		const char *name = strsep(&value, "=");

		if (!strcmp(name, "i2c_arm") || !strcmp(name, "i2c1") || !strcmp(name, "i2c"))
			set_switch(&config->i2c_on, value, reading->filter);
		else if (!strcmp(name, "spi"))
			set_switch(&config->spi_on, value, reading->filter);
		else if (value && (!strcmp(name, "i2c_arm_baudrate") ||
		                   !strcmp(name, "i2c1_baudrate") || !strcmp(name, "i2c_baudrate")))
			parse_int(value, 1, INT_MAX, &config->i2c_hertz);
	}
}

static void take_rtc_parameters(struct pi_reading *reading, const char *list)
{
	static const char *const other_buses[] = {"i2c0", "i2c_csi_dsi", "i2c3",
	                                          "i2c4", "i2c5",        "i2c6"};

	if (reading->in_rtc_overlay && strstr(list, "ds1307"))
		reading->config->ds1307 = true;
	for (size_t i = 0; reading->in_rtc_overlay && i < ARRAY_SIZE(other_buses); i++)
		if (strstr(list, other_buses[i])) {
			reading->in_rtc_overlay = false;
			reading->config->ds1307 = reading->earlier_ds1307;
		}
}

static void take_setting(struct pi_reading *reading, const char *name, char *value)
{
	if (!strcmp(name, "dtoverlay")) {
		size_t length = strcspn(value, ",:");

		if (!strncmp(value, "pwm", 3) || !strncmp(value, "audremap", 8))
			snprintf(reading->config->pwm_overlay, sizeof(reading->config->pwm_overlay),
			         "%s", value);
		reading->earlier_ds1307 = reading->config->ds1307;
		reading->in_rtc_overlay =
			(length == strlen("i2c-rtc") && !strncmp(value, "i2c-rtc", length)) ||
			!strcmp(value, "ds1307-rtc");
		take_rtc_parameters(reading, value);
	} else if (!strcmp(name, "dtparam") || !strcmp(name, "device_tree_param")) {
		take_rtc_parameters(reading, value);
		take_parameters(reading, value);
	}
}

static void take_filter(struct pi_reading *reading, const char *word)
{
	if (strcasecmp(word, "[all]") == 0)
		reading->filter = FILTER_ALL;
	else if (strcasecmp(word, "[none]") == 0)
		reading->filter = FILTER_NONE;
	else if (reading->filter == FILTER_ALL)
		reading->filter = FILTER_SOME;
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is limited. */
static bool read_file(struct pi_reading *reading, const char *name, int depth)
{
	char path[PATH_MAX], line[1024], *rest;
	/* Volumio and Ubuntu include such a file, and keep it through an upgrade. */
	bool is_for_user = reading->config->generated && reading->filter == FILTER_ALL &&
	                   (!strcmp(name, "userconfig.txt") || !strcmp(name, "usercfg.txt"));
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", reading->folder, name);
	file = depth > MAX_INCLUDE_DEPTH ? NULL : fopen(path, "re");
	if (!file)
		return false;
	for (int number = 1; fgets(line, sizeof(line), file); number++) {
		char *word, *key;

		/* Debian's own raspi-firmware package and Volumio write it anew at each upgrade. */
		if (depth == 0 && number == 1 &&
		    (strcasestr(line, "do not modify") || strcasestr(line, "do not edit")))
			reading->config->generated = true;
		line[strcspn(line, "#")] = '\0';
		word = strtok_r(line, SPACES, &rest);
		if (word && *word == '[')
			take_filter(reading, word);
		if (reading->on_line && word)
			reading->on_line(word);
		if (!word || reading->filter == FILTER_NONE)
			continue;
		key = strsep(&word, "=");
		if (word)
			take_setting(reading, key, word);
		else if (!strcmp(key, "include") && (word = strtok_r(NULL, SPACES, &rest)))
			read_file(reading, word, depth + 1);
	}
	fclose(file);
	if (depth == 0 ? !*reading->config->path : is_for_user)
		snprintf(reading->config->path, sizeof(reading->config->path), "%s", path);
	if (is_for_user)
		reading->config->generated = false;
	return true;
}

bool pi_config_walk(struct pi_config *config, void (*on_line)(const char *word))
{
	/* Where the first exists, /boot/config.txt is only a note that points to it. */
	static const char *const folders[] = {"/boot/firmware", "/boot"};

	*config = (struct pi_config){0};
	for (size_t i = 0; i < ARRAY_SIZE(folders); i++) {
		struct pi_reading reading = {config, HOST_PATH(folders[i]), on_line};

		if (read_file(&reading, "config.txt", 0))
			return true;
	}
	return false;
}
