/* Damage is cut into bands of lines by dynamic programming, each band into runs, and each run that
 * is still wasteful is cut again the other way. That is done once starting from rows and once from
 * columns. Each plan's windows are then ordered and grown so that neighbours share their columns or
 * their rows, and the cheaper plan wins. */

#include "planner/plan.h"

#include <limits.h>
#include <string.h>

#define MAX_OPEN_BANDS 8
#define MAX_DEPTH 3
#define MAX_LOOK_AHEAD 32 /* windows */

/* Compiled once for each number of words that the cells can lie in. These functions go word by
 * word: a set that is written in parts and then read whole makes the processor wait. */
#define SPECIALISED static inline __attribute__((always_inline))

/* Rows or columns. In an axis's own rectangles, y counts lines and x runs along them. */
struct axis {
	const struct cell_set *lines;
	bool transposed;
	int first_window, next_window; /* costs: a band's windows after the first share its lines */
	const struct axis *other;
};

/* A band that may yet turn out the best way to end at some later line. */
struct open_band {
	struct cell_set cells; /* the union of its lines */
	int start;
	int cost;  /* of everything up to the current line, if the band ends there */
	int floor; /* the same without its set-up and gaps, which later lines might pay for anyway
	            */
};

static struct oled_rect transposed(struct oled_rect r)
{
	return (struct oled_rect){r.y, r.x, r.height, r.width};
}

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
		plan->windows[plan->count] = axis->transposed ? transposed(window) : window;
	plan->count++;
}

/* The innermost loop, so it walks the runs itself: adding a run's lowest bit clears the run, and
 * sets the bit after it. A run that goes on in the next word has a gap of 0. */
SPECIALISED void price_band(const struct axis *axis, struct open_band *band, int before, int height,
                            int words)
{
	int unit = height * PLAN_CELL_COST, limit = axis->next_window;
	int length = 0, gaps = 0, end = -1;

	for (int i = 0; i < words; i++) {
		for (uint64_t left = band->cells.words[i]; left;) {
			uint64_t carried = left + (left & -left);
			int start = 64 * i + __builtin_ctzll(left);

			if (end >= 0)
				gaps += MIN((start - end) * unit, limit);
			end = 64 * i + (carried ? __builtin_ctzll(carried) : 64);
			length += end - start;
			left &= carried;
		}
	}
	band->floor = before + length * unit;
	band->cost = band->floor + gaps + axis->first_window;
}

SPECIALISED bool same_cells(const struct cell_set *a, const struct cell_set *b, int words)
{
	for (int i = 0; i < words; i++)
		if (a->words[i] != b->words[i])
			return false;
	return true;
}

/* Drops the bands that cannot win any more, and the slower of two that have the same cells. */
SPECIALISED int prune(struct open_band *bands, int count, int best, int words)
{
	int kept = 0, worst = 0;

	for (int i = 0; i < count; i++) {
		if (bands[i].floor > best)
			continue;
		if (kept == 0 || !same_cells(&bands[kept - 1].cells, &bands[i].cells, words))
			kept++;
		else if (bands[i].cost >= bands[kept - 1].cost)
			continue;
		if (kept - 1 != i)
			bands[kept - 1] = bands[i];
	}
	if (kept < MAX_OPEN_BANDS)
		return kept;

	for (int i = 1; i < kept; i++)
		if (bands[i].cost > bands[worst].cost)
			worst = i;
	memmove(&bands[worst], &bands[worst + 1], (kept - worst - 1) * sizeof(*bands));
	return kept - 1;
}

SPECIALISED void choose_bands_in(const struct axis *axis, struct oled_rect area, int *starts,
                                 int words)
{
	struct cell_set span = cell_set_span(area.x, area.width), line = {{0}};
	struct open_band bands[MAX_OPEN_BANDS];
	int before[CELL_SET_SIZE], best = 0, count = 0;

	for (int y = area.y; y < area.y + area.height; y++) {
		uint64_t damaged = 0, changed = 0;

		for (int i = 0; i < words; i++) {
			uint64_t word = axis->lines[y].words[i] & span.words[i];

			damaged |= word;
			changed |= word ^ line.words[i];
			line.words[i] = word;
		}
		starts[y] = -1;
		if (!damaged)
			continue;
		before[y] = best;
		if (changed)
			bands[count++] = (struct open_band){.start = y};

		best = INT_MAX;
		for (struct open_band *band = bands; band < bands + count; band++) {
			for (int i = 0; i < words; i++)
				band->cells.words[i] |= line.words[i];
			price_band(axis, band, before[band->start], y + 1 - band->start, words);
			if (band->cost < best) {
				best = band->cost;
				starts[y] = band->start;
			}
		}
		count = prune(bands, count, best, words);
	}
}

/* For each line with damage, finds where the best band that ends there starts; -1 for the rest. */
static void choose_bands(const struct axis *axis, struct oled_rect area, int *starts)
{
	if (area.x + area.width <= 64)
		choose_bands_in(axis, area, starts, 1);
	else if (area.x + area.width <= 128)
		choose_bands_in(axis, area, starts, 2);
	else
		choose_bands_in(axis, area, starts, CELL_SET_WORDS);
}

/* Splits a band where a gap costs more than another window. Returns the number of runs. */
static int find_runs(const struct axis *axis, struct oled_rect band, struct oled_rect *runs)
{
	struct cell_set cells = {{0}};
	uint16_t edges[CELL_SET_SIZE];
	int edge_count, count = 0;

	for (int y = band.y; y < band.y + band.height; y++)
		cells = cell_set_or(cells, axis->lines[y]);
	edge_count = cell_set_edges(cell_set_and(cells, cell_set_span(band.x, band.width)), edges);

	for (int i = 0; i + 1 < edge_count; i += 2) {
		if (i == 0 ||
		    (edges[i] - edges[i - 1]) * band.height * PLAN_CELL_COST > axis->next_window)
			runs[count++] = (struct oled_rect){edges[i], band.y, 0, band.height};
		runs[count - 1].width = edges[i + 1] - runs[count - 1].x;
	}
	return count;
}

/* Whether so much of the window is undamaged that two windows might be cheaper. */
static bool is_wasteful(const struct axis *axis, struct oled_rect window)
{
	struct cell_set span = cell_set_span(window.x, window.width);
	int allowed = MIN(axis->next_window, axis->other->next_window) / PLAN_CELL_COST;

	for (int y = window.y; allowed >= 0 && y < window.y + window.height; y++)
		allowed -= window.width - cell_set_count(cell_set_and(axis->lines[y], span));
	return allowed < 0;
}

static int cut(struct plan *plan, const struct axis *axis, struct oled_rect area, int depth);

/* Adds a run as one trimmed window, or cut the other way. Returns the cost. */
static int add_refined(struct plan *plan, const struct axis *axis, struct oled_rect run, int depth)
{
	struct oled_rect trimmed = damage_bounds(axis->lines, run);

	if (depth < MAX_DEPTH && is_wasteful(axis, trimmed))
		return cut(plan, axis->other, transposed(trimmed), depth + 1);
	add_window(plan, axis, trimmed);
	return axis->first_window + cells_cost(trimmed);
}

static int add_band(struct plan *plan, const struct axis *axis, struct oled_rect band, int depth)
{
	struct oled_rect runs[CELL_SET_SIZE / 2];
	int count = find_runs(axis, band, runs), whole = 0, cost = 0;
	int set_up = count == 1 ? axis->first_window : axis->next_window;

	for (int i = 0; i < count; i++) {
		int mark = plan->count;
		int refined = band.height > 1 ? add_refined(plan, axis, runs[i], depth) : INT_MAX;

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
		if (starts[y] >= 0) {
			ends[count++] = y;
			y = starts[y];
		}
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
	struct cell_set column_lines[CELL_SET_SIZE];
	struct oled_rect bounds = damage->bounds;
	struct axis rows = {damage->rows, false, costs->window[0], costs->window[PLAN_SAME_ROWS]};
	struct axis columns = {column_lines, true, costs->window[0],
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
		damage_columns(damage, column_lines);
		cut(&trial, &rows, bounds, 1);
		keep_if_cheaper(plan, &trial, costs, previous);
		cut(&trial, &columns, transposed(bounds), 1);
		keep_if_cheaper(plan, &trial, costs, previous);
	}
}
