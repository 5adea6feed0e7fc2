#include "common/color.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/parse.h"
#include "common/suggest.h"

/* The Python module has a copy, which tests/e2e/python/test_abi.py compares with this. */
const struct color_name color_names[] = {
	{"white", 0xffffff},
	{"black", 0x000000},
	{"gray", 0x808080},
	{"grey", 0x808080, true},
	{"red", 0xff0000},
	{"green", 0x00ff00},
	{"blue", 0x0000ff},
	{"yellow", 0xffff00},
	{"cyan", 0x00ffff},
	{"magenta", 0xff00ff},
	{"orange", 0xffa500},
	{"purple", 0xa020f0},
	{"pink", 0xff88bb},
	{"transparent", COLOR_TRANSPARENT},
	{"none", COLOR_TRANSPARENT, true},
	{0},
};

static uint32_t from_channels(uint32_t red, uint32_t green, uint32_t blue)
{
	return red << 16 | green << 8 | blue;
}

static bool scan_hex_color(const char *text, uint32_t *color)
{
	size_t prefix = *text == '#' ? 1 : strncasecmp(text, "0x", 2) == 0 ? 2 : 0;
	size_t digits = strspn(text + prefix, "0123456789abcdefABCDEF");
	uint32_t n = strtoul(text + prefix, NULL, 16);

	if (text[prefix + digits])
		return false;
	if (digits == 3 && *text == '#')
		*color = from_channels((n >> 8) * 17, (n >> 4 & 15) * 17, (n & 15) * 17);
	else if (digits == 6)
		*color = n;
	else if (digits == 8 && *text == '#')
		*color = ~n << 24 | n >> 8;
	else
		return false;
	return true;
}

static bool scan_channels(const char *text, uint32_t *color)
{
	int n[3];

	if (parse_ints(text, (const char *[]){",", ",", NULL}, n) < 0 ||
	    (n[0] | n[1] | n[2]) & ~0xff)
		return false;
	*color = from_channels(n[0], n[1], n[2]);
	return true;
}

int color_parse(const char *text, uint32_t *color, struct error *error)
{
	struct suggestion suggestion = {.typed = text};
	int gray;

	for (const struct color_name *entry = color_names; entry->name; entry++) {
		if (parse_same_word(text, entry->name)) {
			*color = entry->color;
			return 0;
		}
	}
	if (scan_hex_color(text, color) || scan_channels(text, color))
		return 0;
	if (parse_int(text, 0, 255, &gray) == 0) {
		*color = from_channels(gray, gray, gray);
		return 0;
	}
	for (const struct color_name *entry = color_names; entry->name; entry++)
		if (!entry->alias)
			suggestion_offer(&suggestion, entry->name);
	error_format(error, "'%.60s' is not a colour (a name, #rrggbb, or a grey from 0 to 255)",
	             text);
	error_suggest(error, "", &suggestion);
	return -EINVAL;
}
