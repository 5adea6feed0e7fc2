#pragma once

/* A text in lines of whole pixels, and the rules that it was laid out by. */

#include "text/fonts/glyph.h"
#include "text/layout/shape.h"

struct layout_rules {
	int size;
	int width, height;    /* 0 leaves that side unbounded */
	enum line_break wrap; /* the worst break that is wanted; BREAK_NEVER for no wrapping */
	bool ellipsis;
	bool trim;  /* spaces at the end of a paragraph take no room */
	bool trial; /* stop as soon as it is clear that the text does not fit */
	bool rough; /* judge outline glyphs by their advances, without rendering any */
};

struct placed_glyph {
	const struct shaped_glyph *shaped;
	int x, y; /* the pen, from the line's left edge and its baseline */
};

/* A line's box holds all of its ink. */
struct text_line {
	int first, count; /* in layout.placed */
	int width, ascent, descent;
	bool rtl;
};

/* The box that any digit of a set fits. */
struct digit_cell {
	int advance;
	struct oled_rect ink;
};

#define MAX_COLUMNS 16 /* any more tabs in a line move to the regular stops */

/* Tab stops. Where several lines have tabs they form a table, whose columns line up. */
struct columns {
	int widest[MAX_COLUMNS]; /* of the cells that end in a tab */
	int stops[MAX_COLUMNS];
	int count, rows;
	int space; /* its advance */
};

static inline bool columns_are_table(const struct columns *columns)
{
	return columns->rows > 1;
}

struct text_layout {
	const struct shaped *shaped;
	struct glyph_cache *cache;
	struct layout_rules rules;
	struct font *fonts[SHAPE_MAX_FONTS]; /* those of `shaped`, or a compact one in its place */
	struct font_size sizes[SHAPE_MAX_FONTS];
	struct digit_cell digit_cells[SHAPE_MAX_DIGIT_SETS];
	struct columns columns;

	struct placed_glyph *placed;
	struct text_line *lines;
	int line_count;
	int width, height;
	int shown;      /* the shaped glyphs that the lines account for */
	bool truncated; /* an ellipsis or the box cuts the text short */
	int bad_breaks; /* lines that end at a worse place than `wrap` */
};

/* The size of the primary font, which for a pixel font may differ from the one in the rules. */
static inline int layout_size(const struct text_layout *layout)
{
	return layout->sizes[0].pixels * layout->sizes[0].scale;
}
