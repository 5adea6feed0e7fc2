#include "pages/layout/layout.h"

#include "common/macros.h"

#define LEAST_FILL_WIDTH 16 /* that texts leave for a bar or the like beside them */

void layout_append(struct layout_node *parent, struct layout_node *child)
{
	*(parent->last ? &parent->last->next : &parent->first) = child;
	parent->last = child;
	parent->count++;
}

struct oled_rect align_in(struct oled_rect box, int width, int height, int align, int valign)
{
	int spare_x = MAX(box.width - width, 0), spare_y = MAX(box.height - height, 0);

	box.width -= spare_x;
	box.height -= spare_y;
	if (align == OLED_ALIGN_RIGHT || align == OLED_ALIGN_END)
		box.x += spare_x;
	else if (align == OLED_ALIGN_CENTER || align == ALIGN_UNSET)
		box.x += spare_x / 2;
	if (valign != OLED_VALIGN_TOP)
		box.y += valign == OLED_VALIGN_BOTTOM ? spare_y : spare_y / 2;
	return box;
}

static struct slice slice_for(struct length length, int whole)
{
	switch (length.unit) {
	case LENGTH_PIXELS:
		return (struct slice){.fixed = (int)length.amount};
	case LENGTH_PERCENT:
		return (struct slice){.fixed = MAX((int)(whole * length.amount / 100), 1)};
	case LENGTH_SHARES:
		return (struct slice){.shares = length.amount};
	default:
		return (struct slice){.shares = 1};
	}
}

/* Gives each child's slice a length, and returns what is left over. */
static int share_out(struct layout_node *parent, int room)
{
	struct layout_node *node;
	double shares;
	bool again;
	int left;

	for (node = parent->first; node; node = node->next)
		node->slice.length = node->slice.fixed;
	do {
		again = false;
		shares = 0;
		left = room;
		for (node = parent->first; node; node = node->next) {
			left -= node->slice.length;
			shares += node->slice.length ? 0 : node->slice.shares;
		}
		for (node = parent->first; node; node = node->next) {
			int least = MAX(node->slice.least, 1);

			if (!node->slice.length && left * node->slice.shares < least * shares) {
				node->slice.length = least;
				again = true;
			}
		}
	} while (again);
	for (node = parent->first; node; node = node->next) {
		if (!node->slice.length && shares > 0)
			node->slice.length = (int)(left * node->slice.shares / shares + 1e-6);
		room -= node->slice.length;
	}
	return room;
}

/* Equal shares get equal lengths. What then remains widens the gaps, and the ends too if nothing
 * takes shares. If there is too little room, the gaps go first, and then the last children. */
static void divide(struct layout_node *parent, int start, int length, int gap)
{
	int end = start + length, gaps = parent->count - 1, spare, used = 0, i = 0;
	bool flexible = false;

	while ((spare = share_out(parent, length - gaps * gap)) < 0 && gap > 0)
		gap--;
	spare = MAX(spare, 0);
	for (const struct layout_node *node = parent->first; node; node = node->next)
		flexible = flexible || !node->slice.fixed;
	for (struct layout_node *node = parent->first; node; node = node->next, i++) {
		int extra = flexible && gaps ? (spare * i + gaps - 1) / gaps
		                             : spare * (i + 1) / (gaps + 2);

		node->slice.start = MIN(start + used + i * gap + extra, end);
		used += node->slice.length;
		node->slice.length = MIN(node->slice.length, end - node->slice.start);
	}
}

static struct layout_node *top_of(struct layout_node *cell)
{
	while (cell->above)
		cell = cell->above;
	return cell;
}

/* A cell of a table is measured for the whole of its column. */
static int text_width(struct layout_node *cell, int size)
{
	int width = 0;

	for (struct layout_node *node = top_of(cell); node; node = node->below)
		if (!node->blank)
			width = MAX(
				width,
				node->text->width(node, node->fixed_size ? node->font_size : size));
	return width;
}

/* The texts of a row share a size, so that they share a baseline. It is the largest at which they
 * fit in `room`, if they may be that small. Returns the width that they then need. */
static int size_texts(struct layout_node *texts, int room)
{
	int size = OLED_MAX_FONT_SIZE, smallest = OLED_MAX_FONT_SIZE;
	struct layout_node *node, *cell;

	for (node = texts; node; node = node->next_text) {
		for (cell = top_of(node); cell; cell = cell->below) {
			struct oled_rect own = cell->box;

			cell->box = node->box;
			if (!cell->fixed_size)
				size = MIN(size, cell->text->largest_size(cell));
			cell->box = own;
		}
	}
	for (node = texts; node; node = node->next_text)
		for (cell = top_of(node); cell; cell = cell->below)
			smallest = MIN(smallest, cell->text->smallest_size(cell, size));
	for (;;) {
		int needed = 0, cut = 0, least = smallest, next;

		for (node = texts; node; node = node->next_text) {
			int width;

			node->font_size = node->fixed_size ? node->font_size : size;
			width = text_width(node, node->font_size);
			needed += width;
			if (size <= node->cut_size)
				cut += MAX(width - LEAST_CUT_EMS * size, 0);
			else
				least = MAX(least, node->cut_size);
		}
		if (needed - cut <= MAX(room, 0) || size <= smallest)
			return needed;
		next = size > 16 ? MAX((int)((int64_t)size * MAX(room, 0) / needed) + 1, 16) : size;
		size = MAX(MIN(next, size - 1), least);
	}
}

/* Where texts do not fit, those that are short or must stay whole keep their width, and the others
 * share the rest. With `stretch`, nothing but the texts takes what is left. */
static void slice_texts(struct layout_node *texts, int count, int room, bool stretch)
{
	bool fit = size_texts(texts, room) <= room;

	for (struct layout_node *node = texts; node; node = node->next_text) {
		int width = MAX(text_width(node, node->font_size), 1);

		if (fit && stretch)
			node->slice = (struct slice){.shares = 1, .least = width};
		else if (fit || width <= room / count || (node->keeps_width && width < room))
			node->slice = (struct slice){.fixed = width};
		else if (stretch)
			node->slice = (struct slice){.shares = 1};
		else
			node->slice = (struct slice){.fixed = MAX(room / count, 1)};
	}
}

/* The width of one of `count` nodes in a row. A stack of one widget is as wide as that is. */
static struct slice slice_across(const struct layout_node *node, struct oled_rect row, int count)
{
	const struct layout_node *only = node;

	if (node->width.unit || count == 1)
		return slice_for(node->width, row.width);
	while (only->count == 1)
		only = only->first;
	if (only->width.unit == LENGTH_PIXELS)
		return slice_for(only->width, row.width);
	if (node->kind == LAYOUT_SQUARE && node->own_height)
		return (struct slice){.fixed = node->own_height};
	if (only->kind == LAYOUT_SQUARE)
		return (struct slice){.fixed = MAX(MIN(row.height, row.width / count), 1)};
	return (struct slice){.fixed = only->kind == LAYOUT_RULE, .shares = 1};
}

static void share_font_size(struct layout_node *row)
{
	int size = OLED_MAX_FONT_SIZE;

	for (struct layout_node *node = row->first; node; node = node->next) {
		if (node->kind == LAYOUT_TEXT && !node->font_size)
			size_texts(node, node->slice.length);
		if (node->kind == LAYOUT_TEXT && !node->fixed_size)
			size = MIN(size, node->font_size);
	}
	for (struct layout_node *node = row->first; node; node = node->next)
		if (node->kind == LAYOUT_TEXT && !node->fixed_size)
			node->font_size = size;
}

/* Links two rows of a table, and what they hold as far as that is alike. */
static void line_up(struct layout_node *upper, struct layout_node *lower)
{
	struct layout_node *a = upper->first, *b = lower->first;

	upper->below = lower;
	lower->above = upper;
	for (; a && b && a->kind == b->kind && !a->text == !b->text; b = b->next)
		a = a->next;
	if (a || b)
		return;
	for (a = upper->first, b = lower->first; a && b; a = a->next, b = b->next)
		line_up(a, b);
}

static void slice_row(struct layout_node *row, struct layout_gaps gaps)
{
	struct layout_node *texts = NULL, **text_end = &texts, *node;
	struct oled_rect box = row->box;
	int count = row->count, text_count = 0;
	int room = box.width - gaps.across * (count - 1);
	bool stretch = true;

	for (node = row->first; node; node = node->next) {
		node->box = box;
		node->slice = slice_across(node, box, count);
		/* Groups that repeat across look alike too. */
		if (node->first && node->table && node->next && node->next->table == node->table &&
		    !row->above && !row->below)
			line_up(node, node->next);
		if (node->kind == LAYOUT_TEXT && !node->width.unit) {
			*text_end = node;
			text_end = &node->next_text;
			text_count++;
		} else if (node->slice.fixed) {
			room -= node->slice.fixed;
		} else {
			room -= node->kind == LAYOUT_SPACE ? 1
			                                   : MAX(LEAST_FILL_WIDTH, box.width / 5);
			stretch = false;
		}
	}
	if (count > 1)
		slice_texts(texts, text_count, room, stretch);
	else
		size_texts(texts, room);
	divide(row, box.x, box.width, gaps.across);
	if (row->shares_size)
		share_font_size(row);
}

static void place_row(struct layout_node *row, struct layout_gaps gaps)
{
	struct oled_rect box = row->box;
	bool follows = row->first && row->first->above && row->above->box.x == box.x &&
	               row->above->box.width == box.width;

	if (!follows)
		slice_row(row, gaps);
	for (struct layout_node *node = row->first; node; node = node->next) {
		struct oled_rect own = box;

		if (follows) {
			node->slice = node->above->slice;
			node->font_size =
				node->fixed_size ? node->font_size : node->above->font_size;
		}
		own.x = node->slice.start;
		own.width = node->slice.length;
		/* Alone in its row, a widget starts at the left, and a stack is in the middle. */
		if (row->count == 1 && (node->kind != LAYOUT_STACK || node->align != ALIGN_UNSET))
			own = align_in(box, own.width, box.height,
			               node->align == ALIGN_UNSET ? OLED_ALIGN_LEFT : node->align,
			               0);
		if (node->height.unit == LENGTH_PIXELS)
			own = align_in(own, box.width, (int)node->height.amount, 0, node->valign);
		layout_place(node, own, gaps);
	}
}

static struct slice slice_down(const struct layout_node *row, int whole, int gap, bool upright);

/* The height that a node in a row asks for. `whole` is 0 where it is not known yet. */
static struct slice own_height(const struct layout_node *node, int whole, int gap, bool upright)
{
	int height = node->kind == LAYOUT_RULE ? !upright : node->own_height;
	struct slice own = {height, .shares = height > 0, .least = node->least_height};

	if (node->kind == LAYOUT_ROW)
		own = slice_down(node, whole, gap, upright);
	if (node->kind == LAYOUT_STACK) {
		bool fixed = true;

		for (const struct layout_node *row = node->first; row; row = row->next) {
			struct slice part = slice_down(row, 0, gap, false);

			fixed = fixed && part.fixed;
			own.least += part.fixed ? part.fixed : MAX(part.least, 1);
		}
		own.fixed = fixed ? own.least + gap * (node->count - 1) : 0;
	}
	if (node->height.unit && (whole || node->height.unit != LENGTH_PERCENT)) {
		own.fixed = slice_for(node->height, whole).fixed;
		own.shares = slice_for(node->height, whole).shares;
	}
	return own;
}

/* A row is as high as its highest widget. A bare bar or a line beside text is thinner than it. */
static struct slice slice_down(const struct layout_node *row, int whole, int gap, bool upright)
{
	struct slice slice = {0};
	bool flexible = false;

	for (const struct layout_node *node = row->first; node; node = node->next) {
		struct slice own = own_height(node, whole, gap, upright);

		flexible = flexible || !own.fixed;
		slice.fixed = MAX(slice.fixed, own.fixed);
		slice.shares = MAX(slice.shares, own.shares);
		slice.least = MAX(slice.least, own.least);
	}
	slice.shares = slice.shares > 0 ? slice.shares : 1;
	if (flexible && slice.fixed < MAX(slice.least, 2)) {
		slice.least = MAX(slice.least, slice.fixed);
		slice.fixed = 0;
	}
	return slice;
}

static void place_stack(struct layout_node *stack, struct layout_gaps gaps)
{
	struct oled_rect box = stack->box;
	/* Alone in a narrow stack, a line runs down it. */
	bool upright = stack->count == 1 && box.width < LEAST_FILL_WIDTH;

	for (struct layout_node *row = stack->first; row; row = row->next) {
		row->slice = slice_down(row, MAX(box.height, 1), gaps.down, upright);
		if (row->table && row->next && row->next->table == row->table && !stack->above &&
		    !stack->below)
			line_up(row, row->next);
	}
	divide(stack, box.y, box.height, gaps.down);
	for (struct layout_node *row = stack->first; row; row = row->next) {
		box.y = row->slice.start;
		box.height = row->slice.length;
		layout_place(row, box, gaps);
	}
}

void layout_place(struct layout_node *node, struct oled_rect box, struct layout_gaps gaps)
{
	node->box = box;
	if (node->kind == LAYOUT_ROW)
		place_row(node, gaps);
	else if (node->kind == LAYOUT_STACK)
		place_stack(node, gaps);
	else if (node->text && !node->font_size && box.width > 0 && box.height > 0)
		size_texts(node, box.width);
}
