#include "tests/scene/rig.h"

#include <string.h>

#include "scene/shape.h"

#define POINT(x, y) ((struct oled_point){x, y})
#define SMOOTH(stroke) ((struct pen){WHITE, stroke, true})
#define CRISP(stroke) ((struct pen){WHITE, stroke, false})

static struct layer_picture *blank(void **state)
{
	return &scene_rig_draft(*state, ALICE, NULL, (struct oled_rect){0})->picture;
}

static void line(struct layer_picture *picture, struct pen pen, struct oled_point from,
                 struct oled_point to)
{
	assert_int_equal(shape_polyline(picture, pen, (struct oled_point[]){from, to}, 2), 0);
}

/* `art` is the top left of the picture, rows ending in '|': '#' opaque, '+' in part. The rest must
 * be empty. Clears the picture. */
static void assert_art(struct layer_picture *picture, const char *art)
{
	int width = (int)strcspn(art, "|"), height = (int)strlen(art) / (width + 1);
	char seen[(WIDTH + 1) * HEIGHT + 1] = "", *next = seen;

	for (int y = 0; y < HEIGHT; y++) {
		for (int x = 0; x < WIDTH; x++) {
			uint32_t alpha = picture->pixels[y * WIDTH + x] >> 24;

			if (x < width && y < height)
				*next++ = alpha == 0xff ? '#' : alpha ? '+' : '.';
			else
				assert_int_equal(alpha, 0);
		}
		if (y < height)
			*next++ = '|';
	}
	assert_string_equal(seen, art);
	picture_clear(picture, picture_bounds(picture), 0);
}

static void a_straight_line_lights_whole_pixels_from_end_to_end(void **state)
{
	struct layer_picture *picture = blank(state);

	for (int smooth = 0; smooth < 2; smooth++) {
		line(picture, (struct pen){WHITE, 1, smooth}, POINT(4, 1), POINT(1, 1));
		assert_art(picture, ".....|.####|");
		line(picture, (struct pen){WHITE, 1, smooth}, POINT(1, 1), POINT(1, 1));
		assert_art(picture, "..|.#|");
		line(picture, (struct pen){WHITE, 2, smooth}, POINT(1, 1), POINT(1, 2));
		assert_art(picture, "..|##|##|");
		line(picture, (struct pen){WHITE, 3, smooth}, POINT(1, 1), POINT(2, 1));
		assert_art(picture, ".##|.##|.##|");
	}
}

static void a_crisp_slant_has_one_pixel_a_column_in_either_direction(void **state)
{
	struct layer_picture *picture = blank(state);

	line(picture, CRISP(1), POINT(0, 0), POINT(6, 2));
	assert_art(picture, "##.....|..###..|.....##|");
	line(picture, CRISP(1), POINT(6, 2), POINT(-6, -2));
	assert_art(picture, "##.....|..###..|.....##|");
}

static void a_rectangles_outline_lies_inside_it(void **state)
{
	struct layer_picture *picture = blank(state);

	shape_rectangle(picture, SMOOTH(1), (struct oled_rect){1, 0, 4, 3}, 0);
	assert_art(picture, ".####|.#..#|.####|");
	shape_rectangle(picture, SMOOTH(9), (struct oled_rect){1, 0, 2, 2}, 0);
	assert_art(picture, ".##|.##|");
	shape_rectangle(picture, CRISP(1), (struct oled_rect){0, 0, 7, 5}, 2);
	assert_art(picture, ".#####.|#.....#|#.....#|#.....#|.#####.|");
}

static void a_circle_is_centred_on_its_pixel(void **state)
{
	struct layer_picture *picture = blank(state);

	shape_arc(picture, CRISP(1), POINT(3, 3), 3, 0, 360);
	assert_art(picture, "..###..|.#...#.|#.....#|#.....#|#.....#|.#...#.|..###..|");
	shape_arc(picture, CRISP(OLED_FILL), POINT(2, 2), 2, 0, 360);
	assert_art(picture, ".###.|#####|#####|#####|.###.|");
}

static void a_crisp_circle_is_symmetrical_at_any_size(void **state)
{
	struct layer_picture *picture =
		&scene_rig_draft(*state, ALICE, NULL, (struct oled_rect){0, 0, 81, 81})->picture;

	for (int radius = 0; radius <= 40; radius++) {
		picture_clear(picture, picture_bounds(picture), 0);
		shape_arc(picture, CRISP(1), POINT(40, 40), radius, 0, 360);
		assert_int_equal(picture->pixels[40 * 81 + 40 + radius], WHITE);
		for (int y = 0; y < 81; y++) {
			for (int x = 0; x < 81; x++) {
				assert_int_equal(picture->pixels[y * 81 + x],
				                 picture->pixels[y * 81 + 80 - x]);
				assert_int_equal(picture->pixels[y * 81 + x],
				                 picture->pixels[x * 81 + y]);
			}
		}
	}
}

static void an_arc_runs_clockwise_from_three_o_clock(void **state)
{
	struct layer_picture *picture = blank(state);

	shape_arc(picture, CRISP(1), POINT(3, 3), 3, -10, 100);
	assert_art(picture, ".......|.......|.......|......#|......#|.....#.|...##..|");
	shape_arc(picture, CRISP(1), POINT(3, 3), 3, 260, 10);
	assert_art(picture, "...##..|.....#.|......#|......#|");
	shape_arc(picture, SMOOTH(1), POINT(3, 3), 3, 90, 90);
	assert_art(picture, ".|");
}

static void a_polygon_includes_its_corners(void **state)
{
	static const struct oled_point square[] = {{0, 0}, {3, 0}, {3, 2}, {0, 2}};
	static const struct oled_point triangle[] = {{0, 0}, {4, 0}, {2, 2}};
	struct layer_picture *picture = blank(state);

	shape_polygon(picture, SMOOTH(OLED_FILL), square, 4);
	assert_art(picture, "####|####|####|");
	shape_polygon(picture, SMOOTH(1), square, 4);
	assert_art(picture, "####|#..#|####|");
	shape_polygon(picture, CRISP(OLED_FILL), triangle, 3);
	assert_art(picture, "#####|.###.|..#..|");
}

static void a_polyline_is_open_and_its_joints_are_filled(void **state)
{
	static const struct oled_point cup[] = {{0, 0}, {0, 2}, {3, 2}, {3, 0}};
	static const struct oled_point corner[] = {{0, 2}, {4, 2}, {4, 5}};
	struct layer_picture *picture = blank(state);

	shape_polyline(picture, CRISP(1), cup, 4);
	assert_art(picture, "#..#|#..#|####|");
	shape_polyline(picture, SMOOTH(1), cup, 4);
	assert_art(picture, "#..#|#..#|####|");
	shape_polyline(picture, SMOOTH(5), corner, 3);
	assert_art(picture, "#####++|######+|#######|#######|#######|..#####|");
}

static void a_polyline_blends_no_pixel_twice(void **state)
{
	static const struct oled_point crossing[] = {{2, 8}, {30, 8}, {16, 2}, {16, 14}, {16, 2}};
	struct layer_picture *picture = blank(state);

	for (int stroke = 1; stroke <= 4; stroke++) {
		picture_clear(picture, picture_bounds(picture), 0);
		shape_polyline(picture, (struct pen){0x80808080, stroke, true}, crossing, 5);
		assert_int_equal(picture->pixels[8 * WIDTH + 16], 0x80808080);
		for (int i = 0; i < WIDTH * HEIGHT; i++)
			assert_in_range(picture->pixels[i] >> 24, 0, 0x80);
	}
}

static void a_blit_is_clipped_and_blends_its_alpha(void **state)
{
	static const uint8_t rgba[] = {9,   9,   9,   255, 255, 0,   0,   255,
	                               255, 255, 255, 128, 255, 255, 255, 0};
	struct layer_picture *picture = blank(state);

	picture_clear(picture, picture_bounds(picture), BLACK);
	picture_blit(picture, (struct oled_rect){-1, 0, 4, 1}, OLED_FORMAT_RGBA32, rgba);
	assert_memory_equal(picture->pixels, ((uint32_t[]){RED, 0xff808080, BLACK}),
	                    3 * sizeof(uint32_t));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		WITH_SCENE(a_straight_line_lights_whole_pixels_from_end_to_end),
		WITH_SCENE(a_crisp_slant_has_one_pixel_a_column_in_either_direction),
		WITH_SCENE(a_rectangles_outline_lies_inside_it),
		WITH_SCENE(a_circle_is_centred_on_its_pixel),
		WITH_SCENE(a_crisp_circle_is_symmetrical_at_any_size),
		WITH_SCENE(an_arc_runs_clockwise_from_three_o_clock),
		WITH_SCENE(a_polygon_includes_its_corners),
		WITH_SCENE(a_polyline_is_open_and_its_joints_are_filled),
		WITH_SCENE(a_polyline_blends_no_pixel_twice),
		WITH_SCENE(a_blit_is_clipped_and_blends_its_alpha),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
