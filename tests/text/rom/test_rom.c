/* The ROM's fonts, from an image of noise in which every slot differs, with the few glyphs whose
 * real bytes are known. Addresses are written out here, not computed. */

#include <unistd.h>

#include "common/utf8.h"
#include "tests/text/rig.h"

#define PROPORTIONAL_FIRST 0x0059c0
#define PROPORTIONAL_END 0x011080

static uint8_t image[OLED_FONT_ROM_SIZE];
static struct font_rom *rom;

/* Bytes, bytes in eight rows, columns, rows, advance. */
struct cell {
	int size, stride, columns, rows, advance;
};

static const struct cell small = {8, 8, 5, 8, 6}, iso = {8, 8, 6, 8, 6}, wide = {8, 8, 7, 8, 8};
static const struct cell fixed = {16, 8, 8, 16, 8}, variable = {34, 16, 0, 16, 0};
static const struct cell square = {32, 16, 16, 16, 16}, lcm = {10, 5, 5, 10, 6};

static void put(uint32_t address, const char *hex)
{
	for (char *end; *hex; hex = end)
		image[address++] = strtoul(hex, &end, 16);
}

static void make_image(void)
{
	uint32_t noise = 1;

	for (size_t i = 0; i < sizeof(image); i++) {
		noise = noise * 1664525 + 1013904223;
		image[i] = noise >> 24;
	}
	for (uint32_t at = 0x000c00; at < PROPORTIONAL_END; at += 34) {
		if (at == 0x0018c0)
			at = PROPORTIONAL_FIRST;
		image[at] = 0;
		image[at + 1] = 6 + image[at + 1] % 11;
	}
	put(0x0000c0, "36 49 49 49 36 00 00 00 06 49 49 29 1E 00 00 00");
	put(0x000108, "7E 11 11 11 7E 00 00 00 7F 49 49 49 36 00 00 00");
	put(0x000810, "00 00 E0 10 E0 00 00 00 78 07 04 04 04 07 78 00");
	put(0x001062, "00 0B 00 00 00 E0 F8 18 F8 E0 00 00 00 00 00 00 00 00 "
	              "40 78 3F 0F 0C 0C 0C 0F 3F 78 40 00 00 00 00 00");
	put(0x001084, "00 0C 00 F8 F8 18 18 18 18 18 F8 F0 00 00 00 00 00 00 "
	              "00 7F 7F 63 63 63 63 63 67 3E 1C 00 00 00 00 00");
	memset(image, 0, 8);                /* the 5x7 space */
	memset(image + 0x003b60, 0x00, 16); /* U+03AA: unassigned, one way */
	memset(image + 0x003b70, 0xff, 16); /* U+03AB: and the other */
	put(0x00a354, "00 11");             /* proportional U+03AA: too wide */
}

static struct font_rom *open_image(const char *name, size_t size, char jis_layout)
{
	struct font_rom_settings settings = {.jis_layout = jis_layout};
	FILE *out = fopen(rig_path(name), "w");
	struct font_rom *opened;

	assert_non_null(out);
	assert_int_equal(fwrite(image, 1, size, out), size);
	assert_int_equal(fclose(out), 0);
	snprintf(settings.file, sizeof(settings.file), "%s", rig_path(name));
	assert_int_equal(font_rom_create(&settings, &opened), 0);
	return opened;
}

static int setup(void **state)
{
	int r = rig_setup(state);

	make_image();
	rom = open_image("rom.bin", sizeof(image), 0);
	return r;
}

static int teardown(void **state)
{
	font_rom_destroy(rom);
	return rig_teardown(state);
}

static struct drawn from_rom(const char *font, const char *lang, const char *text)
{
	return draw((struct text_request){text, {font, lang}, .rom = rom});
}

static int advance_of(struct cell cell, uint32_t address)
{
	return cell.advance ? cell.advance : image[address + 1];
}

static int bit(struct cell cell, uint32_t address, int x, int y)
{
	if (x >= (cell.columns ? cell.columns : advance_of(cell, address)))
		return 0;
	return image[address + (cell.advance ? 0 : 2) + y / 8 * cell.stride + x] >> y % 8 & 1;
}

/* The glyphs at `addresses`, which end with 0, lie side by side, and there is nothing else. */
static void assert_glyphs(struct drawn drawn, struct cell cell, const uint32_t *addresses)
{
	int pen = 0;

	for (; *addresses; pen += advance_of(cell, *addresses++))
		for (int y = 0; y < cell.rows; y++)
			for (int x = 0; x < advance_of(cell, *addresses); x++)
				if (pixel(drawn, pen + x, y) != 255 * bit(cell, *addresses, x, y))
					fail_msg("glyph %06x differs at %d,%d", *addresses, x, y);
	assert_int_equal(drawn.metrics.width, pen);
	assert_int_equal(drawn.metrics.height, cell.rows);
}

static void all_26_fonts_are_reached_from_utf8(void **state)
{
	static const struct {
		const char *font, *lang, *text;
		const struct cell *cell;
		uint32_t address;
	} cases[] = {
		{"rom-5x7", NULL, "A", &small, 0x000108},
		{"rom-7x8", NULL, "A", &wide, 0x000408},
		{"rom-8x16-bold", NULL, "A", &fixed, 0x000810},
		{"rom-arial", NULL, "A", &variable, 0x001062},
		{"rom-8x16", NULL, "A", &fixed, 0x001ad0},
		{"rom-8x16", NULL, "\u00e9", &fixed, 0x002350},
		{"rom-8x16", NULL, "\u0141", &fixed, 0x0028d0},
		{"rom-8x16", NULL, "\u01b0", &fixed, 0x002dc0},
		{"rom-8x16", NULL, "\u01f0", &fixed, 0x002fc0},
		{"rom-8x16", NULL, "\u0219", &fixed, 0x003150},
		{"rom-8x16", NULL, "\u1ec7", &fixed, 0x003430},
		{"rom-8x16", NULL, "\u03a9", &fixed, 0x003b50},
		{"rom-8x16", NULL, "\u0416", &fixed, 0x003f20},
		{"rom-8x16", NULL, "\u0491", &fixed, 0x0043d0},
		{"rom-8x16", NULL, "\u05d0", &fixed, 0x004ec0},
		{"rom-8x16", NULL, "\u0e01", &fixed, 0x0051d0},
		{"rom-proportional", NULL, "A", &variable, 0x005e22},
		{"rom-proportional", NULL, "\u00e9", &variable, 0x007032},
		{"rom-proportional", NULL, "\u0141", &variable, 0x007be2},
		{"rom-proportional", NULL, "\u01b0", &variable, 0x008660},
		{"rom-proportional", NULL, "\u0219", &variable, 0x008df2},
		{"rom-proportional", NULL, "\u1ec7", &variable, 0x00940e},
		{"rom-proportional", NULL, "\u03a9", &variable, 0x00a332},
		{"rom-proportional", NULL, "\u0416", &variable, 0x00ab4c},
		{"rom-proportional", NULL, "\u0491", &variable, 0x00b542},
		{"rom-proportional", NULL, "\u061f", &variable, 0x00c92e - 8 * 34},
		{"rom-proportional", NULL, "\ufb56", &variable, 0x00e6cc},
		{"rom-proportional", NULL, "\ufefb", &variable, 0x010fd6},
		{"rom-8x16", NULL, "啊", &square, 0x017a40},
		{"rom-8x16", "zh-CN", "中", &square, 0x033ea0},
		{"rom-8x16", NULL, "가", &square, 0x0656c0},
		{"rom-8x16", "ko", "힝", &square, 0x077c60},
		{"rom-8x16", "ko", "、", &square, 0x05cb80},
		{"rom-8x16", "ja", "あ", &square, 0x079fe0},
		{"rom-arial", "ja_JP", "一", &square, 0x083020},
		{"rom-8x16", "ja", "丿", &square, 0x099a40},
		{"rom-8x16", "ja", "啊", &square, 0x017a40},
		{"rom-5x7", NULL, "é", &iso, 0x0e7330 + 8 * 0x69},
		{"rom-5x7", NULL, "Ж", &iso, 0x0e7330 + 4 * 1024 + 8 * 0x36},
		{"rom-5x7", NULL, "ก", &iso, 0x0e7330 + 9 * 1024 + 8 * 0x21},
		{"rom-5x7", NULL, "ș", &iso, 0x0e7330 + 13 * 1024 + 8 * 0x3a},
		{"rom-lcm-1", NULL, "\ue000", &lcm, 0x0eab30},
		{"rom-lcm-2", NULL, "A", &lcm, 0x0eab30 + 2560 + 650},
		{"rom-lcm-3", NULL, "\x01", &lcm, 0x0eab30 + 2 * 2560 + 10},
		{"rom-lcm-8", NULL, "\xc2\x85", &lcm, 0x0eab30 + 3 * 2560 + 1330},
		{"rom-lcm-11", NULL, "\u00ad", &lcm, 0x0eab30 + 4 * 2560 + 1730},
		{"rom-lcm-12", NULL, "\ue00a", &lcm, 0x0eab30 + 5 * 2560 + 100},
		{"ROM-LCM-13", NULL, "ÿ", &lcm, 0x0ef130 - 10},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_glyphs(from_rom(cases[i].font, cases[i].lang, cases[i].text), *cases[i].cell,
		              (uint32_t[]){cases[i].address, 0});
}

static void real_glyphs_have_their_known_shapes(void **state)
{
	static const uint16_t arial_b[] = {0,      0,      0,      0x7f80, 0x7fc0, 0x60c0,
	                                   0x60c0, 0x60c0, 0x7f80, 0x7fc0, 0x60e0, 0x6060,
	                                   0x6060, 0x7fc0, 0x7f80, 0};
	static const char *const small_a[] = {" ### ", "#   #", "#   #", "#   #",
	                                      "#####", "#   #", "#   #"};
	struct drawn b = from_rom("rom-arial", NULL, "B"), a = from_rom("rom-5x7", NULL, "A");

	assert_int_equal(b.metrics.width, 12);
	for (int i = 0; i < 16 * 16; i++)
		assert_int_equal(pixel(b, i % 16, i / 16) / 255,
		                 arial_b[i / 16] >> (15 - i % 16) & 1);
	for (int i = 0; i < 5 * 7; i++)
		assert_int_equal(pixel(a, i % 5, i / 5) / 255, small_a[i / 5][i % 5] == '#');
}

static void the_jis_layout_is_a_setting(void **state)
{
	static const uint32_t expected[][3] = {
		{0x083020, 0x099a40}, {0x083020, 0x099fa0}, {0x083620, 0x09a5a0}};

	for (int i = 0; i < 3; i++) {
		struct font_rom *other = open_image("other.bin", sizeof(image), "pqr"[i]);

		assert_glyphs(draw((struct text_request){"一丿", {"rom-8x16", "ja"}, .rom = other}),
		              square, expected[i]);
		font_rom_destroy(other);
	}
}

static void arabic_is_joined_and_hebrew_runs_from_the_right(void **state)
{
	/* U+FE90, U+FE92 and U+FE91: the final, medial and initial beh. */
	assert_glyphs(from_rom("rom-8x16", NULL, "ببب"), variable,
	              (uint32_t[]){0x0101a0, 0x0101e4, 0x0101c2, 0});
	assert_glyphs(from_rom("rom-arial", NULL, "لا"), variable, (uint32_t[]){0x010fd6, 0});
	assert_glyphs(from_rom("rom-8x16", NULL, "אב"), fixed, (uint32_t[]){0x004ed0, 0x004ec0, 0});
	assert_glyphs(from_rom("rom-8x16", NULL, "e\u0301"), fixed, (uint32_t[]){0x002350, 0});
}

static void a_mark_shares_the_cell_of_its_letter(void **state)
{
	static const struct {
		const char *text;
		uint32_t letter, mark;
	} cases[] = {{"\u0e01\u0e34", 0x0051d0, 0x005500}, {"\u05d0\u05b8", 0x004ec0, 0x004d40}};

	for (size_t c = 0; c < ARRAY_SIZE(cases); c++) {
		struct drawn drawn = from_rom("rom-8x16", NULL, cases[c].text);

		assert_int_equal(drawn.metrics.width, 8);
		for (int i = 0; i < 8 * 16; i++)
			assert_int_equal(pixel(drawn, i % 8, i / 8) / 255,
			                 bit(fixed, cases[c].letter, i % 8, i / 8) |
			                         bit(fixed, cases[c].mark, i % 8, i / 8));
	}
}

static void larger_sizes_are_whole_multiples(void **state)
{
	struct drawn native = from_rom("rom-5x7", NULL, "AB");
	struct drawn sized = draw((struct text_request){"AB", {"rom-5x7", .size = 30}, .rom = rom});
	struct drawn fitted =
		draw((struct text_request){"AB", {"rom-5x7", .flags = FITTED}, 40, 64, .rom = rom});

	assert_int_equal(sized.metrics.size, 24);
	assert_true(same(sized, fitted));
	for (int i = 0; i < 36 * 24; i++)
		assert_int_equal(pixel(sized, i % 36, i / 36),
		                 pixel(native, i % 36 / 3, i / 36 / 3));
}

static void rom_text_wraps_and_ends_in_three_dots(void **state)
{
	struct text_request request = {"AB BA AB AB BA BA",
	                               {"rom-5x7", .flags = OLED_TEXT_WRAP | OLED_TEXT_ELLIPSIS},
	                               30,
	                               16,
	                               .rom = rom};

	assert_true(same(draw(request), from_rom("rom-5x7", NULL, "AB BA\nAB...")));
}

static void a_missing_character_comes_from_a_font_file(void **state)
{
	assert_true(same(from_rom("rom-8x16", NULL, "क\u03aa\u03ab"),
	                 draw_in("Unifont", 16, "क\u03aa\u03ab")));
	assert_true(same(from_rom("rom-proportional", NULL, "\u03aa"),
	                 draw_in("Unifont", 16, "\u03aa")));
	assert_true(is_crisp(from_rom("rom-7x8", NULL, "é")));
	assert_int_equal(locate(from_rom("rom-5x7", NULL, "A★"), from_rom("rom-5x7", NULL, "A")).x,
	                 0);
}

static void one_request_reads_only_so_many_glyphs(void **state)
{
	char text[OLED_MAX_TEXT] = "", *end = text;
	struct text_request request = {text, {"rom-8x16"}, .rom = rom};

	for (uint32_t code = 0x4e00; code < 0x5800; code++)
		end += utf8_put(end, code);
	assert_refused(request, -E2BIG, "different characters");
	request = (struct text_request){text, {"rom-8x16", .flags = FITTED}, 256, 64, .rom = rom};
	assert_int_equal(draw(request).metrics.lines, 4);
}

static void a_rom_font_without_a_rom_says_why(void **state)
{
	struct font_rom *wrong = open_image("short.bin", 4096, 0);

	assert_refused((struct text_request){"A", {"rom-5x7"}}, -ENODEV, "[font-rom]");
	assert_refused((struct text_request){"A", {"rom-lcm-4"}, .rom = rom}, -ENOENT,
	               "1, 2, 3, 8");
	assert_refused((struct text_request){"A", {"rom-5x7"}, .rom = wrong}, -EINVAL, "cut short");
	unlink(rig_path("short.bin"));
	assert_refused((struct text_request){"A", {"rom-5x7"}, .rom = wrong}, -ENOENT, "short.bin");
	assert_true(ink(draw((struct text_request){"A", .rom = wrong})) > 0);

	image[0xc0] ^= 1;
	font_rom_destroy(open_image("short.bin", sizeof(image), 0));
	image[0xc0] ^= 1;
	assert_refused((struct text_request){"A", {"rom-5x7"}, .rom = wrong}, -ENODEV,
	               "not a dump");

	font_rom_destroy(open_image("short.bin", 0x0ef130, 0));
	assert_true(ink(draw((struct text_request){"A", {"rom-5x7"}, .rom = wrong})) > 0);
	font_rom_destroy(wrong);
}

static void a_failed_read_is_an_error_and_is_not_remembered(void **state)
{
	struct font_rom *other = open_image("other.bin", sizeof(image), 0);
	struct text_request request = {"A", {"rom-8x16"}, .rom = other};

	draw(request);
	assert_int_equal(truncate(rig_path("other.bin"), 0), 0);
	assert_true(ink(draw(request)) > 0);
	request.text = "ببب";
	assert_refused(request, -EIO, "other.bin");
	font_rom_destroy(open_image("other.bin", sizeof(image), 0));
	assert_true(same(draw(request), from_rom("rom-8x16", NULL, "ببب")));
	font_rom_destroy(other);
}

static void reads_stay_within_the_rom(void **state)
{
	const struct font_rom_fetch *fetch = rig_fetch(rom, sizeof(image) - 2, 2);

	assert_int_equal(fetch->result, 0);
	assert_memory_equal(fetch->data, image + sizeof(image) - 2, 2);
	assert_int_equal(rig_fetch(rom, sizeof(image) - 1, 2)->result, -ERANGE);
	assert_int_equal(rig_fetch(rom, UINT32_MAX, 2)->result, -ERANGE);
}

static void count_if_rom(const struct oled_font_info *font, void *count)
{
	if (font->kind == OLED_FONT_ROM)
		++*(int *)count;
}

static void the_rom_adds_its_fonts_to_the_list(void **state)
{
	int count = 0;

	rig_fetch(rom, 0, 0);
	assert_int_equal(text_list_fonts(engine, rom, count_if_rom, &count, NULL), 0);
	assert_int_equal(count, 13);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(all_26_fonts_are_reached_from_utf8),
		cmocka_unit_test(real_glyphs_have_their_known_shapes),
		cmocka_unit_test(the_jis_layout_is_a_setting),
		cmocka_unit_test(arabic_is_joined_and_hebrew_runs_from_the_right),
		cmocka_unit_test(a_mark_shares_the_cell_of_its_letter),
		cmocka_unit_test(larger_sizes_are_whole_multiples),
		cmocka_unit_test(rom_text_wraps_and_ends_in_three_dots),
		cmocka_unit_test(a_missing_character_comes_from_a_font_file),
		cmocka_unit_test(one_request_reads_only_so_many_glyphs),
		cmocka_unit_test(a_rom_font_without_a_rom_says_why),
		cmocka_unit_test(a_failed_read_is_an_error_and_is_not_remembered),
		cmocka_unit_test(reads_stay_within_the_rom),
		cmocka_unit_test(the_rom_adds_its_fonts_to_the_list),
	};

	return cmocka_run_group_tests(tests, setup, teardown);
}
