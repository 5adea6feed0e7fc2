#pragma once

/* Characters to glyphs, each from the first font that has it. The result serves every size. */

#include "text/choice.h"
#include "text/prose.h"

/* Fonts in one text. The last few places are kept for Unifont, which has everything. */
#define SHAPE_MAX_FONTS 24
#define SHAPE_MAX_ELLIPSIS 3

enum shaped_kind {
	SHAPED_INK,
	SHAPED_SPACE,
	SHAPED_TAB,
	SHAPED_LINE_END,
};

/* Lengths are in the font's units. */
struct shaped_glyph {
	uint32_t id;
	uint32_t zero;            /* for a digit, the zero of its script; otherwise 0 */
	int32_t advance, kerning; /* the font's own advance, and what shaping added to it */
	int32_t dx, dy;
	uint8_t font;   /* in shaped.fonts */
	uint8_t kind;   /* enum shaped_kind */
	uint8_t level;  /* as in struct letter */
	uint8_t before; /* enum line_break */
	bool paragraph_rtl;
};

struct shaped {
	struct font *fonts[SHAPE_MAX_FONTS]; /* all open; the primary is first */
	int font_count;
	struct shaped_glyph *glyphs; /* in reading order */
	int count;
	struct shaped_glyph ellipsis[SHAPE_MAX_ELLIPSIS];
	int ellipsis_count;
};

/* Characters that no font has are replaced in `prose`. Call shaped_finish() after a failure too. */
int shaped_init(struct shaped *shaped, struct prose *prose, struct choice *choice,
                struct error *error);
void shaped_finish(struct shaped *shaped);
