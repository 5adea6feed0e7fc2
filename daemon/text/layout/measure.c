#include "text/layout/measure.h"

#define TAB_SPACES 4

/* Notes a cell that ends in its line's tab number `column`, from 0. */
static void columns_add_cell(struct columns *columns, int column, int width)
{
	if (column >= MAX_COLUMNS)
		return;
	columns->rows += column == 0;
	columns->count = MAX(columns->count, column + 1);
	columns->widest[column] = MAX(columns->widest[column], width);
}

/* Call it after the last cell. `gap` is left between columns. */
static void columns_set_stops(struct columns *columns, int gap)
{
	for (int i = 0, stop = 0; i < columns->count; i++) {
		/* A column with nothing in it is an indent. */
		stop += columns->widest[i] ? columns->widest[i] + gap : TAB_SPACES * columns->space;
		columns->stops[i] = stop;
	}
}

/* The advance of a tab that is `pen` from the start of its line. */
static int columns_tab_advance(const struct columns *columns, int column, int pen)
{
	int regular = TAB_SPACES * columns->space, from = MAX(pen, 0);

	if (columns_are_table(columns) && column < columns->count && from < columns->stops[column])
		return columns->stops[column] - from;
	/* The next stop that leaves at least a space. */
	return (from + columns->space + regular - 1) / regular * regular - from;
}

/* The compact font that is nearest in size, unless Unifont is no larger than that. */
static struct font *pick_compact(const struct shaped *shaped, int size)
{
	const struct compact_font *best = shaped->compact;

	if (size >= UNIFONT_SIZE)
		return shaped->fonts[shaped->compact_slot];
	for (const struct compact_font *other = best + 1;
	     other < shaped->compact + shaped->compact_count; other++)
		if (abs(2 * (other->pixels - size) + 1) < abs(2 * (best->pixels - size) + 1))
			best = other;
	return best->font;
}

static int pick_sizes(struct text_layout *layout, struct error *error)
{
	const struct shaped *shaped = layout->shaped;

	for (int i = 0; i < shaped->font_count; i++) {
		struct font *font = shaped->fonts[i];
		int size = i == 0 ? layout->rules.size : layout_size(layout);
		int r;

		/* Beside other text, a pixel font looks better a little large than half the size.
		 */
		if (i > 0 && font_is_crisp(font) && !font_is_crisp(shaped->fonts[0]))
			size += MIN(size / 7, 4);
		if (shaped->compact_count > 0 && i == shaped->compact_slot)
			font = pick_compact(shaped, size);
		layout->fonts[i] = font;
		r = font->ops->pick_size(font, size, &layout->sizes[i], error);
		if (r < 0)
			return r;
	}
	return 0;
}

static int to_pixels(const struct text_layout *layout, int font, int units)
{
	int64_t per_em = layout->fonts[font]->units_per_em;
	int64_t scaled = (int64_t)units * layout->sizes[font].pixels;

	scaled = (scaled + (units < 0 ? -per_em : per_em) / 2) / per_em;
	return (int)CLAMP(scaled * layout->sizes[font].scale, -INT16_MAX, INT16_MAX);
}

static struct glyph_extent measure_id(struct text_layout *layout, int font, uint32_t id)
{
	const struct font_size *size = &layout->sizes[font];
	const struct glyph *glyph =
		glyph_cache_measure(layout->cache, layout->fonts[font], size, id);

	return (struct glyph_extent){
		.advance = glyph->advance * size->scale,
		.ink = {glyph->left * size->scale, glyph->top * size->scale,
	                glyph->width * size->scale, glyph->height * size->scale},
	};
}

static bool is_rough(const struct text_layout *layout, int font)
{
	return layout->rules.rough && !font_is_crisp(layout->fonts[font]);
}

static struct glyph_extent measure_code(struct text_layout *layout, int font, uint32_t code)
{
	hb_font_t *shaper = layout->fonts[font]->shaper;
	uint32_t id;

	if (!hb_font_get_nominal_glyph(shaper, code, &id))
		return (struct glyph_extent){0};
	if (is_rough(layout, font))
		return (struct glyph_extent){
			to_pixels(layout, font, hb_font_get_glyph_h_advance(shaper, id))};
	return measure_id(layout, font, id);
}

static struct digit_cell measure_digits(struct text_layout *layout, struct digit_set set)
{
	struct digit_cell cell = {0};
	struct glyph_extent digits[10];

	for (int i = 0; i < 10; i++) {
		digits[i] = measure_code(layout, set.font, set.zero + i);
		cell.advance = MAX(cell.advance, digits[i].advance);
	}
	for (int i = 0; i < 10; i++)
		cell.ink =
			rect_union(cell.ink, rect_moved(digits[i].ink,
		                                        (cell.advance - digits[i].advance) / 2, 0));
	return cell;
}

struct glyph_extent measure_glyph(struct text_layout *layout, const struct shaped_glyph *glyph,
                                  int pen)
{
	int font = glyph->font;
	struct glyph_extent extent;

	if (glyph->kind == SHAPED_TAB)
		return (struct glyph_extent){
			columns_tab_advance(&layout->columns, glyph->column, pen)};
	extent = is_rough(layout, font)
	                 ? (struct glyph_extent){to_pixels(layout, font, glyph->advance)}
	                 : measure_id(layout, font, glyph->id);
	if (font_is_pixel(layout->fonts[font])) {
		extent.dx = CLAMP(glyph->dx, -1, 0) * extent.advance;
		extent.advance = glyph->advance ? extent.advance : 0;
	} else {
		extent.dx = to_pixels(layout, font, glyph->dx);
		extent.dy = to_pixels(layout, font, glyph->dy);
		extent.advance = (glyph->advance ? extent.advance : 0) +
		                 to_pixels(layout, font, glyph->kerning);
	}
	if (glyph->digits) {
		const struct digit_cell *cell = &layout->digit_cells[glyph->digits - 1];

		extent.dx += MAX(cell->advance - extent.advance, 0) / 2;
		extent.advance = MAX(extent.advance, cell->advance);
		extent.ink = rect_union(rect_moved(extent.ink, extent.dx, extent.dy), cell->ink);
	} else {
		extent.ink = rect_moved(extent.ink, extent.dx, extent.dy);
	}
	return extent;
}

static void find_columns(struct text_layout *layout)
{
	const struct shaped *shaped = layout->shaped;
	int space = MAX(measure_code(layout, 0, ' ').advance, 1), cell = 0;

	layout->columns = (struct columns){.space = space};
	if (!shaped->has_tabs || !shaped->several_lines)
		return;
	for (const struct shaped_glyph *glyph = shaped->glyphs;
	     glyph < shaped->glyphs + shaped->count; glyph++) {
		if (glyph->kind == SHAPED_TAB)
			columns_add_cell(&layout->columns, glyph->column, cell);
		if (glyph->kind == SHAPED_TAB || glyph->kind == SHAPED_LINE_END)
			cell = 0;
		else
			cell += measure_glyph(layout, glyph, 0).advance;
	}
	/* Two narrow spaces, or one of a monospaced font. */
	columns_set_stops(&layout->columns,
	                  space < measure_code(layout, 0, 'n').advance ? 2 * space : space);
}

int measure_begin(struct text_layout *layout, struct error *error)
{
	int r = pick_sizes(layout, error);

	if (r < 0)
		return r;
	for (int i = 0; i < layout->shaped->digit_set_count; i++)
		layout->digit_cells[i] = measure_digits(layout, layout->shaped->digit_sets[i]);
	find_columns(layout);
	return 0;
}
