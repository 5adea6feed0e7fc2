#include <string.h>

#include "common/utf8.h"
#include "tests/unit.h"

#define BAD "\xef\xbf\xbd"

static void expect_inert(const char *text, size_t size, const char *expected)
{
	char out[64];

	utf8_copy_inert(out, size, text);
	assert_string_equal(out, expected);
}

static void every_character_survives_a_round_trip(void **state)
{
	for (uint32_t c = 0; c <= 0x10ffff; c = c == 0xd7ff ? 0xe000 : c + 1) {
		char bytes[UTF8_MAX_BYTES];
		const char *cursor = bytes, *end = bytes + utf8_put(bytes, c);

		if (utf8_next(&cursor, end) != c || cursor != end)
			fail_msg("U+%04X", c);
	}
}

static void encodes_as_the_standard_says(void **state)
{
	char bytes[UTF8_MAX_BYTES];

	assert_int_equal(utf8_put(bytes, 0x20ac), 3);
	assert_memory_equal(bytes, "\xe2\x82\xac", 3);
	assert_int_equal(utf8_put(bytes, 0x1f600), 4);
	assert_memory_equal(bytes, "\xf0\x9f\x98\x80", 4);
}

static void malformed_bytes_do_not_swallow_what_follows(void **state)
{
	expect_inert("\xe9x", 64, BAD "x");
	expect_inert("\xe2\x82x", 64, BAD "x");
	expect_inert("x\xf0\x9f\x98", 64, "x" BAD);
	expect_inert("\xc0\xaf", 64, BAD BAD);
	expect_inert("\xe0\x80\xaf", 64, BAD BAD BAD);
	expect_inert("\xed\xa0\x80", 64, BAD BAD BAD);
	expect_inert("\xf4\x90\x80\x80", 64, BAD BAD BAD BAD);
}

static void controls_are_made_inert(void **state)
{
	expect_inert("\x1b[2J\n\x7f\xc2\x9b", 64, BAD "[2J" BAD BAD BAD);
	assert_true(utf8_is_control(0x202e));
	assert_true(utf8_is_control(0x2066));
	assert_false(utf8_is_control(0xa0));
}

static void a_copy_ends_on_a_whole_character(void **state)
{
	expect_inert("x\xe2\x82\xac", 5, "x\xe2\x82\xac");
	expect_inert("x\xe2\x82\xac", 4, "x");
	expect_inert("x", 1, "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_character_survives_a_round_trip),
		cmocka_unit_test(encodes_as_the_standard_says),
		cmocka_unit_test(malformed_bytes_do_not_swallow_what_follows),
		cmocka_unit_test(controls_are_made_inert),
		cmocka_unit_test(a_copy_ends_on_a_whole_character),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
