#include "pages/draw/icon_names.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "common/parse.h"
#include "common/suggest.h"
#include "pages/draw/shape_icons.h"

#define STYLE_SHEET "/usr/share/fonts-font-awesome/css/font-awesome.css"
#define MAX_ICONS 1024 /* the font has 786 names */
#define LAST_CHARACTER 0x10ffff

static struct {
	char name[40];
	uint32_t character;
} icons[MAX_ICONS];
static size_t icon_count;

/* What status screens ask for, and the font has under another name. */
static const char *const aliases[][2] = {
	{"cpu", "microchip"},    {"memory", "server"},   {"disk", "hdd-o"},
	{"clock", "clock-o"},    {"network", "sitemap"}, {"temperature", "thermometer-half"},
	{"volume", "volume-up"},
};

/* One or more lines of ".fa-NAME:before", then one with `content: "\f000"`. */
static void load_names(void)
{
	FILE *file = fopen(STYLE_SHEET, "re");
	size_t named = 0;
	char line[256];

	if (!file)
		return;
	while (fgets(line, sizeof(line), file)) {
		const char *content = strstr(line, "content: \"\\");

		if (named < MAX_ICONS && strstr(line, ":before") &&
		    sscanf(line, ".fa-%39[a-z0-9-]", icons[named].name) == 1)
			named++;
		for (; content && icon_count < named; icon_count++)
			icons[icon_count].character = strtoul(strchr(content, '\\') + 1, NULL, 16);
	}
	fclose(file);
}

int icon_find(const char *name, uint32_t *character, struct error *error)
{
	struct suggestion suggestion = {.typed = name};

	if (strncasecmp(name, "U+", 2) == 0) {
		char *end;
		unsigned long code = strtoul(name + 2, &end, 16);

		*character = (uint32_t)code;
		if (*end || code <= ' ' || code > LAST_CHARACTER)
			return error_set(error, -EINVAL,
			                 "'%.60s' is not a character such as U+F2DB", name);
		return 0;
	}
	*character = 0;
	for (size_t i = 0; shape_icon_name(i); i++) {
		if (parse_same_word(name, shape_icon_name(i)))
			return 0;
		suggestion_offer(&suggestion, shape_icon_name(i));
	}
	if (!icon_count)
		load_names();
	if (!icon_count)
		return error_set(error, -ENOENT, "icons need the package fonts-font-awesome");
	if (strncasecmp(name, "fa-", 3) == 0)
		name += 3;
	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++)
		if (parse_same_word(name, aliases[i][0]))
			name = aliases[i][1];
	for (size_t i = 0; i < icon_count; i++) {
		if (parse_same_word(name, icons[i].name)) {
			*character = icons[i].character;
			return 0;
		}
	}
	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++)
		suggestion_offer(&suggestion, aliases[i][0]);
	for (size_t i = 0; i < icon_count; i++)
		suggestion_offer(&suggestion, icons[i].name);
	error_format(error, "Font Awesome 4.7 has no icon '%.60s'", name);
	error_suggest(error, "", &suggestion);
	return -EINVAL;
}
