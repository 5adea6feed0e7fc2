#include <math.h>

#include "panel/frame_queue.h"
#include "panel/pack.h"
#include "scene/pixels.h"
#include "tests/panel/rig.h"

static uint8_t rgb[3 * RIG_MAX_PIXELS];

static void use(const char *model, int rotate)
{
	panel_settings_init(&rig.settings);
	rig.settings.model = model_find(model);
	rig.settings.rotate = rotate;
	rig.layout = frame_layout_of(&rig.settings);
}

/* Packs the colour into every cell of a row, so through the vector loops and their remainders. */
static uint32_t shown_as(uint32_t color)
{
	struct oled_rect row = {0, 0, rig.layout.width, 8};
	struct frame_layout top = rig.layout;

	rig_fill(row, color);
	pack_cells(&rig.layout, rig.picture, frame_layout_cells(&rig.layout, row), rig.frame);
	top.glass_height = 1;
	unpack_frame(&top, rig.frame, rgb);
	assert_memory_equal(rgb, rgb + 3, (size_t)3 * (rig.layout.width - 1));
	return rgb[0] << 16 | rgb[1] << 8 | rgb[2];
}

static void greys_take_the_nearest_level(void **state)
{
	for (int wide = 0; wide < 2; wide++) {
		use(wide ? "nhd-2.7-12864" : "nhd-25664", 0);
		for (uint32_t value = 0; value < 256; value++)
			assert_int_equal(shown_as(0xff000000 | value * 0x010101),
			                 lround(value / 17.0) * 0x111111);
	}
}

/* Black blocks are passed over, both as pixels come in and as they are packed. */
static void a_lone_pixel_is_kept_and_the_last_one_is_erased(void **state)
{
	for_each_model(model) {
		use(model->name, 0);
		for (int x = 0; x < rig.layout.width; x++) {
			int count = rig.layout.width - x % 3, channels = x % 2 ? 3 : 1;
			struct frame_layout top = rig.layout;
			uint8_t row[3 * PACK_MAX_WIDTH] = {0};

			memset(row + x * channels, 0xff, channels);
			pixels_fill(rig.picture, 0, rig.layout.width);
			(channels == 3 ? pixels_from_rgb : pixels_from_gray)(rig.picture, row,
			                                                     count);
			pack_cells(&rig.layout, rig.picture,
			           (struct oled_rect){0, 0, rig.layout.columns, 1}, rig.frame);
			top.glass_height = 1;
			unpack_frame(&top, rig.frame, rgb);
			for (int i = 0; i < rig.layout.width; i++) {
				assert_int_equal(pixel_is_opaque(rig.picture[i]), i < count);
				assert_int_equal(rgb[3 * i], i == x && i < count ? 0xff : 0);
			}
		}
	}
}

static void colours_become_their_luma(void **state)
{
	use("nhd-25664", 0);
	assert_int_equal(shown_as(0xff0000), 0x555555);
	assert_int_equal(shown_as(0x00ff00), 0x999999);
	assert_int_equal(shown_as(0x0000ff), 0x222222);
}

static void one_bit_panels_light_from_128(void **state)
{
	use("nhd-2.23-12832", 0);
	for (uint32_t value = 0; value < 256; value++)
		assert_int_equal(shown_as(value * 0x010101), value >= 128 ? 0xffffff : 0);
}

static void rgb565_takes_the_nearest_value(void **state)
{
	use("nhd-0.95-9664", 0);
	for (uint32_t value = 0; value < 256; value++) {
		uint32_t five = lround(value * 31 / 255.0), six = lround(value * 63 / 255.0);

		five = five << 3 | five >> 2;
		six = six << 2 | six >> 4;
		assert_int_equal(shown_as(value * 0x010101), five << 16 | six << 8 | five);
		assert_int_equal(shown_as(five << 16 | six << 8), five << 16 | six << 8);
	}
}

static void unpacking_undoes_packing(void **state)
{
	rig_seed(1);
	for_each_model(model) {
		use(model->name, 270);
		rig.settings.mirror_x = rig.settings.bgr = true;
		rig.layout = frame_layout_of(&rig.settings);
		rig_noise(rig_whole());
		pack_cells(&rig.layout, rig.picture, frame_layout_all_cells(&rig.layout),
		           rig.frame);
		unpack_frame(&rig.layout, rig.frame, rgb);
		for (int i = 0; i < model->width * model->height; i++)
			assert_int_equal(rgb[3 * i] << 16 | rgb[3 * i + 1] << 8 | rgb[3 * i + 2],
			                 rig.picture[i]);
	}
}

static void damage_is_clipped_and_rounded_out_to_cells(void **state)
{
	use("nhd-25664", 0);
	assert_true(rect_equal(frame_layout_cells(&rig.layout, (struct oled_rect){3, -5, 2, 7}),
	                       (struct oled_rect){0, 0, 2, 2}));
	assert_true(rect_empty(frame_layout_cells(&rig.layout, (struct oled_rect){256, 0, 9, 9})));
	use("nhd-2.23-12832", 90);
	assert_true(rect_equal(frame_layout_cells(&rig.layout, (struct oled_rect){7, 0, 2, 1}),
	                       (struct oled_rect){127, 0, 1, 2}));
}

/* Returns how many frames of `cells` the queue took, after checking what each then shows. */
static int fill_and_play(struct frame_queue *queue, struct oled_rect cells)
{
	static uint8_t expected[PANEL_MAX_AHEAD][sizeof(rig.frame)];
	size_t held = 0;
	int count = 0;

	for (;; count++) {
		rig_fill(rig_whole(), rig_random_color());
		rig_noise((struct oled_rect){20, 200, 200, 30});
		if (!frame_queue_add(queue, &rig.layout, rig.picture, cells, count))
			break;
		memcpy(expected[count], rig.frame, rig.layout.size);
		pack_cells(&rig.layout, rig.picture, cells, expected[count]);
	}
	for (int i = 0; i < PANEL_MAX_AHEAD; i++)
		held += queue->frames[i].capacity;
	assert_true(held <= PANEL_MAX_AHEAD_BYTES);
	for (int i = 0; i < count; i++) {
		assert_true(
			rect_equal(frame_queue_take_due(queue, &rig.layout, rig.frame, i), cells));
		assert_int_equal(memcmp(rig.frame, expected[i], rig.layout.size), 0);
	}
	return count;
}

static void frames_ahead_are_limited_in_bytes(void **state)
{
	const struct oled_rect band = {10, 190, 300, 40};
	struct frame_queue queue = {0};

	rig_seed(1);
	use("st7789-320x240", 0);
	for (int round = 0; round < 2; round++) {
		assert_int_equal(fill_and_play(&queue, band), PANEL_MAX_AHEAD);
		assert_int_equal(fill_and_play(&queue, frame_layout_all_cells(&rig.layout)), 4);
	}
	frame_queue_finish(&queue);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(greys_take_the_nearest_level),
		cmocka_unit_test(a_lone_pixel_is_kept_and_the_last_one_is_erased),
		cmocka_unit_test(colours_become_their_luma),
		cmocka_unit_test(one_bit_panels_light_from_128),
		cmocka_unit_test(rgb565_takes_the_nearest_value),
		cmocka_unit_test(unpacking_undoes_packing),
		cmocka_unit_test(damage_is_clipped_and_rounded_out_to_cells),
		cmocka_unit_test(frames_ahead_are_limited_in_bytes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
