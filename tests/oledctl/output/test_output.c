#include "oledctl/commands/watch/text_picture.h"
#include "oledctl/output/json.h"
#include "oledctl/output/table.h"
#include "tests/unit.h"

#define HOSTILE "a\"\\\033[2J\n\xc2\x9b\xff\xe2\x80\xae\u00e9"

static char *printed;
static size_t printed_size;

static FILE *capture(void)
{
	return open_memstream(&printed, &printed_size);
}

static void assert_printed(FILE *out, const char *expected)
{
	fclose(out);
	assert_string_equal(printed, expected);
	free(printed);
}

static void json_is_valid_and_inert_for_any_bytes(void **state)
{
	struct json json = {.out = capture()};

	json_open(&json, NULL, '{');
	json_string(&json, "name", HOSTILE);
	json_open(&json, "list", '[');
	json_close(&json, ']');
	json_string_or_null(&json, "error", "");
	json_int(&json, "bytes", INT64_C(1) << 40);
	json_close(&json, '}');
	assert_printed(json.out,
	               "{\n  \"name\": \"a\\\"\\\\\\u001b[2J\\u000a\\u009b\ufffd\\u202e\u00e9\",\n"
	               "  \"list\": [],\n  \"error\": null,\n  \"bytes\": 1099511627776\n}\n");
}

static void tables_are_aligned_and_inert(void **state)
{
	struct table table = {.columns = 2};
	FILE *out = capture();

	table_add(&table, "%s", "\033\u00e9%s");
	table_add(&table, "1");
	table_add(&table, "b");
	table_add(&table, "22");
	assert_int_equal(table_finish(&table, out), 0);
	assert_printed(out, "\ufffd\u00e9%s  1\nb     22\n");
}

static void half_blocks_show_two_rows_a_line(void **state)
{
	static const uint8_t rgb[] = {255, 0, 0,   0, 0, 0, 136, 136, 136,
	                              0,   0, 255, 0, 0, 0, 0,   255, 0};
	FILE *out = capture();

	half_blocks_print(out, rgb, 2, 3, COLORS_NONE);
	assert_printed(out, "\u2588\u2584\n \u2580\n");
	out = capture();
	half_blocks_print(out, rgb, 2, 2, COLORS_256);
	assert_printed(
		out, "\033[38;5;196m\033[48;5;245m\u2580\033[38;5;16m\033[48;5;21m\u2580\033[m\n");
	out = capture();
	half_blocks_print(out, rgb, 1, 1, COLORS_TRUE);
	assert_printed(out, "\033[38;2;255;0;0m\033[48;2;0;0;0m\u2580\033[m\n");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(json_is_valid_and_inert_for_any_bytes),
		cmocka_unit_test(tables_are_aligned_and_inert),
		cmocka_unit_test(half_blocks_show_two_rows_a_line),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
