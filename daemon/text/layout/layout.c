#include "text/layout/layout.h"

#include <errno.h>
#include <limits.h>

#include "text/layout/measure.h"

#define UNBOUNDED (INT_MAX / 2)

struct glyph_range {
	int start, end;
	bool bad_break;
};

int layout_init(struct text_layout *layout, const struct shaped *shaped, struct glyph_cache *cache)
{
	size_t most = shaped->count + 1;

	*layout = (struct text_layout){.shaped = shaped, .cache = cache};
	layout->lines = reallocarray(NULL, most, sizeof(*layout->lines));
	layout->placed =
		reallocarray(NULL, most * (1 + SHAPE_MAX_ELLIPSIS), sizeof(*layout->placed));
	return layout->lines && layout->placed ? 0 : -ENOMEM;
}

void layout_finish(struct text_layout *layout)
{
	free(layout->lines);
	free(layout->placed);
}

static bool is_blank(const struct shaped_glyph *glyph)
{
	return glyph->kind == SHAPED_SPACE || glyph->kind == SHAPED_TAB;
}

/* As much of start..end as `room` holds, and at least one character. */
static struct glyph_range find_break(struct text_layout *layout, int start, int end, int room,
                                     enum line_break worst)
{
	const struct shaped_glyph *glyphs = layout->shaped->glyphs;
	int wanted = 0, possible = 0, pen = 0;

	for (int i = start; i < end; i++) {
		if (i > start && glyphs[i].before >= worst)
			wanted = i;
		if (i > start && glyphs[i].before >= BREAK_IN_WORD)
			possible = i;
		pen += measure_glyph(layout, &glyphs[i], pen).advance;
		if (pen > room && possible && !is_blank(&glyphs[i]))
			return (struct glyph_range){start, wanted ? wanted : possible, !wanted};
	}
	return (struct glyph_range){start, end};
}

/* Rule L2 of the bidirectional algorithm. The glyphs' levels are in `y`. */
static void reorder(struct placed_glyph *placed, int count)
{
	int highest = 0;

	for (int i = 0; i < count; i++)
		highest = MAX(highest, placed[i].y);
	for (int level = highest; level > 0; level--) {
		for (int start = 0, end; start < count; start = end + 1) {
			for (end = start; end < count && placed[end].y >= level;)
				end++;
			for (int a = start, b = end - 1; a < b; a++, b--) {
				struct placed_glyph swapped = placed[a];

				placed[a] = placed[b];
				placed[b] = swapped;
			}
		}
	}
}

/* Tall ink first takes the room that the other side leaves unused, and only then adds height. */
static void set_height(const struct text_layout *layout, struct text_line *line,
                       struct oled_rect ink)
{
	const struct font_size *size = &layout->sizes[0];
	int ascent = size->ascent * size->scale, descent = size->descent * size->scale;
	int above = MAX(-ink.y, 0), below = MAX(ink.y + ink.height, 0);

	line->ascent = MAX(above, ascent - MAX(below - descent, 0));
	line->descent = MAX(below, descent - MAX(above - ascent, 0));
}

static void place(struct text_layout *layout, struct text_line *line, struct glyph_range range,
                  bool ellipsis)
{
	const struct shaped *shaped = layout->shaped;
	struct placed_glyph *placed = layout->placed + line->first;
	struct oled_rect ink = {0};
	int count = 0, pen = 0, left;

	/* Advances are taken in reading order, for the tabs' sake, and wait in `x`. */
	for (int i = range.start; i < range.end + (ellipsis ? shaped->ellipsis_count : 0); i++) {
		const struct shaped_glyph *glyph =
			i < range.end ? &shaped->glyphs[i] : &shaped->ellipsis[i - range.end];

		placed[count] =
			(struct placed_glyph){glyph, measure_glyph(layout, glyph, pen).advance,
		                              i < range.end ? glyph->level : line->rtl};
		pen += placed[count++].x;
	}
	reorder(placed, count);
	pen = 0;
	for (int i = 0; i < count; i++) {
		struct glyph_extent extent = measure_glyph(layout, placed[i].shaped, 0);
		int advance = placed[i].x;

		placed[i].x = pen + extent.dx;
		placed[i].y = extent.dy;
		ink = rect_union(ink, rect_moved(extent.ink, pen, 0));
		pen += advance;
	}
	left = MIN(ink.x, 0);
	for (int i = 0; i < count; i++)
		placed[i].x -= left;
	line->count = count;
	line->width = MAX(MAX(pen, ink.x + ink.width), 0) - left;
	set_height(layout, line, ink);
}

static struct glyph_range trimmed(const struct text_layout *layout, struct glyph_range range)
{
	while (range.end > range.start && is_blank(&layout->shaped->glyphs[range.end - 1]))
		range.end--;
	return range;
}

static int room_of(const struct text_layout *layout)
{
	return layout->rules.width > 0 ? layout->rules.width : UNBOUNDED;
}

/* Fills a line from start..end, breaking at `worst` or better. Returns the part that it took. */
static struct glyph_range fill(struct text_layout *layout, struct text_line *line, int start,
                               int end, enum line_break worst, bool ellipsis)
{
	const struct shaped *shaped = layout->shaped;
	int room = room_of(layout), reserved = 0;

	for (int i = 0; ellipsis && i < shaped->ellipsis_count; i++)
		reserved += measure_glyph(layout, &shaped->ellipsis[i], 0).advance;
	/* Ink may reach past the advances, and then one character less has to do. */
	for (int tries = 0;; tries++) {
		struct glyph_range range =
			worst == BREAK_NEVER
				? (struct glyph_range){start, end}
				: find_break(layout, start, end, room - reserved, worst);
		bool trim = layout->rules.trim || ellipsis || range.end < end;

		place(layout, line, trim ? trimmed(layout, range) : range, ellipsis);
		if (line->width > room && !trim)
			place(layout, line, trimmed(layout, range), ellipsis);
		if (line->width <= room || worst == BREAK_NEVER || tries == 4)
			return range;
		reserved += (line->width - room) << tries;
	}
}

static int paragraph_end(const struct shaped *shaped, int start)
{
	while (start < shaped->count && shaped->glyphs[start].kind != SHAPED_LINE_END)
		start++;
	return start;
}

static bool is_too_high(const struct text_layout *layout, int height)
{
	return layout->rules.height > 0 && height > layout->rules.height;
}

static void add_lines(struct text_layout *layout)
{
	const struct layout_rules *rules = &layout->rules;
	const struct shaped *shaped = layout->shaped;
	/* Without wrapping, a break only tells where the ellipsis is needed. */
	enum line_break worst = rules->ellipsis && !rules->wrap ? BREAK_IN_WORD : rules->wrap;
	struct glyph_range previous = {0}, range;
	int end = paragraph_end(shaped, 0), height = 0;

	for (int start = 0; start <= shaped->count && glyph_cache_status(layout->cache) >= 0;) {
		struct text_line *line = &layout->lines[layout->line_count];

		*line = (struct text_line){
			.first = layout->line_count > 0 ? line[-1].first + line[-1].count : 0,
			.rtl = start < end && shaped->glyphs[start].paragraph_rtl,
		};
		range = fill(layout, line, start, end, worst, false);
		if (!rules->wrap && range.end < end) {
			fill(layout, line, start, range.end, BREAK_IN_WORD, true);
			layout->truncated = true;
		}
		height += line->ascent + line->descent;
		if (rules->ellipsis && layout->line_count > 0 && is_too_high(layout, height)) {
			layout->shown = fill(layout, line - 1, previous.start, previous.end,
			                     BREAK_IN_WORD, true)
			                        .end;
			layout->truncated = true;
			return;
		}
		layout->line_count++;
		layout->truncated |= line->width > room_of(layout) || is_too_high(layout, height);
		layout->bad_breaks += range.bad_break;
		if (rules->trial && layout->truncated)
			return;
		previous = range;
		layout->shown = range.end;
		start = rules->wrap && range.end < end ? range.end : end + 1;
		if (start > end)
			end = paragraph_end(shaped, start);
	}
}

static bool is_table_row(const struct text_layout *layout, const struct text_line *line)
{
	for (int i = 0; i < line->count; i++)
		if (layout->placed[line->first + i].shaped->kind == SHAPED_TAB)
			return true;
	return false;
}

/* Rows of one width stay in line however they are aligned. */
static void widen_table_rows(struct text_layout *layout)
{
	struct text_line *end = layout->lines + layout->line_count;
	int width = 0;

	for (struct text_line *line = layout->lines; line < end; line++)
		if (is_table_row(layout, line))
			width = MAX(width, line->width);
	for (struct text_line *line = layout->lines; line < end; line++) {
		if (!is_table_row(layout, line))
			continue;
		for (int i = 0; line->rtl && i < line->count; i++)
			layout->placed[line->first + i].x += width - line->width;
		line->width = width;
	}
}

int layout_run(struct text_layout *layout, const struct layout_rules *rules, struct error *error)
{
	int r;

	layout->rules = *rules;

	layout->line_count = layout->width = layout->height = layout->shown = 0;
	layout->bad_breaks = 0;
	layout->truncated = false;
	r = measure_begin(layout, error);
	if (r < 0)
		return r;
	add_lines(layout);
	if (columns_are_table(&layout->columns))
		widen_table_rows(layout);
	for (int i = 0; i < layout->line_count; i++) {
		layout->width = MAX(layout->width, layout->lines[i].width);
		layout->height += layout->lines[i].ascent + layout->lines[i].descent;
	}
	return glyph_cache_status(layout->cache);
}
