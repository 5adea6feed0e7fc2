/* The default fonts at sizes where they are pixel fonts. */

#include "common/utf8.h"
#include "tests/text/rig.h"

#define LATIN "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
#define OTHERS                                                                                     \
	"!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~°µ…€ÄÅÇÉÑßçéøąčłőşž"               \
	"ΑΓΔΘΞΦΨΩάβγδζηλμξρςφχψωБДЁЖЙФЦЩЮЯбджйруфцщюяєіїґ"

static const char *const fonts[] = {NULL, ":bold", "monospace", "monospace:bold"};

static struct drawn one_bit(const char *font, int size, const char *text)
{
	return draw((struct text_request){text, {font, .size = size}, .one_bit = true});
}

static struct drawn fitted(const char *text, int width, int height, bool is_one_bit)
{
	return draw((struct text_request){text,
	                                  {.valign = OLED_VALIGN_MIDDLE, .flags = FITTED},
	                                  width,
	                                  height,
	                                  .one_bit = is_one_bit});
}

static void assert_picture(struct drawn drawn, const char *rows)
{
	char actual[256], *end = actual;

	for (int y = 0; y < drawn.mask.rect.height; y++) {
		for (int x = 0; x < drawn.mask.rect.width; x++)
			*end++ = drawn.mask.alpha[y * drawn.mask.rect.width + x] ? '#' : '.';
		*end++ = ' ';
	}
	*end = '\0';
	assert_string_equal(actual, rows);
}

static void a_line_is_as_high_as_its_size(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
		for (int size = 6; size <= 10; size++) {
			struct drawn drawn = one_bit(fonts[i], size, LATIN OTHERS);

			assert_int_equal(drawn.metrics.size, size);
			assert_int_equal(drawn.metrics.height, size);
			assert_int_equal(drawn.metrics.line_height, size);
		}
	}
}

static void wide_letters_are_not_filled_in(void **state)
{
	assert_picture(one_bit("monospace", 8, "M"), "#...# ##.## #.#.# #.#.# #...# #...# ");
	assert_picture(one_bit("monospace", 8, "%"), "##..# ##.#. ..#.. ..#.. .#.## #..## ");
	assert_int_equal(ink(one_bit(NULL, 7, "MWЖ%")), ink(one_bit(NULL, 8, "MWЖ%")));
	assert_picture(one_bit("monospace", 7, "m"), "##.#. #.#.# #.#.# #.#.# ");
	assert_int_equal(one_bit("monospace", 7, "MmWw").metrics.width, 4 * 5);
	assert_picture(one_bit(NULL, 6, "M"), "#...# ##.## #.#.# #...# #...# ");
}

static void small_bold_letters_keep_their_eyes(void **state)
{
	for (int size = 8; size <= 9; size++) {
		assert_picture(
			one_bit(":bold", size, "ase"),
			".###...####..###. ...##.##....##.## .####..###..##### ##.##....##.##... .####.####...#### ");
		assert_picture(one_bit(":bold", size, "é"),
		               "...## ..... .###. ##.## ##### ##... .#### ");
		assert_true(same(one_bit(":bold", size, "орех"), one_bit(":bold", size, "opex")));
		assert_int_equal(one_bit(":bold", size, "вз").mask.rect.height, 5);
		assert_in_range(one_bit(":bold", size, "raspberrypi homeserver").metrics.width, 1,
		                126);
		assert_int_equal(one_bit("monospace:bold", size, "imwé").metrics.width, 4 * 7);
	}
}

static void no_two_letters_or_digits_look_alike(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(fonts) * 4; i++) {
		struct drawn drawn[sizeof(LATIN) - 1];

		for (size_t a = 0; a < ARRAY_SIZE(drawn); a++) {
			drawn[a] = one_bit(fonts[i / 4], 7 + (int)(i % 4), (char[]){LATIN[a], 0});
			for (size_t b = 0; b < a; b++)
				if (same(drawn[a], drawn[b]))
					fail_msg("%c and %c in case %zu", LATIN[a], LATIN[b], i);
		}
	}
}

static void eight_rows_of_21_characters_fill_128_by_64(void **state)
{
	const char *text = repeat("WMwm%@ЖЩΨ0123456789gy\n", 8 * strlen("WMwm%@ЖЩΨ0123456789gy\n"));
	struct oled_text_metrics cells = one_bit("monospace", 8, text).metrics;
	struct oled_text_metrics metrics = fitted(text, 128, 64, true).metrics;

	assert_true(cells.width == 21 * 6 && cells.height == 64);
	assert_true(metrics.lines == 8 && metrics.size == 8 && !metrics.truncated);
}

static void a_row_of_any_height_is_whole(void **state)
{
	for (int height = 6; height <= 16; height++) {
		for (int is_one_bit = 0; is_one_bit <= 1; is_one_bit++) {
			struct drawn row = fitted("Åg 48°C щ", 128, height, is_one_bit);

			assert_in_range(row.metrics.height, height - 2, height);
			assert_false(row.metrics.truncated);
			assert_int_equal(is_crisp(row), is_one_bit || row.metrics.size <= 8);
		}
	}
}

static void a_font_that_is_named_is_kept(void **state)
{
	assert_false(same(one_bit("DejaVu Sans", 10, "Abc"), one_bit(NULL, 10, "Abc")));
	assert_true(same(one_bit("DejaVu Sans", 11, "Abc"), one_bit(NULL, 11, "Abc")));
	assert_true(same(draw_in("DejaVu Sans", 9, "Abc"), draw_in(NULL, 9, "Abc")));
	assert_true(same(one_bit("DejaVu Sans:italic", 9, "Abc"), one_bit(":italic", 9, "Abc")));
}

static void a_word_is_not_made_of_two_fonts(void **state)
{
	assert_true(same(one_bit("DejaVu Sans", 10, "Tბილისი"), one_bit(NULL, 10, "Tბილისი")));
}

static void every_vietnamese_letter_is_its_own_in_a_row_of_8(void **state)
{
	static const uint_least32_t letters[] = U"aàáảãạăằắẳẵặâầấẩẫậeèéẻẽẹêềếểễệiìíỉĩị"
						U"oòóỏõọôồốổỗộơờớởỡợuùúủũụưừứửữựyỳýỷỹỵ";
	struct drawn drawn[ARRAY_SIZE(letters) - 1];

	for (size_t a = 0; a < ARRAY_SIZE(drawn); a++) {
		char text[UTF8_MAX_BYTES + 1] = "";

		utf8_put(text, letters[a]);
		drawn[a] = draw((struct text_request){text, {.size = 8}, 16, 8, .one_bit = true});
		for (size_t b = 0; b < a; b++)
			if (same(drawn[a], drawn[b]))
				fail_msg("%s looks like letter %zu", text, b);
	}
	assert_int_equal(one_bit(NULL, 8, "Nguyễn Đặng Hải Việt").metrics.height, 8);
	assert_picture(one_bit(NULL, 8, "ả"), ".##. ..#. .... .### #..# #..# .### ");
}

static void common_emoji_fit_a_small_line(void **state)
{
	assert_int_equal(
		one_bit(NULL, 8, "✅❌🎵🎶⭐❤️😀🌡🔊⚡⏸⏹").metrics.height, 8);
	assert_true(same(one_bit(NULL, 8, "🎵"), one_bit(NULL, 8, "♪")));
	assert_picture(one_bit(NULL, 8, "✅"), "....# ....# ...#. #.#.. .#... ");
}

static void small_japanese_is_smaller_than_unifont(void **state)
{
	assert_in_range(one_bit(NULL, 8, "東京").metrics.width, 2 * 8, 2 * 13);
	assert_in_range(one_bit(NULL, 12, "東京").metrics.width, 2 * 8, 2 * 13);
	assert_int_equal(one_bit(NULL, 16, "東京").metrics.width, 2 * 16);
	assert_int_equal(one_bit("DejaVu Sans,Unifont", 12, "東京").metrics.width, 2 * 16);
}

static void a_glyph_too_high_for_the_row_leaves_the_letters_whole(void **state)
{
	struct drawn row = fitted("Song 🚀", 128, 8, true);

	assert_int_not_equal(locate(row, one_bit(NULL, 8, "Song")).x, -1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_line_is_as_high_as_its_size),
		cmocka_unit_test(wide_letters_are_not_filled_in),
		cmocka_unit_test(small_bold_letters_keep_their_eyes),
		cmocka_unit_test(no_two_letters_or_digits_look_alike),
		cmocka_unit_test(eight_rows_of_21_characters_fill_128_by_64),
		cmocka_unit_test(a_row_of_any_height_is_whole),
		cmocka_unit_test(a_font_that_is_named_is_kept),
		cmocka_unit_test(a_word_is_not_made_of_two_fonts),
		cmocka_unit_test(every_vietnamese_letter_is_its_own_in_a_row_of_8),
		cmocka_unit_test(common_emoji_fit_a_small_line),
		cmocka_unit_test(small_japanese_is_smaller_than_unifont),
		cmocka_unit_test(a_glyph_too_high_for_the_row_leaves_the_letters_whole),
	};

	return cmocka_run_group_tests(tests, rig_setup, rig_teardown);
}
