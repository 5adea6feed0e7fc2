#include "common/utf8.h"
#include "pages/expression/quantity.h"
#include "pages/expression/text.h"
#include "tests/unit.h"

static struct arena arena;

static void long_values_are_cut_at_the_limits(void **state)
{
	static char text[3 * VALUE_TEXT_MAX + 1];
	struct quantity list[VALUE_NUMBERS_MAX];
	struct value value;

	for (size_t i = 0; i + 1 < sizeof(text); i++)
		text[i] = "€"[i % 3];
	assert_int_equal(strlen(value_from_text(text, DECIMAL_UNKNOWN, &arena).text),
	                 VALUE_TEXT_MAX / 3 * 3);
	assert_true(utf8_is_valid(value_from_text(text, DECIMAL_UNKNOWN, &arena).text));
	for (size_t i = 0; i + 1 < sizeof(text); i++)
		text[i] = "10;"[i % 3];
	value = value_from_text(text, DECIMAL_UNKNOWN, &arena);
	assert_int_equal(quantity_list(&value, list, &(bool){false}), VALUE_NUMBERS_MAX);
}

static void escapes_and_controls_are_dropped(void **state)
{
	assert_string_equal(
		value_from_text("\033[31m{a}\033[0m\t%s\a\nb\033", DECIMAL_UNKNOWN, &arena).text,
		"{a} %s\nb");
}

#define assert_decodes(bytes, expected)                                                            \
	do {                                                                                       \
		char *decoded = text_decode(bytes, sizeof(bytes) - 1);                             \
		assert_string_equal(decoded, expected);                                            \
		free(decoded);                                                                     \
	} while (0)

static void text_is_read_however_it_was_saved(void **state)
{
	assert_decodes("", "");
	assert_decodes("\xef\xbb\xbf"
	               "21 °C  \r\nb\r\n",
	               "21 °C\nb");
	assert_decodes("\x80\x80\x80", "€€€");
	assert_decodes("\xff\xfeh\0\xe9\0\n\0", "hé");
	assert_decodes("Raspberry Pi\0", "Raspberry Pi");
}

static int clear_arena(void **state)
{
	arena_clear(&arena);
	return 0;
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(long_values_are_cut_at_the_limits),
		cmocka_unit_test(escapes_and_controls_are_dropped),
		cmocka_unit_test(text_is_read_however_it_was_saved),
	};

	return cmocka_run_group_tests(tests, NULL, clear_arena);
}
