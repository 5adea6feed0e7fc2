#pragma once

/* The fonts that FreeType reads from files. Each keeps the patterns that it is given. */

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include FT_FREETYPE_H

#include "text/fonts/font.h"

#define UNIFONT_SIZE 16

enum font_options {
	/* Styles to imitate, where a family lacks them. */
	FONT_EMBOLDEN = 1 << 0,
	FONT_SLANT = 1 << 1,
	FONT_ALL_WIDTHS = 1 << 2,
	FONT_SMALL = 1 << 3, /* see small_font.h */
	FONT_MONOSPACED = 1 << 4,
};

/* Both return NULL when out of memory. A bitmap font has the sizes of all patterns in `all` that
 * share its family and style; with FONT_ALL_WIDTHS, its family, slant and boldness. */
struct font *outline_font_create(FT_Library library, FcPattern *pattern, unsigned options);
struct font *bitmap_font_create(FT_Library library, FcPattern *pattern, const FcFontSet *all,
                                unsigned options);

/* The member of the pattern's bitmap family that is nearest to `wanted` in all but size. */
FcPattern *bitmap_family_match(FcPattern *pattern, const FcFontSet *all, FcPattern *wanted);

/* Close it with FT_Done_Face(). */
int font_file_open(FT_Library library, FcPattern *pattern, FT_Face *face, struct error *error);

/* 0 if the face lacks the character. */
uint32_t font_file_glyph_id(FT_Face face, uint32_t code);

/* Takes the ink and advance of the rendered glyph in `slot`, which is `zoom` times too large. */
int font_file_take_glyph(FT_GlyphSlot slot, double zoom, bool one_bit, struct glyph *glyph,
                         struct error *error);

/* A pattern's values: "", 0, false or NULL where it has none. */
const char *pattern_string(FcPattern *pattern, const char *property);
const char *pattern_nth_string(FcPattern *pattern, const char *property, int n); /* or NULL */
int pattern_int(FcPattern *pattern, const char *property);
bool pattern_bool(FcPattern *pattern, const char *property);
FcCharSet *pattern_charset(FcPattern *pattern);

bool pattern_is_bold(FcPattern *pattern);

/* Unifont's outlines trace a grid of 16 pixels, and are treated as a bitmap of that size. */
bool pattern_is_unifont(FcPattern *pattern);

/* The pattern's nth bitmap size, or 0. An outline font has none, but for Unifont and for
 * Misaki, whose grid of 8 has to be known before any file is open. */
int pattern_bitmap_size(FcPattern *pattern, int n);
