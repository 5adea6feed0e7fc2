#include "common/macros.h"
#include "pages/layout/layout.h"
#include "protocol/rect.h"
#include "tests/unit.h"

/* Its letters are half as wide as the font's size, and a line is as high as that size. */
struct fake {
	struct layout_node node;
	int letters, smallest;
};

static struct fake nodes[400];
static size_t node_count;

static int largest_size(struct layout_node *node)
{
	return MAX(node->box.height, 1);
}

static int smallest_size(struct layout_node *node, int largest)
{
	return MIN(largest, ((struct fake *)node)->smallest);
}

static int width(struct layout_node *node, int size)
{
	return ((struct fake *)node)->letters * size / 2;
}

static struct layout_node *add(struct layout_node *parent, enum layout_kind kind)
{
	struct fake *fake = &nodes[node_count++];

	*fake = (struct fake){{kind, .align = ALIGN_UNSET, .valign = OLED_VALIGN_MIDDLE}};
	if (parent)
		layout_append(parent, &fake->node);
	return &fake->node;
}

static struct layout_node *add_text(struct layout_node *row, int letters, int smallest)
{
	static const struct layout_text functions = {largest_size, smallest_size, width};
	struct fake *fake = (struct fake *)add(row, LAYOUT_TEXT);

	fake->node.text = &functions;
	fake->letters = letters;
	fake->smallest = smallest;
	return &fake->node;
}

static struct layout_node *add_row_of(struct layout_node *stack, enum layout_kind kind)
{
	return add(add(stack, LAYOUT_ROW), kind);
}

static void place(struct layout_node *root, int width, int height, int gap)
{
	layout_place(root, (struct oled_rect){0, 0, width, height}, (struct layout_gaps){gap, gap});
	node_count = 0;
}

#define assert_box(node, ...)                                                                      \
	assert_memory_equal(&(node)->box, (&(struct oled_rect){__VA_ARGS__}), sizeof((node)->box))

static void rows_share_what_fixed_heights_leave(void **state)
{
	struct layout_node *stack = add(NULL, LAYOUT_STACK), *one = add_row_of(stack, LAYOUT_FILL);
	struct layout_node *two = add_row_of(stack, LAYOUT_FILL);
	struct layout_node *quarter = add_row_of(stack, LAYOUT_FILL);

	two->height = (struct length){LENGTH_SHARES, 2};
	quarter->height = (struct length){LENGTH_PERCENT, 25};
	place(stack, 100, 64, 3);
	assert_box(one, 0, 0, 100, 14);
	assert_box(two, 0, 17, 100, 28);
	assert_box(quarter, 0, 48, 100, 16);
}

static void gaps_go_first_and_then_the_last_rows(void **state)
{
	struct layout_node *stack = add(NULL, LAYOUT_STACK), *rows[4];

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		rows[i] = add_row_of(stack, LAYOUT_FILL);
		rows[i]->least_height = 8;
	}
	place(stack, 100, 20, 3);
	assert_box(rows[1], 0, 8, 100, 8);
	assert_box(rows[2], 0, 16, 100, 4);
	assert_int_equal(rows[3]->box.height, 0);
}

static void texts_of_a_row_share_the_largest_size_that_fits(void **state)
{
	struct layout_node *row = add(NULL, LAYOUT_ROW);
	struct layout_node *name = add_text(row, 4, 6), *address = add_text(row, 12, 6);

	place(row, 100, 30, 4);
	assert_int_equal(name->font_size, 12);
	assert_int_equal(address->font_size, 12);
	assert_box(name, 0, 0, 24, 30);
	assert_box(address, 28, 0, 72, 30);
}

static void a_text_that_must_stay_whole_keeps_its_width(void **state)
{
	struct layout_node *row = add(NULL, LAYOUT_ROW);
	struct layout_node *title = add_text(row, 40, 10), *address = add_text(row, 14, 10);

	address->keeps_width = true;
	place(row, 100, 10, 4);
	assert_box(title, 0, 0, 26, 10);
	assert_box(address, 30, 0, 70, 10);
}

static void a_column_of_one_picture_is_square(void **state)
{
	struct layout_node *page = add(NULL, LAYOUT_ROW);
	struct layout_node *image = add_row_of(add(page, LAYOUT_STACK), LAYOUT_SQUARE);
	struct layout_node *rest = add_row_of(add(page, LAYOUT_STACK), LAYOUT_FILL);

	place(page, 256, 64, 2);
	assert_box(image, 0, 0, 64, 64);
	assert_box(rest, 66, 0, 190, 64);
}

static void a_row_may_hold_hundreds(void **state)
{
	struct layout_node *row = add(NULL, LAYOUT_ROW);

	for (int i = 0; i < 300; i++)
		add(row, LAYOUT_FILL);
	place(row, 899, 8, 1);
	assert_box(row->last, 897, 0, 2, 8);
}

static int pick(int count)
{
	static uint32_t seed = 1;

	seed = seed * 1664525 + 1013904223;
	return (int)(seed >> 16) % count;
}

static void grow(struct layout_node *stack, int depth)
{
	for (int rows = 1 + pick(3); rows > 0; rows--) {
		struct layout_node *row = add(stack, LAYOUT_ROW), *node;

		for (int count = 1 + pick(3); count > 0; count--) {
			enum layout_kind kind = pick(LAYOUT_TEXT + 1);

			if (depth && pick(4) == 0)
				grow(node = add(row, LAYOUT_STACK), depth - 1);
			else
				node = kind == LAYOUT_TEXT ? add_text(row, pick(30), 6)
				                           : add(row, kind);
			node->width = (struct length){pick(LENGTH_SHARES + 1), 1 + pick(90)};
			node->height = (struct length){pick(LENGTH_SHARES + 1), 1 + pick(90)};
			node->least_height = pick(12);
		}
	}
}

static void assert_nested(const struct layout_node *parent)
{
	for (const struct layout_node *node = parent->first; node; node = node->next) {
		assert_true(rect_empty(node->box) || rect_contains(parent->box, node->box));
		for (const struct layout_node *later = node->next; later; later = later->next)
			assert_true(rect_empty(rect_intersect(node->box, later->box)));
		assert_nested(node);
	}
}

static void boxes_stay_in_their_parents_and_never_overlap(void **state)
{
	for (int i = 0; i < 2000; i++) {
		struct layout_node *stack = add(NULL, LAYOUT_STACK);

		grow(stack, 1);
		place(stack, 1 + pick(256), 1 + pick(128), pick(8));
		assert_nested(stack);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(rows_share_what_fixed_heights_leave),
		cmocka_unit_test(gaps_go_first_and_then_the_last_rows),
		cmocka_unit_test(texts_of_a_row_share_the_largest_size_that_fits),
		cmocka_unit_test(a_text_that_must_stay_whole_keeps_its_width),
		cmocka_unit_test(a_column_of_one_picture_is_square),
		cmocka_unit_test(a_row_may_hold_hundreds),
		cmocka_unit_test(boxes_stay_in_their_parents_and_never_overlap),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
