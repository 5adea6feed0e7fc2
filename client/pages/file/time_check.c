#include "pages/file/time_check.h"

#include <langinfo.h>
#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

static bool has_conversion(const char *format, const char *letters)
{
	while (format && (format = strchr(format, '%'))) {
		format += 1 + strspn(format + 1, "_-^#0123456789EO");
		if (!*format)
			break;
		if (strchr(letters, *format++))
			return true;
	}
	return false;
}

/* The C library takes a zone's file or a rule such as CET-1CEST, and anything else as UTC. */
static bool zone_exists(const char *zone)
{
	size_t name =
		*zone == '<' ? strcspn(zone, ">") + !!strchr(zone, '>') : strspn(zone, LETTERS);
	const char *offset = zone + name + strspn(zone + name, "+-");
	const char *folder = getenv("TZDIR");
	char path[PATH_MAX];
	struct stat status;

	if (!*zone || strcmp(zone, "UTC") == 0 || (name >= 3 && *offset >= '0' && *offset <= '9'))
		return true;
	snprintf(path, sizeof(path), "%s/%s",
	         *zone == '/'        ? ""
	         : folder && *folder ? folder
	                             : "/usr/share/zoneinfo",
	         zone);
	return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* The variable that asks for a locale which is not there, or NULL. The C locale stands in, which
 * has English names and American dates. */
static const char *find_absent_locale(const char *format)
{
	static const char *const variables[] = {"LC_ALL", "LC_TIME", "LANG"};

	for (size_t i = 0; i < ARRAY_SIZE(variables); i++) {
		const char *name = getenv(variables[i]);

		if (!name || !*name)
			continue;
		if (strcmp(setlocale(LC_TIME, NULL), "C") != 0 || strcmp(name, "C") == 0 ||
		    strcmp(name, "POSIX") == 0 || strncmp(name, "en_US", 5) == 0 ||
		    (strncmp(name, "en_", 3) == 0 && !has_conversion(format, "cxX")))
			return NULL;
		return variables[i];
	}
	return NULL;
}

void time_check(struct time_check *check, const char *format, struct report *report, int line)
{
	const char *zone = getenv("TZ"), *variable = find_absent_locale(format);

	if (zone && !check->told_zone && !zone_exists(zone + (*zone == ':'))) {
		report_warning(report, line,
		               "TZ=%.60s is no time zone, so this shows UTC; give a name from "
		               "'timedatectl list-timezones', such as Europe/Berlin",
		               zone);
		check->told_zone = true;
	}
	if (zone && !check->told_zone &&
	    (strncmp(zone, "UTC", 3) == 0 || strncmp(zone, "GMT", 3) == 0) && zone[3] &&
	    strchr("+-", zone[3]) && zone[4] != '0') {
		report_warning(
			report, line,
			"TZ=%.60s is %s UTC, as the sign counts westward; give a name such as Europe/Berlin",
			zone, zone[3] == '+' ? "behind" : "ahead of");
		check->told_zone = true;
	}
	if (variable && !check->told_locale && has_conversion(format, "aAbBhcxX")) {
		report_warning(
			report, line,
			"the locale %s=%.60s is not generated, so this is in American English; add it "
			"with 'sudo dpkg-reconfigure locales'",
			variable, getenv(variable));
		check->told_locale = true;
	}
	if (!*nl_langinfo(AM_STR) && has_conversion(format, "pPr"))
		report_warning(report, line,
		               "the locale %.60s has no words for AM and PM; use %%H:%%M, or set "
		               "LC_TIME=C for English",
		               setlocale(LC_TIME, NULL));
}
