#include "pages/file/page_keys.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "common/clock.h"
#include "common/parse.h"
#include "common/utf8.h"
#include "pages/expression/text.h"
#include "values/choices.h"

#define MAX_MARGIN 64
#define MAX_SHARES 100
#define MIN_TIME (100 * USEC_PER_MSEC)
#define MAX_TIME (USEC_PER_SEC * 3600 * 24 * 365)

const struct named_value section_names[] = {
	{"page", SECTION_PAGE},
	{"source", SECTION_SOURCE},
	{"on", SECTION_ON},
	{"text", WIDGET_TEXT},
	{"bar", WIDGET_BAR},
	{"graph", WIDGET_GRAPH},
	{"bars", WIDGET_BARS},
	{"icon", WIDGET_ICON},
	{"image", WIDGET_IMAGE},
	{"qr", WIDGET_QR},
	{"line", WIDGET_LINE},
	{"column", WIDGET_COLUMN},
	{0},
};

const struct named_value occasion_names[] = {
	{"start", OCCASION_START}, {"stop", OCCASION_STOP}, {0}};

static const struct named_value formats[] = {{"text", false}, {"json", true}, {0}};

static const struct named_value overflows[] = {
	{"scroll", OVERFLOW_SCROLL}, {"bounce", OVERFLOW_BOUNCE},     {"shrink", OVERFLOW_SHRINK},
	{"wrap", OVERFLOW_WRAP},     {"ellipsis", OVERFLOW_ELLIPSIS}, {0},
};

#define READER(name)                                                                               \
	static int name(const struct page_key *key, const struct ini_entry *entry, void *field,    \
	                struct error *error)

READER(read_string)
{
	if (key->max && strlen(entry->value) > (size_t)key->max)
		return error_set(error, -EINVAL, "it is longer than %d bytes", key->max);
	free(*(char **)field); /* a default */
	*(char **)field = strdup(entry->value);
	return *(char **)field ? 0 : error_set(error, -ENOMEM, "out of memory");
}

READER(read_template)
{
	char text[INI_MAX_LINE * UTF8_LEGACY_GROWTH + 1];
	struct template *template = field;

	utf8_copy_legacy(text, sizeof(text), entry->value);
	template->line = entry->line;
	return template_parse(template, text, error);
}

/* With a `max`, "auto" is allowed. */
READER(read_limit)
{
	double number;

	if (key->max && parse_same_word(entry->value, "auto"))
		return read_template(key, entry, field, error);
	if (!strchr(entry->value, '{') && !text_to_number(entry->value, &number))
		return error_set(error, -EINVAL, "it is neither a number nor a name in braces");
	return read_template(key, entry, field, error);
}

READER(read_popup)
{
	if (!strchr(entry->value, '{'))
		return error_set(error, -EINVAL, "it needs a name in braces, such as {mpd.volume}");
	return read_template(key, entry, field, error);
}

READER(read_condition)
{
	char text[INI_MAX_LINE * UTF8_LEGACY_GROWTH + 1], *out = text;
	const char *in = text, *end;

	utf8_copy_legacy(text, sizeof(text), entry->value);
	/* Pasted text brings other spaces and quotes. */
	for (end = text + strlen(text); in < end;) {
		uint32_t c = utf8_next(&in, end);

		out += utf8_put(out, parse_is_space(c)            ? ' '
		                     : c >= 0x201c && c <= 0x201e ? '"'
		                                                  : c);
	}
	*out = '\0';
	return condition_parse(field, text, entry->line, error);
}

READER(read_int)
{
	return value_int(entry->value, key->min, key->max, field, error);
}

READER(read_choice)
{
	return value_from_name(entry->value, key->choices, field, error);
}

READER(read_bool)
{
	if (parse_bool(entry->value, field) < 0)
		return error_set(error, -EINVAL, "'%.60s' is not yes or no", entry->value);
	return 0;
}

READER(read_color)
{
	return color_parse(entry->value, field, error);
}

READER(read_rect)
{
	return value_rect(entry->value, field, error);
}

READER(read_pause)
{
	int *pause = field, r = value_milliseconds(entry->value, pause, error);

	if (*pause == 0)
		*pause = OLED_SCROLL_NO_PAUSE;
	return r;
}

/* With a `min`, "off" is refused. */
READER(read_time)
{
	uint64_t *time = field;

	if (parse_duration(entry->value, time) < 0 || *time > MAX_TIME ||
	    (*time < MIN_TIME && (*time || key->min)))
		return error_set(error, -EINVAL,
		                 "'%.60s' is not a time from 100ms to 365d, such as 5s or 10min",
		                 entry->value);
	return 0;
}

READER(read_length)
{
	static const struct named_value units[] = {
		{"", LENGTH_PIXELS},
		{"px", LENGTH_PIXELS},
		{"%", LENGTH_PERCENT},
		{"x", LENGTH_SHARES},
	};
	const char *unit = entry->value + strspn(entry->value, "0123456789., ");
	struct length *length = field;

	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (parse_same_word(unit, units[i].name))
			length->unit = units[i].value;
	if (length->unit && text_to_number(entry->value, &length->amount) &&
	    (length->unit == LENGTH_PIXELS
	             ? length->amount >= 1 && length->amount <= OLED_MAX_LAYER_SIDE
	             : length->amount >= 0.1 && length->amount <= MAX_SHARES))
		return 0;
	return error_set(error, -EINVAL,
	                 "'%.60s' is not pixels (16), a percentage (25%%) or shares (2x)",
	                 entry->value);
}

#define IN(section) (1u << (section))
#define WIDGETS (IN(WIDGET_COLUMN) - 1)
#define METERS (IN(WIDGET_BAR) | IN(WIDGET_GRAPH))
#define LETTERED (IN(WIDGET_TEXT) | METERS)
#define RANGED (METERS | IN(WIDGET_BARS))

#define PAGE(syntax, read, member) IN(SECTION_PAGE), syntax, read, offsetof(struct page, member)
#define SOURCE(syntax, read, member)                                                               \
	IN(SECTION_SOURCE), syntax, read, offsetof(struct declared_source, member)
#define ON(syntax, read, member) IN(SECTION_ON), syntax, read, offsetof(struct action, member)
#define WIDGET(syntax, read, member) syntax, read, offsetof(struct widget, member)

const struct page_key page_keys[] = {
	{"name", PAGE(INI_PLAIN, read_string, name), .max = OLED_MAX_NAME},
	{"panel", PAGE(INI_PLAIN, read_string, panel), .max = OLED_MAX_NAME},
	{"duration", PAGE(INI_PLAIN, read_time, duration)},
	{"when", PAGE(INI_EXACT, read_condition, when)},
	{"priority", PAGE(INI_PLAIN, read_int, priority), -1000000, 1000000},
	{"popup", PAGE(INI_EXACT, read_popup, popup)},
	{"on", PAGE(INI_PLAIN, read_choice, occasion), .choices = occasion_names},
	{"wake", PAGE(INI_PLAIN, read_bool, wake)},
	{"slide", PAGE(INI_PLAIN, read_bool, slide)},
	{"margin", PAGE(INI_PLAIN, read_int, margin), 0, MAX_MARGIN},
	{"gap", PAGE(INI_PLAIN, read_int, gap), 0, MAX_MARGIN},
	{"background", PAGE(INI_EXACT, read_color, background)},

	{"command", SOURCE(INI_COMMAND, read_string, command)},
	{"file", SOURCE(INI_EXACT, read_string, file), .max = PATH_MAX - 1},
	{"every", SOURCE(INI_PLAIN, read_time, every), 1},
	{"timeout", SOURCE(INI_PLAIN, read_time, timeout), 1},
	{"stale", SOURCE(INI_PLAIN, read_time, stale)},
	{"format", SOURCE(INI_PLAIN, read_choice, json), .choices = formats},

	{"command", ON(INI_COMMAND, read_string, command)},
	{"page", ON(INI_PLAIN, read_string, page)},

	{"value", WIDGETS & ~IN(WIDGET_LINE), WIDGET(INI_TEXT, read_template, value)},
	{"label", METERS, WIDGET(INI_TEXT, read_template, label)},
	{"reading", METERS, WIDGET(INI_TEXT, read_template, reading)},
	{"icon", LETTERED, WIDGET(INI_EXACT, read_template, icon)},
	{"min", RANGED, WIDGET(INI_EXACT, read_limit, min)},
	{"max", IN(WIDGET_BAR), WIDGET(INI_EXACT, read_limit, max)},
	{"max", RANGED & ~IN(WIDGET_BAR), WIDGET(INI_EXACT, read_limit, max), .max = true},
	{"every", IN(WIDGET_GRAPH), WIDGET(INI_PLAIN, read_time, every), 1},
	{"when", WIDGETS | IN(WIDGET_COLUMN), WIDGET(INI_EXACT, read_condition, when)},
	{"beside", WIDGETS, WIDGET(INI_EXACT, read_condition, beside)},
	{"width", WIDGETS | IN(WIDGET_COLUMN), WIDGET(INI_PLAIN, read_length, width)},
	{"height", WIDGETS, WIDGET(INI_PLAIN, read_length, height)},
	{"rect", WIDGETS, WIDGET(INI_PLAIN, read_rect, rect)},
	{"font", LETTERED | IN(WIDGET_ICON), WIDGET(INI_PLAIN, read_string, font),
         .max = OLED_MAX_FONT_NAME},
	{"lang", LETTERED, WIDGET(INI_PLAIN, read_string, lang), .max = MAX_LANG},
	{"size", LETTERED | IN(WIDGET_ICON), WIDGET(INI_PLAIN, read_int, size), 1,
         OLED_MAX_FONT_SIZE},
	{"max-size", LETTERED | IN(WIDGET_ICON), WIDGET(INI_PLAIN, read_int, max_size), 1,
         OLED_MAX_FONT_SIZE},
	{"antialias", LETTERED | IN(WIDGET_ICON), WIDGET(INI_PLAIN, read_bool, antialias)},
	{"color", WIDGETS, WIDGET(INI_EXACT, read_color, color)},
	{"background", WIDGETS, WIDGET(INI_EXACT, read_color, background)},
	{"align", WIDGETS, WIDGET(INI_PLAIN, read_choice, align), .choices = align_names},
	{"valign", WIDGETS, WIDGET(INI_PLAIN, read_choice, valign), .choices = valign_names},
	{"overflow", IN(WIDGET_TEXT), WIDGET(INI_PLAIN, read_choice, overflow),
         .choices = overflows},
	{"speed", IN(WIDGET_TEXT), WIDGET(INI_PLAIN, read_int, speed), 1, OLED_MAX_SCROLL_SPEED},
	{"pause", IN(WIDGET_TEXT), WIDGET(INI_PLAIN, read_pause, pause_ms)},
	{"fit", IN(WIDGET_IMAGE), WIDGET(INI_PLAIN, read_choice, fit), .choices = fit_names},
	{"dither", IN(WIDGET_IMAGE), WIDGET(INI_PLAIN, read_choice, dither),
         .choices = dither_names},
	{0},
};

_Static_assert(ARRAY_SIZE(page_keys) <= PAGE_MAX_KEYS, "the parser keeps a line for each key");

const struct page_key *page_key_find(int section, const char *name, struct error *error)
{
	struct suggestion suggestion = {.typed = parse_same_word(name, "colour") ? "color" : name};
	unsigned elsewhere = 0;

	for (const struct page_key *key = page_keys; key->name; key++) {
		bool same = parse_same_word(suggestion.typed, key->name);

		if (same && key->sections & IN(section))
			return key;
		if (same)
			elsewhere |= key->sections;
		if (key->sections & IN(section))
			suggestion_offer(&suggestion, key->name);
	}
	error_format(error, "[%s] has no key '%.60s'", value_name(section_names, section), name);
	if (elsewhere)
		error_format(error, "%s; it belongs in a section such as [%s]", error->message,
		             value_name(section_names, __builtin_ctz(elsewhere)));
	else
		error_suggest(error, "", &suggestion);
	return NULL;
}
