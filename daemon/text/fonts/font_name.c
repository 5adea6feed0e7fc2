#include "text/fonts/font_name.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "common/suggest.h"
#include "protocol/types.h"

static const char *const properties[] = {
	FC_FAMILY,  FC_STYLE, FC_WEIGHT,     FC_SLANT, FC_WIDTH,     FC_SPACING,
	FC_FOUNDRY, FC_SIZE,  FC_PIXEL_SIZE, FC_LANG,  FC_ANTIALIAS,
};

/* For these, fontconfig's choice is what was asked for. */
static const char *const generic_families[] = {
	"sans-serif", "sans serif", "sans",    "serif",   "monospace",
	"mono",       "system-ui",  "cursive", "fantasy", "emoji",
};

static bool is_among(const char *word, const char *const *words, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (strcasecmp(word, words[i]) == 0)
			return true;
	return false;
}

/* Cuts the text at the first separator that has no backslash before it. */
static char *next_field(char **rest, char separator)
{
	char *field = *rest, *c = field;

	for (; *c && *c != separator; c++)
		if (*c == '\\' && c[1])
			c++;
	*rest = *c ? c + 1 : NULL;
	*c = '\0';
	return field + strspn(field, " ");
}

/* fontconfig would drop the "-JP" of "Unifont-JP" as a size that it cannot read. */
static void escape_hyphens(char *out, const char *families, bool may_end_in_size)
{
	for (const char *c = families; *c; c++) {
		if (*c == '\\' && c[1])
			*out++ = *c++;
		else if (*c == '-' &&
		         (!may_end_in_size || !c[1] || c[1 + strspn(c + 1, "0123456789.")]))
			*out++ = '\\';
		*out++ = *c;
	}
	*out = '\0';
}

/* fontconfig ignores a word that it does not know, and remembers an unknown property for ever. */
static int check_property(const char *field, struct error *error)
{
	char name[OLED_MAX_FONT_NAME + 1];
	const FcConstant *constant = FcNameGetConstant((const FcChar8 *)field);

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(field, "="), field);
	for (size_t i = 0; i < ARRAY_SIZE(properties); i++)
		if (constant ? strcmp(constant->object, properties[i]) == 0
		             : strcmp(name, properties[i]) == 0 && strchr(field, '='))
			return 0;
	if (strcasecmp(name, FC_FILE) == 0)
		return error_set(
			error, -EINVAL,
			"a font is chosen by name, not by file: 'sudo oledctl fonts add FILE' "
			"installs one and prints its name");
	return error_set(error, -EINVAL,
	                 "unknown '%s' in the font pattern: use a word such as bold or italic, or "
	                 "style=, weight=, slant=, width=, spacing=, foundry=, pixelsize= or lang=",
	                 name);
}

/* As fontconfig compares families: without regard to case or spaces. */
static bool same_name(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, " ");
		b += strspn(b, " ");
		if (tolower((unsigned char)*a) != tolower((unsigned char)*b))
			return false;
		if (!*a)
			return true;
	}
}

/* FreeType puts the foundry before a PCF font's family on some systems, such as Debian 13. */
static const char *portable_name(const char *name)
{
	return same_name(name, "Misc Fixed") ? "Fixed" : name;
}

static bool has_name(FcPattern *font, const char *property, const char *name)
{
	const char *value;

	for (int n = 0; (value = pattern_nth_string(font, property, n)); n++)
		if (same_name(portable_name(value), portable_name(name)))
			return true;
	return false;
}

bool font_name_is_default(FcPattern *wanted)
{
	static const char *const names[] = {"",     "sans-serif", "sans serif",
	                                    "sans", "monospace",  "mono"};

	return is_among(pattern_string(wanted, FC_FAMILY), names, ARRAY_SIZE(names));
}

bool font_name_lists(FcPattern *wanted, FcPattern *font)
{
	const char *family;

	for (int n = 0; (family = pattern_nth_string(wanted, FC_FAMILY, n)); n++)
		if (has_name(font, FC_FAMILY, family))
			return true;
	return false;
}

static FcPattern *find(const FcFontSet *fonts, const char *family, const char *style)
{
	static const char *const names[] = {FC_FAMILY, FC_FULLNAME, FC_POSTSCRIPT_NAME};
	bool generic = is_among(family, generic_families, ARRAY_SIZE(generic_families));

	for (size_t n = 0; n < ARRAY_SIZE(names); n++)
		for (int i = 0; i < fonts->nfont; i++)
			if ((generic || has_name(fonts->fonts[i], names[n], family)) &&
			    (!style || has_name(fonts->fonts[i], FC_STYLE, style)))
				return fonts->fonts[i];
	return NULL;
}

/* Whether a font has this name, although it looks like a pattern, as "fa-solid-900" does. */
static bool is_plain_name(const struct catalog *catalog, const char *name)
{
	return strpbrk(name, "-:,\\") &&
	       !is_among(name, generic_families, ARRAY_SIZE(generic_families)) &&
	       find(catalog_patterns(catalog), name, NULL);
}

int font_name_parse(const struct catalog *catalog, const char *name, FcPattern **pattern,
                    struct error *error)
{
	char copy[OLED_MAX_FONT_NAME + 1], checked[2 * sizeof(copy)], *rest = copy;
	const char *families, *last;

	if (is_plain_name(catalog, name)) {
		*pattern = FcPatternBuild(NULL, FC_FAMILY, FcTypeString, name, NULL);
		return *pattern ? 0 : error_set(error, -ENOMEM, "out of memory");
	}
	snprintf(copy, sizeof(copy), "%s", name);
	families = next_field(&rest, ':');
	last = strrchr(families, ',');
	escape_hyphens(checked, families, !is_plain_name(catalog, last ? last + 1 : families));
	while (rest) {
		const char *field = next_field(&rest, ':');
		size_t used = strlen(checked);
		int r = field[0] ? check_property(field, error) : 0;

		if (r < 0)
			return r;
		snprintf(checked + used, sizeof(checked) - used, ":%s", field);
	}
	*pattern = FcNameParse((FcChar8 *)checked);
	return *pattern ? 0 : error_set(error, -EINVAL, "cannot read the font pattern '%s'", name);
}

static bool looks_like_file(const char *name)
{
	static const char *const endings[] = {".ttf", ".otf", ".ttc",  ".otb",  ".bdf",
	                                      ".pcf", ".gz",  ".woff", ".woff2"};
	const char *dot = strrchr(name, '.');

	return strchr(name, '/') || (dot && is_among(dot, endings, ARRAY_SIZE(endings)));
}

static int explain(const FcFontSet *fonts, FcPattern *wanted, struct error *error)
{
	const char *family = pattern_string(wanted, FC_FAMILY);
	struct suggestion suggestion = {.typed = family};

	if (fonts->nfont == 0)
		return error_set(
			error, -ENOENT,
			"no font is installed: install fonts-dejavu-core and fonts-unifont");
	if (find(fonts, family, NULL))
		return error_set(error, -ENOENT,
		                 "the font '%s' has no style '%s'; 'oledctl fonts' lists them",
		                 family, pattern_string(wanted, FC_STYLE));
	if (looks_like_file(family))
		return check_property(FC_FILE, error);
	for (int i = 0; i < fonts->nfont; i++)
		suggestion_offer(&suggestion, pattern_string(fonts->fonts[i], FC_FAMILY));
	if (suggestion.best)
		return error_set(error, -ENOENT, "unknown font '%s'; did you mean '%s'?", family,
		                 suggestion.best);
	return error_set(
		error, -ENOENT,
		"unknown font '%s'; 'oledctl fonts' lists them, and 'oledctl fonts add FILE' "
		"installs one",
		family);
}

int font_name_match(const struct catalog *catalog, FcPattern *wanted, FcPattern **match,
                    struct error *error)
{
	const char *style = pattern_nth_string(wanted, FC_STYLE, 0), *family;
	FcFontSet *sorted = catalog_sort(catalog, wanted);

	*match = NULL;
	for (int n = 0; sorted && !*match && (family = pattern_nth_string(wanted, FC_FAMILY, n));
	     n++) {
		*match = find(sorted, family, style);
		/* DejaVu calls it Book. */
		if (!*match && style && same_name(style, "Regular"))
			*match = find(sorted, family, NULL);
	}
	if (sorted)
		FcFontSetDestroy(sorted);
	return *match ? 0 : explain(catalog_patterns(catalog), wanted, error);
}
