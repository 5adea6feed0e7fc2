#include <limits.h>
#include <math.h>

#include "planner/plan.h"
#include "tests/panel/rig.h"

#define CELL PLAN_CELL_COST
#define SIDE CELL_SET_SIZE

static const struct plan_costs cost_models[] = {
	{{71 * CELL, 47 * CELL, 47 * CELL, 11 * CELL}}, /* SSD1322 on SPI */
	{{12 * CELL, 9 * CELL, 9 * CELL, 3 * CELL}},    /* SSD1305 on I2C */
	{{4 * CELL, 2 * CELL, 2 * CELL, 0}},            /* a parallel bus */
	{{21 * CELL, 21 * CELL, 20 * CELL, 20 * CELL}, .single_row = true},
};

static const struct frame_layout layout = {.cell_bytes = 1,
                                           .columns = SIDE,
                                           .rows = SIDE,
                                           .stride = SIDE,
                                           .size = sizeof(uint8_t[SIDE][SIDE])};

static uint8_t cells[SIDE][SIDE];
static struct damage damage;
static struct plan plan;

static void mark(struct oled_rect area, int percent)
{
	area = rect_intersect(area, frame_layout_all_cells(&layout));
	for (int y = area.y; y < area.y + area.height; y++)
		for (int x = area.x; x < area.x + area.width; x++)
			cells[y][x] |= rig_random(100) < percent;
}

static struct oled_rect random_area(int side, int most)
{
	struct oled_rect area = {rig_random(side), rig_random(side)};

	area.width = 1 + rig_random(most);
	area.height = 1 + rig_random(most);
	return rect_intersect(area, (struct oled_rect){0, 0, side, side});
}

static void scatter(int side, int most_patches)
{
	memset(cells, 0, sizeof(cells));
	for (int patches = 1 + rig_random(most_patches); patches > 0; patches--)
		mark(random_area(side, side / 3), 10 + rig_random(91));
}

static void make_plan(const struct plan_costs *costs, struct oled_rect previous)
{
	static const uint8_t clean[SIDE][SIDE];

	damage_find(&damage, &layout, (const uint8_t *)cells, (const uint8_t *)clean,
	            frame_layout_all_cells(&layout));
	plan_make(&plan, &damage, costs, previous);
}

static void check_cover(const struct plan_costs *costs)
{
	static uint8_t left[SIDE][SIDE];

	memcpy(left, cells, sizeof(left));
	assert_in_range(plan.count, 0, PLAN_MAX_WINDOWS);
	for (const struct oled_rect *window = plan.windows; window < plan.windows + plan.count;
	     window++) {
		assert_false(rect_empty(*window));
		assert_true(rect_contains(frame_layout_all_cells(&layout), *window));
		assert_true(window->height == 1 || !costs->single_row);
		for (int y = window->y; y < window->y + window->height; y++)
			memset(&left[y][window->x], 0, window->width);
	}
	assert_null(memchr(left, 1, sizeof(left)));
}

static void plans_cover_the_damage_and_never_cost_more_than_its_bounds(void **state)
{
	rig_seed(1);
	for (int i = 0; i < 160; i++) {
		const struct plan_costs *costs = &cost_models[i % ARRAY_SIZE(cost_models)];
		struct oled_rect previous = random_area(SIDE, costs->single_row ? 1 : SIDE);
		int windows;

		scatter(SIDE, 30);
		make_plan(costs, previous);
		check_cover(costs);
		windows = costs->single_row ? damage.bounds.height : 1;
		assert_true(plan.cost <= windows * costs->window[0] +
		                                 damage.bounds.width * damage.bounds.height * CELL);
	}
}

/* The cheapest split into bands and then runs, each window paying its full set-up, by brute force.
 */
static int best_by_bands(int side, int set_up, bool by_columns)
{
	int best[SIDE + 1] = {0};

	for (int end = 1; end <= side; end++) {
		bool band[SIDE] = {0};

		best[end] = INT_MAX;
		for (int start = end - 1; start >= 0; start--) {
			int unit = (end - start) * CELL, cost = best[start], last = -1;

			for (int i = 0; i < side; i++) {
				band[i] |= by_columns ? cells[i][start] : cells[start][i];
				if (!band[i])
					continue;
				cost += unit +
				        (last < 0 ? set_up : MIN(set_up, (i - last - 1) * unit));
				last = i;
			}
			best[end] = MIN(best[end], cost);
		}
	}
	return best[side];
}

static void plans_beat_the_best_split_into_bands_and_runs(void **state)
{
	const int side = 64, trials = 90;
	double log_ratios = 0;

	rig_seed(2);
	for (int i = 0; i < trials; i++) {
		const struct plan_costs *costs = &cost_models[i % 3];
		int by_rows, by_columns;

		scatter(side, 12);
		mark((struct oled_rect){i % side, 0, 1, 1}, 100);
		make_plan(costs, (struct oled_rect){0});
		by_rows = best_by_bands(side, costs->window[0], false);
		by_columns = best_by_bands(side, costs->window[0], true);
		assert_true(plan.cost <= MIN(by_rows, by_columns) * 1.02);
		log_ratios += log((double)plan.cost / MIN(by_rows, by_columns));
	}
	assert_true(exp(log_ratios / trials) < 0.97);
}

static void whether_a_gap_is_bridged_depends_on_the_bus(void **state)
{
	memset(cells, 0, sizeof(cells));
	cells[5][10] = cells[5][40] = 1;
	make_plan(&cost_models[0], (struct oled_rect){0});
	assert_int_equal(plan.count, 1);
	make_plan(&cost_models[1], (struct oled_rect){0});
	assert_int_equal(plan.count, 2);
}

static void the_controllers_window_is_reused_if_that_is_cheaper(void **state)
{
	const struct oled_rect near = {8, 4, 5, 5};

	memset(cells, 0, sizeof(cells));
	cells[5][10] = 1;
	make_plan(&(struct plan_costs){{71 * CELL, 47 * CELL, 47 * CELL, 0}}, near);
	assert_true(rect_equal(plan.windows[0], near));
	make_plan(&cost_models[0], frame_layout_all_cells(&layout));
	assert_true(rect_equal(plan.windows[0], (struct oled_rect){10, 5, 1, 1}));
}

static void no_damage_gives_no_windows(void **state)
{
	memset(cells, 0, sizeof(cells));
	for (size_t i = 0; i < ARRAY_SIZE(cost_models); i++) {
		make_plan(&cost_models[i], (struct oled_rect){0});
		assert_int_equal(plan.count, 0);
		assert_int_equal(plan.cost, 0);
	}
}

static void damage_too_scattered_to_list_is_still_covered(void **state)
{
	for (int y = 0; y < SIDE; y++)
		for (int x = 0; x < SIDE; x++)
			cells[y][x] = (x + y) % 2;
	for (int single_row = 0; single_row < 2; single_row++) {
		const struct plan_costs nearly_free = {{1, 1, 1, 1}, single_row};

		make_plan(&nearly_free, (struct oled_rect){0});
		check_cover(&nearly_free);
	}
}

/* Nothing outside the area may count, whatever an earlier frame has left there. */
static void damage_is_found_in_any_area_with_cells_of_either_size(void **state)
{
	static const uint8_t clean[SIDE][SIDE];

	rig_seed(3);
	for (int i = 0; i < 60; i++) {
		int size = 1 + i % 2, count = 0;
		struct frame_layout own = {.cell_bytes = size,
		                           .columns = SIDE / size - i % 7,
		                           .rows = SIDE,
		                           .stride = SIDE};
		struct oled_rect area = random_area(own.columns, SIDE), bounds = {0};

		scatter(SIDE, 30);
		for (int y = area.y; y < area.y + area.height; y++) {
			for (int x = area.x; x < area.x + area.width; x++) {
				if (memchr(&cells[y][size * x], 1, size)) {
					bounds = rect_union(bounds, (struct oled_rect){x, y, 1, 1});
					count++;
				}
			}
		}
		memset(&damage, 0xff, sizeof(damage));
		damage_find(&damage, &own, (const uint8_t *)cells, (const uint8_t *)clean, area);
		assert_true(rect_equal(damage.bounds, bounds));
		assert_int_equal(damage_count(&damage), count);
		damage_add_lines(&damage, &own, cell_set_span(SIDE - 1, 1), false);
		if (bounds.y + bounds.height < SIDE)
			assert_int_equal(damage_count(&damage), count + own.columns);
	}
}

static void a_bar_gets_its_own_window_in_every_column(void **state)
{
	for (int x = 20; x < SIDE - 1; x += 11) {
		const struct oled_rect bar = {x, SIDE - 70, 2, 70};

		memset(cells, 0, sizeof(cells));
		cells[0][0] = 1;
		mark(bar, 100);
		make_plan(&cost_models[0], (struct oled_rect){0});
		assert_int_equal(plan.count, 2);
		assert_true(rect_equal(plan.windows[1], bar));
	}
}

static void columns_are_the_rows_transposed(void **state)
{
	struct cell_grid columns;

	memset(cells, 0, sizeof(cells));
	mark(frame_layout_all_cells(&layout), 50);
	make_plan(&cost_models[0], (struct oled_rect){0});
	damage_columns(&damage, &columns);
	for (int y = 0; y < SIDE; y++)
		for (int x = 0; x < SIDE; x++)
			assert_int_equal(columns.words[y / 64][x] >> y % 64 & 1, cells[y][x]);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(plans_cover_the_damage_and_never_cost_more_than_its_bounds),
		cmocka_unit_test(plans_beat_the_best_split_into_bands_and_runs),
		cmocka_unit_test(whether_a_gap_is_bridged_depends_on_the_bus),
		cmocka_unit_test(the_controllers_window_is_reused_if_that_is_cheaper),
		cmocka_unit_test(no_damage_gives_no_windows),
		cmocka_unit_test(damage_too_scattered_to_list_is_still_covered),
		cmocka_unit_test(damage_is_found_in_any_area_with_cells_of_either_size),
		cmocka_unit_test(a_bar_gets_its_own_window_in_every_column),
		cmocka_unit_test(columns_are_the_rows_transposed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
