#include "common/utf8.h"
#include "pages/expression/format.h"
#include "pages/expression/json.h"
#include "pages/expression/text.h"
#include "tests/unit.h"

static struct arena arena;
static double numbers[VALUE_NUMBERS_MAX];

static size_t count_numbers(struct value value)
{
	return value_to_numbers(&value, numbers, ARRAY_SIZE(numbers));
}

static void numbers_and_lists_keep_their_text(void **state)
{
	static const char *const texts[] = {"",  "nan", "inf",        "1e999",   "0x10",  "12:30",
	                                    "-", "e",   "2024-01-02", "1.2.3.4", "3 of 4"};
	struct value value = value_from_text(" 021.50\n", &arena);

	assert_int_equal(value.type, VALUE_NUMBER);
	assert_true(value.number == 21.5);
	assert_string_equal(value.text, "021.50");

	assert_int_equal(count_numbers(value_from_text("3;40;-12;", &arena)), 3);
	assert_true(numbers[2] == -12);

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		assert_int_equal(count_numbers(value_from_text(texts[i], &arena)), 0);
}

static void long_values_are_cut_at_the_limits(void **state)
{
	static char text[3 * VALUE_TEXT_MAX + 1];

	for (size_t i = 0; i + 1 < sizeof(text); i++)
		text[i] = "€"[i % 3];
	assert_int_equal(strlen(value_from_text(text, &arena).text), VALUE_TEXT_MAX / 3 * 3);
	assert_true(utf8_is_valid(value_from_text(text, &arena).text));
	for (size_t i = 0; i + 1 < sizeof(text); i++)
		text[i] = "10;"[i % 3];
	assert_int_equal(count_numbers(value_from_text(text, &arena)), VALUE_NUMBERS_MAX);
}

static void escapes_and_controls_are_dropped(void **state)
{
	assert_string_equal(value_from_text("\033[31m{a}\033[0m\t%s\a\nb\033", &arena).text,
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

static void json_is_reached_by_key_and_number(void **state)
{
	static const char *const missing[] = {"no",       "nothing",   "trains.2",
	                                      "trains.x", "trains.-1", "trains.0.time.x",
	                                      "trains..", "."};
	static const char *const written[][2] = {
		{"trains.0.time", "08:15"}, {"trains.1", "0.1"},
		{"pm2.5.now", "7"},         {"on", "true"},
		{"levels", "1, 2.5"},       {"trains", "[{\"time\": \"08:15\"}, 0.1]"},
	};
	char buffer[FORMAT_SIZE];
	struct value root, value;

	assert_int_equal(
		value_from_json(
			"{\"trains\": [{\"time\": \"08:15\"}, 0.1], \"pm2\": 1, \"pm2.5\": {\"now\": 7},"
			"\"on\": true, \"nothing\": null, \"levels\": [1, 2.5]}",
			&arena, &root, NULL),
		0);
	for (size_t i = 0; i < ARRAY_SIZE(written); i++) {
		value = value_at(root, written[i][0]);
		assert_string_equal(format_value(&value, NULL, buffer), written[i][1]);
	}
	assert_int_equal(count_numbers(value_at(root, "levels")), 2);
	for (size_t i = 0; i < ARRAY_SIZE(missing); i++)
		assert_int_equal(value_at(root, missing[i]).type, VALUE_MISSING);
}

static void json_is_listed_as_it_came(void **state)
{
	const char *text = "{\"a\": [1, \"2\", \" \\t3\", false, null], \"b\": [0.5]}";
	json_t *object = json_object(), *original = json_loads(text, 0, NULL);
	struct value root;

	assert_int_equal(value_from_json(text, &arena, &root, NULL), 0);
	value_add_to_json(object, "x", root);
	assert_true(json_equal(json_object_get(object, "x"), original));
	assert_true(json_is_false(json_object_get(object, "x.a.3")));
	assert_true(json_is_array(json_object_get(object, "x.b")));
	assert_null(json_object_get(object, "x.a"));
	json_decref(object);
	json_decref(original);
}

static int clear_arena(void **state)
{
	arena_clear(&arena);
	return 0;
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(numbers_and_lists_keep_their_text),
		cmocka_unit_test(long_values_are_cut_at_the_limits),
		cmocka_unit_test(escapes_and_controls_are_dropped),
		cmocka_unit_test(text_is_read_however_it_was_saved),
		cmocka_unit_test(json_is_reached_by_key_and_number),
		cmocka_unit_test(json_is_listed_as_it_came),
	};

	return cmocka_run_group_tests(tests, NULL, clear_arena);
}
