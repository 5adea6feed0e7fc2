#include "text/fonts/small_font.h"

#include <string.h>
#include <strings.h>

#include "text/fonts/bitmap_strike.h"
#include "text/fonts/embolden.h"
#include "text/fonts/glyph.h"
#include "text/fonts/small_bold.h"
#include "text/fonts/small_glyphs.h"

#define LOAD_COST 12
#define MIN_SIZE 6
#define MIN_BOLD_SIZE 8
#define SIZES (SMALL_FONT_MAX_SIZE - MIN_SIZE + 1)
#define GREEK_ALPHA 0x3b1
#define CYRILLIC_A 0x430
#define CYRILLIC_LAST 0x45f
#define FIGURE_SPACE 0x2007
#define FIRST_EMOJI 0x1f300

/* A size is also the height of its line, and names the misc-fixed font of that height. */
static const struct step {
	int source; /* the size that most glyphs come from */
	int ascent;
	int cell, space; /* the monospaced advance, and the proportional one of a space */
	struct {
		const uint_least32_t *characters;
		int source;
	} borrowed;
} steps[SIZES] = {
	{6, 5, 4, 3},
	/* Four columns fill in Ж and Ш. 6x9 has the same height of letter, and five for them. */
	{7, 6, 5, 3, {U"vЖМШЩЫЮФжмшщыюфΜΦΨφψω", 9}},
	/* The 4 of 6x9 is wider than its other digits, and would space them all out. */
	{9, 7, 6, 3, {U"°4", 7}},
	{9, 7, 6, 3, {U"°4", 7}},
	/* The dots of 6x10 are crosses. */
	{10, 8, 6, 4, {U".,:;", 9}},
};

struct small_font {
	struct font font;
	unsigned options;
	struct bitmap_strike strikes[SIZES];
	FT_Library library;
};

/* Each size comes in many encodings, and only the Unicode one has both Greek and Cyrillic. */
static FcPattern *find_size(const FcFontSet *all, int size)
{
	for (int i = 0; i < all->nfont; i++) {
		FcPattern *pattern = all->fonts[i];
		const char *family = pattern_string(pattern, FC_FAMILY);

		if ((strcmp(family, "Fixed") == 0 || strcmp(family, "Misc Fixed") == 0) &&
		    pattern_bitmap_size(pattern, 0) == size &&
		    strcasecmp(pattern_string(pattern, FC_FOUNDRY), "Misc") == 0 &&
		    FcCharSetHasChar(pattern_charset(pattern), GREEK_ALPHA) &&
		    FcCharSetHasChar(pattern_charset(pattern), CYRILLIC_A))
			return pattern;
	}
	return NULL;
}

FcPattern *small_font_find(const FcFontSet *all)
{
	FcPattern *pattern = NULL;

	for (int size = MIN_SIZE; size <= SMALL_FONT_MAX_SIZE; size++) {
		pattern = find_size(all, size);
		if (!pattern)
			break;
	}
	return pattern;
}

static bool has(struct font *font, uint32_t code)
{
	uint32_t mark;

	code = small_glyph_substitute(code);
	for (uint32_t letter; small_glyph_split(code, &letter, &mark);)
		code = letter;
	return bitmap_strike_nearest(((struct small_font *)font)->strikes, SIZES, 0, code) ||
	       small_glyph_find(code, SMALL_FONT_MAX_SIZE, false);
}

static void close_font(struct font *font)
{
	bitmap_strikes_close(((struct small_font *)font)->strikes, SIZES);
}

static int pick_size(struct font *font, int size, struct font_size *picked, struct error *error)
{
	int pixels = CLAMP(size, MIN_SIZE, SMALL_FONT_MAX_SIZE);
	int ascent = steps[pixels - MIN_SIZE].ascent;

	*picked = (struct font_size){pixels, 1, ascent, pixels - ascent};
	return 0;
}

static int load_from(struct small_font *self, int size, uint32_t code, struct glyph *glyph,
                     struct error *error)
{
	return bitmap_strike_load(bitmap_strike_nearest(self->strikes, SIZES, size, code),
	                          self->library, code, glyph, error);
}

/* Lines and blocks, which have to meet those of the next cell. */
static bool fills_cell(uint32_t code)
{
	return code >= 0x2500 && code <= 0x259f;
}

static bool ends_in_equal_rows(const struct glyph *glyph)
{
	const uint8_t *last = glyph->alpha + (glyph->height - 1) * glyph->width;

	return glyph->height > 1 && memcmp(last, last - glyph->width, glyph->width) == 0;
}

/* For a line with one row less below the baseline than the glyph has. A plain stem is shortened;
 * any other glyph comes from the font of the line's own height. */
static int shorten(struct small_font *self, int pixels, uint32_t code, struct glyph *glyph,
                   struct error *error)
{
	int cell = glyph->advance, r;

	if (ends_in_equal_rows(glyph) || (fills_cell(code) && glyph->height > 1)) {
		glyph->height--;
		return 0;
	}
	free(glyph->alpha);
	*glyph = (struct glyph){0};
	r = load_from(self, pixels, code, glyph, error);
	if (glyph->left + glyph->width + 1 < cell)
		glyph->left++;
	return r;
}

static void set_advance(const struct small_font *self, const struct step *step, uint32_t code,
                        bool bold, struct glyph *glyph)
{
	hb_unicode_general_category_t category =
		hb_unicode_general_category(hb_unicode_funcs_get_default(), code);

	if ((self->options & FONT_MONOSPACED) || code == FIGURE_SPACE || fills_cell(code) ||
	    category == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK) {
		/* As in a terminal, an emoji takes two cells. */
		glyph->advance = (step->cell + bold) * (code >= FIRST_EMOJI ? 2 : 1);
	} else if (glyph->width == 0) {
		glyph->advance = step->space + bold;
	} else {
		glyph->left = 0;
		glyph->advance = glyph->width + 1;
	}
}

static int load_plain(struct small_font *self, int pixels, uint32_t code, struct glyph *glyph,
                      struct error *error)
{
	const struct step *step = &steps[pixels - MIN_SIZE];
	bool has_room = !(self->options & FONT_MONOSPACED) || step->cell > SMALL_GLYPH_WIDTH;
	const struct small_glyph *drawing = small_glyph_find(code, pixels, !has_room);
	int source = step->source, r;

	if (drawing)
		return small_glyph_draw(drawing, glyph, error);
	for (const uint_least32_t *c = step->borrowed.characters; has_room && c && *c; c++)
		if (*c == code)
			source = step->borrowed.source;
	r = load_from(self, source, code, glyph, error);
	if (r >= 0 && source > pixels && glyph->top + glyph->height > pixels - step->ascent)
		r = shorten(self, pixels, code, glyph, error);
	if (r >= 0 && source < pixels && glyph->left == 0 && glyph->width < SMALL_GLYPH_WIDTH)
		glyph->left++;
	return r;
}

/* Lower-case letters are five rows high where they can be: see small_bold.h. Cyrillic has that
 * height in the largest size. One that is `marked` needs the fifth row for its mark. */
static int load_bold(struct small_font *self, int pixels, uint32_t code, bool marked,
                     struct glyph *glyph, struct error *error)
{
	bool monospaced = self->options & FONT_MONOSPACED;
	bool taller = pixels <= SMALL_BOLD_MAX_SIZE && !marked;
	int ascent = steps[pixels - MIN_SIZE].ascent;
	int r = taller ? small_bold_draw(code, monospaced, glyph, error) : 0;

	if (r != 0)
		return MIN(r, 0);
	if (taller && code >= CYRILLIC_A && code <= CYRILLIC_LAST)
		r = load_plain(self, SMALL_FONT_MAX_SIZE, code, glyph, error);
	if (r >= 0 && (!glyph->alpha || -glyph->top > ascent ||
	               glyph->top + glyph->height > pixels - ascent)) {
		free(glyph->alpha);
		*glyph = (struct glyph){0};
		r = load_plain(self, pixels, code, glyph, error);
	}
	return r >= 0 && glyph->alpha ? embolden_glyph(glyph, !monospaced, error) : r;
}

static int load(struct font *font, int pixels, uint32_t id, bool one_bit, struct glyph *glyph,
                struct error *error)
{
	struct small_font *self = (struct small_font *)font;
	const struct step *step = &steps[pixels - MIN_SIZE];
	bool bold = (self->options & FONT_EMBOLDEN) && pixels >= MIN_BOLD_SIZE;
	uint32_t code = small_glyph_substitute(id), marks[2], letter;
	size_t count = 0;
	int r;

	for (; count < ARRAY_SIZE(marks) && small_glyph_split(code, &letter, &marks[count]);
	     count++)
		code = letter;
	r = bold ? load_bold(self, pixels, code, count > 0, glyph, error)
	         : load_plain(self, pixels, code, glyph, error);
	set_advance(self, step, id, bold, glyph);
	/* These come last, as they may hang over the next letter. */
	while (r >= 0 && count > 0)
		r = small_glyph_add_mark(glyph, code, marks[--count], pixels - step->ascent, error);
	return r;
}

static const struct font_ops ops = {
	.has = has,
	.open = font_open_pixel,
	.pick_size = pick_size,
	.load = load,
	.close = close_font,
};

struct font *small_font_create(FT_Library library, const FcFontSet *all, unsigned options)
{
	struct small_font *self = calloc(1, sizeof(*self));

	if (!self)
		return NULL;
	font_init(&self->font, &ops, LOAD_COST);
	self->library = library;
	self->options = options;
	for (int i = 0; i < SIZES; i++)
		self->strikes[i] =
			(struct bitmap_strike){MIN_SIZE + i, find_size(all, MIN_SIZE + i)};
	return &self->font;
}
