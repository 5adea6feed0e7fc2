#include "text/choice.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <string.h>

#include "client/lib/oled.h"
#include "text/font_name.h"

#define DEFAULT_FAMILY "DejaVu Sans"

/* HarfBuzz keeps every language that it is told of, so only these ever reach it. */
static const char *const shaped_languages[] = {
	"ar", "az", "bg", "ca", "el", "fa",    "he",    "hi",      "ja", "kk", "ko",
	"ks", "ku", "mk", "mr", "ne", "nl",    "pl",    "ro",      "sd", "sr", "th",
	"tr", "ug", "ur", "vi", "yi", "zh-hk", "zh-tw", "zh-hant", "zh",
};

/* Within a rank, fonts keep fontconfig's order. */
enum rank {
	RANK_NAMED,
	RANK_OUTLINE,
	RANK_UNIFONT_FOR_LANGUAGE,
	RANK_UNIFONT,
	RANK_BITMAP,
	RANK_COLOUR, /* a line drawing reads better than a picture without its colours */
	RANK_PLACEHOLDERS,
	RANK_COUNT,
};

int choice_key_set_lang(struct choice_key *key, const char *lang, struct error *error)
{
	size_t length = strcspn(lang, ".@");

	memset(key->lang, 0, sizeof(key->lang));
	for (size_t i = 0; i < length; i++) {
		unsigned char c = lang[i] == '_' ? '-' : lang[i];

		if (c >= 0x80 || !(isalnum(c) || c == '-'))
			return error_set(error, -EINVAL,
			                 "'%s' is not a language code, such as ja or zh-TW", lang);
		if (i < sizeof(key->lang) - 1)
			key->lang[i] = (char)tolower(c);
	}
	return 0;
}

static bool is_language(const char *lang, const char *prefix)
{
	size_t length = strlen(prefix);

	return strncmp(lang, prefix, length) == 0 && (!lang[length] || lang[length] == '-');
}

static void read_options(struct choice *choice)
{
	FcLangSet *languages;
	FcBool antialias;
	double size;

	if ((FcPatternGetDouble(choice->wanted, FC_PIXEL_SIZE, 0, &size) == FcResultMatch ||
	     FcPatternGetDouble(choice->wanted, FC_SIZE, 0, &size) == FcResultMatch) &&
	    size >= 1)
		choice->size = (int)lround(MIN(size, OLED_MAX_FONT_SIZE + 1));
	if (FcPatternGetBool(choice->wanted, FC_ANTIALIAS, 0, &antialias) == FcResultMatch)
		choice->no_antialias = !antialias;
	if (choice->key.lang[0] &&
	    FcPatternGetLangSet(choice->wanted, FC_LANG, 0, &languages) != FcResultMatch)
		FcPatternAddString(choice->wanted, FC_LANG, (FcChar8 *)choice->key.lang);

	choice->language = hb_language_from_string("en", -1);
	for (size_t i = ARRAY_SIZE(shaped_languages); i-- > 0;)
		if (is_language(choice->key.lang, shaped_languages[i]))
			choice->language = hb_language_from_string(shaped_languages[i], -1);
}

static struct font *get_font(struct choice *choice, FcPattern *pattern)
{
	unsigned synthesis = 0;

	if (pattern_int(choice->wanted, FC_WEIGHT) >= FC_WEIGHT_DEMIBOLD &&
	    pattern_int(pattern, FC_WEIGHT) <= FC_WEIGHT_MEDIUM)
		synthesis |= FONT_EMBOLDEN;
	if (pattern_int(choice->wanted, FC_SLANT) != FC_SLANT_ROMAN &&
	    pattern_int(pattern, FC_SLANT) == FC_SLANT_ROMAN)
		synthesis |= FONT_SLANT;
	return catalog_font(choice->catalog, pattern,
	                    pattern_bitmap_size(pattern, 0) > 0 ? 0 : synthesis);
}

static int find_primary(struct choice *choice, struct error *error)
{
	FcPattern *match;
	int r;

	if (!pattern_string(choice->wanted, FC_FAMILY)[0]) {
		if (pattern_int(choice->wanted, FC_SPACING) >= FC_MONO)
			FcPatternAddString(choice->wanted, FC_FAMILY, (FcChar8 *)"monospace");
		FcPatternAddString(choice->wanted, FC_FAMILY, (FcChar8 *)DEFAULT_FAMILY);
		FcPatternAddString(choice->wanted, FC_FAMILY, (FcChar8 *)"sans-serif");
	}
	r = font_name_match(choice->catalog, choice->wanted, &match, error);
	if (r >= 0)
		choice->primary = get_font(choice, match);
	return r;
}

int choice_create(struct catalog *catalog, const struct choice_key *key,
                  const struct rom_family *family, struct font_rom *rom, struct rom_map *map,
                  struct choice **choice, struct error *error)
{
	struct choice *self = malloc(sizeof(*self));
	int r;

	if (!self)
		return error_set(error, -ENOMEM, "out of memory");
	*self = (struct choice){.key = *key, .rom_family = family, .catalog = catalog};
	r = font_name_parse(family ? family->fallback : key->name, &self->wanted, error);
	if (r >= 0 && family)
		self->primary = rom_font_create(rom, map, family, key->lang);
	else if (r >= 0)
		r = find_primary(self, error);
	if (r >= 0 && !self->primary)
		r = error_set(error, -ENOMEM, "out of memory");
	/* The language comes only now: it steers the fallback, and leaves Latin text alone. */
	if (r >= 0)
		read_options(self);
	if (r >= 0 && self->size > OLED_MAX_FONT_SIZE)
		r = error_set(error, -EINVAL, "the size in '%s' is over the limit of %d pixels",
		              key->name, OLED_MAX_FONT_SIZE);
	if (r < 0) {
		choice_destroy(self);
		return r;
	}
	*choice = self;
	return 0;
}

void choice_destroy(struct choice *choice)
{
	if (!choice)
		return;
	if (choice->rom_family)
		font_destroy(choice->primary);
	if (choice->wanted)
		FcPatternDestroy(choice->wanted);
	free(choice->fallbacks);
	free(choice);
}

static enum rank rank_of(const struct choice *choice, FcPattern *pattern)
{
	const char *family = pattern_string(pattern, FC_FAMILY);

	if (font_name_lists(choice->wanted, pattern))
		return RANK_NAMED;
	if (pattern_bool(pattern, FC_COLOR))
		return RANK_COLOUR;
	if (!pattern_is_unifont(pattern))
		return pattern_bitmap_size(pattern, 0) > 0 ? RANK_BITMAP : RANK_OUTLINE;
	/* These two fill the private-use area, where the user's icon fonts are. */
	if (strstr(family, "CSUR") || strstr(family, "Sample"))
		return RANK_PLACEHOLDERS;
	return (strstr(family, "JP") != NULL) == is_language(choice->key.lang, "ja")
	               ? RANK_UNIFONT_FOR_LANGUAGE
	               : RANK_UNIFONT;
}

/* Keeps the fonts that add to what those before them cover. */
static void add_fallbacks(struct choice *choice, const FcFontSet *sorted, const uint8_t *ranks,
                          FcCharSet *covered)
{
	for (int rank = 0; rank < RANK_COUNT; rank++) {
		for (int i = 0; i < sorted->nfont; i++) {
			FcPattern *pattern = sorted->fonts[i];
			FcBool adds = FcFalse;
			struct font *font;

			if (ranks[i] != rank)
				continue;
			FcCharSetMerge(covered, pattern_charset(pattern), &adds);
			font = adds ? get_font(choice, pattern) : NULL;
			if (font && font != choice->primary)
				choice->fallbacks[choice->fallback_count++] = font;
		}
	}
}

static void find_fallbacks(struct choice *choice)
{
	FcFontSet *sorted = catalog_sort(choice->catalog, choice->wanted);
	size_t room = sorted ? sorted->nfont + 1 : 1;
	FcCharSet *covered = FcCharSetCreate();
	uint8_t *ranks = malloc(room);

	choice->fallbacks = calloc(room, sizeof(struct font *));
	if (sorted && covered && ranks && choice->fallbacks) {
		for (int i = 0; i < sorted->nfont; i++)
			ranks[i] = rank_of(choice, sorted->fonts[i]);
		add_fallbacks(choice, sorted, ranks, covered);
	}
	free(ranks);
	if (covered)
		FcCharSetDestroy(covered);
	if (sorted)
		FcFontSetDestroy(sorted);
}

struct font *choice_font(struct choice *choice, int index)
{
	if (index == 0)
		return choice->primary;
	if (!choice->fallbacks)
		find_fallbacks(choice);
	return index <= choice->fallback_count ? choice->fallbacks[index - 1] : NULL;
}
