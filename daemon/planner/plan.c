/* Damage is cut into bands of lines by dynamic programming, each band into runs, and each run that
 * is still wasteful is cut again the other way. That is done once starting from rows and once from
 * columns. Each plan's windows are then ordered and grown so that neighbours share their columns or
 * their rows, and the cheaper plan wins. */

#include "planner/plan.h"

#include <limits.h>
#include <string.h>

#define MAX_OPEN_BANDS 16
#define MAX_DEPTH 3
#define MAX_LOOK_AHEAD 32 /* windows */

/* An area larger than any OLED is cut only every few lines, and where a line has no damage. That
 * halves the work, and costs about 1 % of bus time. */
#define MAX_FINE_CELLS (160 * 128)
#define COARSE_LINES 8

/* Rows or columns. In an axis's own rectangles, y counts lines and x runs along them. */
struct axis {
	const struct cell_grid *lines;
	bool transposed;
	int first_window, next_window; /* costs: a band's windows after the first share its lines */
	const struct axis *other;
};

/* A band that may yet turn out the best way to end at some later line. */
struct open_band {
	int start, before; /* its first line, and the cost of the lines before that */
	int length;        /* the number of its cells */
	int cost;          /* of everything up to the current line, if the band ends there */
	bool exact;        /* otherwise it costs at least that */
	uint64_t cells[CELL_SET_WORDS]; /* the union of its lines, from the area's first word on */
};

static int cells_cost(struct oled_rect window)
{
	return window.width * window.height * PLAN_CELL_COST;
}

static int window_cost(const struct plan_costs *costs, struct oled_rect window,
                       struct oled_rect previous)
{
	bool columns = window.x == previous.x && window.width == previous.width;
	bool rows = window.y == previous.y && window.height == previous.height;

	return costs->window[columns * PLAN_SAME_COLUMNS + rows * PLAN_SAME_ROWS] +
	       cells_cost(window);
}

/* Past the limit the count still grows, so that the plan is known to be incomplete. */
static void add_window(struct plan *plan, const struct axis *axis, struct oled_rect window)
{
	if (plan->count < PLAN_MAX_WINDOWS)
		plan->windows[plan->count] = axis->transposed ? rect_transposed(window) : window;
	plan->count++;
}

/* It walks the runs: adding a run's lowest bit clears the run, and sets the bit after it. A run
 * that goes on in the next word has a gap of 0. */
SPECIALISED void price_band(const struct axis *axis, struct open_band *band, int end_line,
                            int words)
{
	int unit = (end_line - band->start) * PLAN_CELL_COST, limit = axis->next_window;
	int gaps = 0, end = -1;

	if (band->exact)
		return;
	for (int i = 0; i < words; i++) {
		for (uint64_t left = band->cells[i]; left;) {
			uint64_t carried = left + (left & -left);

			if (end >= 0)
				gaps += MIN((64 * i + __builtin_ctzll(left) - end) * unit, limit);
			end = 64 * i + (carried ? __builtin_ctzll(carried) : 64);
			left &= carried;
		}
	}
	band->cost = band->before + band->length * unit + gaps + axis->first_window;
	band->exact = true;
}

/* Adds `lines` that are alike, and end at `end`. Only a lower limit is put on the new cost. */
SPECIALISED void grow_band(const struct axis *axis, struct open_band *band, const uint64_t *line,
                           int lines, int end, int words)
{
	int unit;

	for (int i = 0; i < words; i++) {
		if (line[i] & ~band->cells[i]) {
			band->length += count_bits(line[i] & ~band->cells[i]);
			band->cells[i] |= line[i];
		}
	}
	unit = band->length * PLAN_CELL_COST;
	band->cost = MAX(band->cost + lines * unit,
	                 band->before + axis->first_window + (end - band->start) * unit);
	band->exact = false;
}

/* Drops the bands that are more than a window behind, and the slower of two that have the same
 * cells. A band has all the cells of those after it, so their lengths tell. */
SPECIALISED int prune(const struct axis *axis, struct open_band *bands, int count, int best,
                      int end, int words)
{
	struct open_band *kept = bands, *worst = bands;

	for (struct open_band *band = bands; band < bands + count; band++) {
		if (band->cost > best + axis->first_window)
			continue;
		if (kept > bands && kept[-1].length == band->length) {
			price_band(axis, kept - 1, end, words);
			if (band->cost < kept[-1].cost)
				price_band(axis, band, end, words);
			if (band->cost >= kept[-1].cost)
				continue;
			kept--;
		}
		if (kept != band)
			*kept = *band;
		kept++;
	}
	if (kept < bands + MAX_OPEN_BANDS)
		return kept - bands;

	for (struct open_band *band = bands + 1; band < kept; band++)
		if (band->cost > worst->cost)
			worst = band;
	memmove(worst, worst + 1, (kept - worst - 1) * sizeof(*worst));
	return kept - bands - 1;
}

/* Pricing is most of the work, so it is left out for the bands that cannot beat `leader`. */
SPECIALISED struct open_band *cheapest_band(const struct axis *axis, struct open_band *bands,
                                            int count, struct open_band *leader, int end, int words)
{
	price_band(axis, leader, end, words);
	for (struct open_band *band = bands; band < bands + count; band++) {
		if (band->cost > leader->cost)
			continue;
		price_band(axis, band, end, words);
		if (band->cost < leader->cost || (band->cost == leader->cost && band < leader))
			leader = band;
	}
	return leader;
}

SPECIALISED void choose_bands_in(const struct axis *axis, struct oled_rect area, int *starts,
                                 int words)
{
	const uint64_t(*lines)[CELL_SET_SIZE] = axis->lines->words + area.x / 64;
	uint64_t masks[CELL_SET_WORDS], line[CELL_SET_WORDS];
	struct open_band bands[MAX_OPEN_BANDS];
	int best = 0, count = 0, grown_to = area.y, bottom = area.y + area.height;
	int step = area.width * area.height > MAX_FINE_CELLS ? COARSE_LINES : 1;

	for (int i = 0; i < words; i++)
		masks[i] = word_mask(area, area.x / 64 + i);
	for (int y = area.y, end; y < bottom; y = end) {
		struct open_band *leader = &bands[count];
		uint64_t damaged = 0, changed = 0;

		for (int i = 0; i < words; i++)
			damaged |= line[i] = lines[i][y] & masks[i];
		for (end = y + 1; damaged && end < MIN(y + step, bottom); end++) {
			uint64_t more = 0;

			for (int i = 0; i < words; i++) {
				more |= lines[i][end] & masks[i];
				line[i] |= lines[i][end] & masks[i];
			}
			if (!more)
				break;
		}
		/* No band is better for starting or ending among lines that are alike. */
		for (; end < bottom; end++) {
			for (int i = 0; i < words; i++)
				changed |= (lines[i][end] & masks[i]) ^ line[i];
			if (changed)
				break;
		}
		starts[end - 1] = -1 - y;
		if (!damaged)
			continue;

		*leader = (struct open_band){.start = y, .before = best};
		grow_band(axis, leader, line, end - y, end, words);
		for (struct open_band *band = bands; band < bands + count; band++) {
			grow_band(axis, band, line, end - grown_to, end, words);
			if (band->cost < leader->cost)
				leader = band;
		}
		grown_to = end;
		leader = cheapest_band(axis, bands, ++count, leader, end, words);
		best = leader->cost;
		starts[end - 1] = leader->start;
		count = prune(axis, bands, count, best, end, words);
	}
}

/* Takes the lines in groups. For the last line of each, finds where the best band that ends there
 * starts; for a group with no damage, it gives -1 less the group's first line. */
static void choose_bands(const struct axis *axis, struct oled_rect area, int *starts)
{
	int words = howmany(area.x + area.width, 64) - area.x / 64;

	if (words == 1)
		choose_bands_in(axis, area, starts, 1);
	else if (words == 2)
		choose_bands_in(axis, area, starts, 2);
	else
		choose_bands_in(axis, area, starts, words);
}

/* Splits a band where a gap costs more than another window. Returns the number of runs. */
static int find_runs(const struct axis *axis, struct oled_rect band, struct oled_rect *runs)
{
	int count = 0, end = 0;

	for_each_word(i, band) {
		uint64_t left = 0;

		for (int y = band.y; y < band.y + band.height; y++)
			left |= axis->lines->words[i][y];
		for (left &= word_mask(band, i); left;) {
			uint64_t carried = left + (left & -left);
			int start = 64 * i + __builtin_ctzll(left);

			if (count == 0 ||
			    (start - end) * band.height * PLAN_CELL_COST > axis->next_window)
				runs[count++] = (struct oled_rect){start, band.y, 0, band.height};
			end = 64 * i + (carried ? __builtin_ctzll(carried) : 64);
			runs[count - 1].width = end - runs[count - 1].x;
			left &= carried;
		}
	}
	return count;
}

/* Whether so much of the window is undamaged that two windows might be cheaper. */
static bool is_wasteful(const struct axis *axis, struct oled_rect window)
{
	int allowed = MIN(axis->next_window, axis->other->next_window) / PLAN_CELL_COST;

	if (window.width * window.height <= allowed)
		return false;
	for_each_word(i, window) {
		uint64_t mask = word_mask(window, i);

		for (int y = window.y; allowed >= 0 && y < window.y + window.height; y++)
			if (~axis->lines->words[i][y] & mask)
				allowed -= count_bits(~axis->lines->words[i][y] & mask);
	}
	return allowed < 0;
}

static int cut(struct plan *plan, const struct axis *axis, struct oled_rect area, int depth);

/* Adds an area as one window, or cut the other way. Returns the cost. */
static int add_refined(struct plan *plan, const struct axis *axis, struct oled_rect area, int depth)
{
	if (depth < MAX_DEPTH && is_wasteful(axis, area))
		return cut(plan, axis->other, rect_transposed(area), depth + 1);
	add_window(plan, axis, area);
	return axis->first_window + cells_cost(area);
}

static int add_band(struct plan *plan, const struct axis *axis, struct oled_rect band, int depth)
{
	struct oled_rect runs[CELL_SET_SIZE / 2];
	int count = find_runs(axis, band, runs), whole = 0, cost = 0;
	int set_up = count == 1 ? axis->first_window : axis->next_window;

	for (int i = 0; i < count; i++) {
		int mark = plan->count, refined = INT_MAX;

		/* A band's only run has nothing to trim. */
		if (band.height > 1)
			refined = add_refined(
				plan, axis,
				count > 1 ? damage_bounds(axis->lines, runs[i]) : runs[i], depth);
		if (refined < set_up + cells_cost(runs[i])) {
			cost += refined;
		} else {
			plan->count = mark;
			runs[whole++] = runs[i];
		}
	}
	/* The runs that stay whole go one after another, since they share their lines. */
	for (int i = 0; i < whole; i++) {
		add_window(plan, axis, runs[i]);
		cost += (i ? axis->next_window : axis->first_window) + cells_cost(runs[i]);
	}
	return cost;
}

/* Adds windows for the damage in `area`. Returns their cost. */
static int cut(struct plan *plan, const struct axis *axis, struct oled_rect area, int depth)
{
	int starts[CELL_SET_SIZE], ends[CELL_SET_SIZE], count = 0, cost = 0;

	choose_bands(axis, area, starts);
	for (int y = area.y + area.height - 1; y >= area.y; y--) {
		if (starts[y] >= 0)
			ends[count++] = y;
		y = starts[y] >= 0 ? starts[y] : -1 - starts[y];
	}
	while (count-- > 0) {
		int start = starts[ends[count]];
		struct oled_rect band = {area.x, start, area.width, ends[count] + 1 - start};

		/* An area that comes back whole has been tried both ways. */
		cost += add_band(plan, axis, band,
		                 depth > 1 && band.height == area.height ? MAX_DEPTH : depth);
	}
	return cost;
}

/* Grows a window to the previous one's columns or rows, where that saves more than it adds. */
static struct oled_rect widen(const struct plan_costs *costs, struct oled_rect window,
                              struct oled_rect previous, struct oled_rect next)
{
	const struct oled_rect choices[] = {
		window,
		{previous.x, window.y, previous.width, window.height},
		{window.x, previous.y, window.width, previous.height},
		previous,
	};
	struct oled_rect best = window;
	int least = INT_MAX;

	for (size_t i = 0; i < ARRAY_SIZE(choices); i++) {
		int cost;

		if (!rect_contains(choices[i], window))
			continue;
		cost = window_cost(costs, choices[i], previous) +
		       window_cost(costs, next, choices[i]);
		if (cost < least) {
			least = cost;
			best = choices[i];
		}
	}
	return best;
}

/* What a window saves by sharing the previous one's columns, rows or both, growing if it must. */
static int sharing_gain(const struct plan_costs *costs, struct oled_rect window,
                        struct oled_rect previous)
{
	bool columns =
		window.x >= previous.x && window.x + window.width <= previous.x + previous.width;
	bool rows =
		window.y >= previous.y && window.y + window.height <= previous.y + previous.height;
	int alone = costs->window[0] + cells_cost(window), least = alone;

	if (columns)
		least = MIN(least, costs->window[PLAN_SAME_COLUMNS] +
		                           previous.width * window.height * PLAN_CELL_COST);
	if (rows)
		least = MIN(least, costs->window[PLAN_SAME_ROWS] +
		                           window.width * previous.height * PLAN_CELL_COST);
	if (columns && rows)
		least = MIN(least, costs->window[PLAN_SAME_COLUMNS | PLAN_SAME_ROWS] +
		                           cells_cost(previous));
	return alone - least;
}

/* Brings to the front the window that gains the most from following `previous`. */
static void choose_next(const struct plan_costs *costs, struct oled_rect *windows, int count,
                        struct oled_rect previous)
{
	int best = 0, most = 0;
	struct oled_rect chosen;

	for (int i = 0; i < MIN(count, MAX_LOOK_AHEAD); i++) {
		int gain = sharing_gain(costs, windows[i], previous);

		if (gain > most) {
			most = gain;
			best = i;
		}
	}
	chosen = windows[best];
	memmove(windows + 1, windows, best * sizeof(*windows));
	windows[0] = chosen;
}

/* Settles the windows' order and shapes, and the plan's true cost. */
static void finish(struct plan *plan, const struct plan_costs *costs, struct oled_rect previous)
{
	struct oled_rect *end;

	if (plan->count > PLAN_MAX_WINDOWS) {
		plan->cost = INT_MAX;
		return;
	}
	end = plan->windows + plan->count;
	plan->cost = 0;
	for (struct oled_rect *window = plan->windows; window < end; window++) {
		choose_next(costs, window, end - window, previous);
		*window = widen(costs, *window, previous,
		                window + 1 < end ? window[1] : (struct oled_rect){0});
		plan->cost += window_cost(costs, *window, previous);
		previous = *window;
	}
}

void plan_copy(struct plan *to, const struct plan *from)
{
	to->cost = from->cost;
	to->count = from->count;
	memcpy(to->windows, from->windows, from->count * sizeof(*from->windows));
}

static void keep_if_cheaper(struct plan *best, struct plan *trial, const struct plan_costs *costs,
                            struct oled_rect previous)
{
	finish(trial, costs, previous);
	if (trial->cost < best->cost)
		plan_copy(best, trial);
	trial->count = 0;
}

void plan_make(struct plan *plan, const struct damage *damage, const struct plan_costs *costs,
               struct oled_rect previous)
{
	struct cell_grid column_lines;
	struct oled_rect bounds = damage->bounds;
	struct axis rows = {&damage->rows, false, costs->window[0], costs->window[PLAN_SAME_ROWS]};
	struct axis columns = {&column_lines, true, costs->window[0],
	                       costs->window[PLAN_SAME_COLUMNS], &rows};
	int height = costs->single_row ? 1 : bounds.height;
	struct plan trial;

	rows.other = &columns;
	plan->count = trial.count = 0;

	/* The plain plan, which always fits: everything within the bounds. */
	for (int y = bounds.y; y < bounds.y + bounds.height; y += height)
		add_window(plan, &rows, (struct oled_rect){bounds.x, y, bounds.width, height});
	finish(plan, costs, previous);

	if (costs->single_row) {
		for (int y = bounds.y; y < bounds.y + bounds.height; y++)
			add_band(&trial, &rows, (struct oled_rect){bounds.x, y, bounds.width, 1},
			         MAX_DEPTH);
		keep_if_cheaper(plan, &trial, costs, previous);
	} else if (is_wasteful(&rows, bounds)) {
		damage_columns(damage, &column_lines);
		cut(&trial, &rows, bounds, 1);
		keep_if_cheaper(plan, &trial, costs, previous);
		cut(&trial, &columns, rect_transposed(bounds), 1);
		keep_if_cheaper(plan, &trial, costs, previous);
	}
}
