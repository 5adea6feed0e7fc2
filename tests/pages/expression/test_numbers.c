#include <math.h>
#include <stdio.h>

#include "pages/expression/numbers.h"
#include "tests/unit.h"
#include "values.h"

#define DASH "\u2013"

static void values_are_written_for_people(void **state)
{
	assert_string_equal(written("{cpu} {size} {song}"), "42% 1.5G 1:02:05");
	assert_string_equal(written("{cpu:.1f} {cpu:+04d} {cpu:fahrenheit}"), "41.6 +042 107°F");
	assert_string_equal(written("{cold} {cold:.1f}"), "-0.040 0.0");
	assert_string_equal(written("{{{braces}}}"), "{{cpu} %s}");
	assert_string_equal(written("{gone} {state:.1f}"), DASH " " DASH);
}

static void text_with_one_meaning_is_read(void **state)
{
	/* Without `decimal`, with point, and with comma. */
	static const char *const cases[][4] = {
		{"1,906,400", "1906400.000", "1906400.000", DASH},
		{"1.906.400", "1906400.000", DASH, "1906400.000"},
		{"1,234.5", "1234.500", "1234.500", DASH},
		{"-1.234,5 kWh", "-1234.500", DASH, "-1234.500"},
		{"1\u202f906\u202f400,5", "1906400.500", DASH, "1906400.500"},
		{"1'906.5", "1906.500", "1906.500", DASH},
		{"76,688", DASH, "76688.000", "76.688"},
		{"1.500", "1.500", "1.500", "1500.000"},
		{"0,688", "0.688", DASH, "0.688"},
		{"1013,250", "1013.250", DASH, "1013.250"},
		{"20,5 °C", "20.500", DASH, "20.500"},
		{"\u22123", "-3.000", "-3.000", "-3.000"},
		{"5, or so", "5.000", "5.000", "5.000"},
		{".5", "0.500", "0.500", DASH},
		{"1e3", "1000.000", "1000.000", "1000.000"},
		{"192.168.100.200", DASH, DASH, "192168100200.000"},
	};
	static const char *const others[] = {"",           "-",      ",",      "nan",   "1e999",
	                                     "0x10",       "12e4ab", "12:30",  "1.2.3", "1,2,3",
	                                     "2024-01-02", "3 of 4", "100 200"};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		for (int decimal = DECIMAL_UNKNOWN; decimal <= DECIMAL_COMMA; decimal++) {
			set_text('x', cases[i][0], decimal);
			assert_string_equal(written("{x}"), cases[i][0]);
			assert_string_equal(last_warning, "");
			if (strcmp(written("{x:.3f}"), cases[i][1 + decimal]) != 0)
				fail_msg("%s, %d: %s", cases[i][0], decimal, written("{x:.3f}"));
			assert_int_equal(strstr(last_warning, "'decimal = point'") != NULL,
			                 !decimal && strcmp(cases[i][0], "76,688") == 0);
		}
	}
	for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
		set_text('x', others[i], DECIMAL_UNKNOWN);
		assert_string_equal(written("{x:d}"), DASH);
	}
}

static void a_format_converts_the_unit(void **state)
{
	static const char *const cases[][3] = {
		{"1536 MB", "{x:bytes}", "1.5G"},
		{"1h 5min", "{x:duration}", "1:05:00"},
		{"3:07", "{x:duration}", "3:07"},
		{"70 °F", "{x:fahrenheit}", "70°F"},
		{"12G", "{x:.1f}", "12.0"},
		{"8944500102198304826", "{x:d}", "8944500102198304826"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		set_text('x', cases[i][0], DECIMAL_UNKNOWN);
		assert_string_equal(written(cases[i][1]), cases[i][2]);
	}
}

/* Each number as a percentage of `max`. */
static const char *bars(const char *value_text, const char *max_text, bool several)
{
	static char out[256];
	struct template value = {0}, max = {0};
	double numbers[VALUE_NUMBERS_MAX];
	struct error error;
	size_t count = 1, used = 0;

	assert_int_equal(template_parse(&value, value_text, &error) |
	                         template_parse(&max, max_text, &error),
	                 0);
	if (several)
		count = template_numbers(&value, &max, &lookup, numbers);
	else
		numbers[0] = template_number(&value, &max, &lookup);
	*out = '\0';
	for (size_t i = 0; i < count; i++)
		used += isnan(numbers[i])
		                ? snprintf(out + used, sizeof(out) - used, "_ ")
		                : snprintf(out + used, sizeof(out) - used, "%.0f ",
		                           100 * numbers[i] /
		                                   template_number(&max, &value, &lookup));
	template_finish(&value);
	template_finish(&max);
	return out;
}

static void a_bar_and_its_limit_share_a_unit(void **state)
{
	static const char *const cases[][4] = {
		{"", "{size}", "6G", "25 "},
		{"", "{up}", "14min", "50 "},
		{"", "{song}", "2:04:10", "50 "},
		{"", "{in}", "100Mbit/s", "16 "},
		{"1073741824", "{x}", "4 GB", "25 "},
		{"512M", "{x}", "2G", "25 "},
		{"384M", "{x}", "{size}", "25 "},
		{"500W", "{x}", "2kW", "25 "},
		{"76,688", "{x}", "100", "_ "},
		/* As in 1.1, where no unit counted. */
		{"16G", "{x}", "64", "25 "},
		{"25", "{x}", "100ms", "25 "},
		{"25", "{x}", "100 Mbit/s", "25 "},
		{"25°F", "{x}", "100°F", "25 "},
		{"", "16G", "64", "25 "},
		{"1", "{x}", "4,000", "25 "},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		set_text('x', cases[i][0], DECIMAL_UNKNOWN);
		if (strcmp(bars(cases[i][1], cases[i][2], false), cases[i][3]) != 0)
			fail_msg("%s of %s: %s", cases[i][0], cases[i][2],
			         bars(cases[i][1], cases[i][2], false));
	}
	bars("{cpu}", "64G", false);
	assert_string_equal(last_warning, "{cpu}: it is not measured in the unit of '64G'");
}

static void lists_are_split_where_they_were_meant_to_be(void **state)
{
	static const char *const cases[][2] = {
		{"3;40;-12;", "3 40 -12 "},
		{"20,4; 60,4", "20 60 "},
		{"20,4 60,4", "20 60 "},
		{"20, 60", "20 60 "},
		{"100,200,300", "100 200 300 "},
		{"1,2,3;4,5,6", "1 2 3 4 5 6 "},
		{"1,200.4\n5", "1200 5 "},
		{"40% 60%", "40 60 "},
		{"21 °C", "21 "},
		{"1 and 2", ""},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		set_text('x', cases[i][0], DECIMAL_UNKNOWN);
		assert_string_equal(bars("{x}", "100", true), cases[i][1]);
		assert_string_equal(last_warning, "");
	}
	set_text('x', "20,4", DECIMAL_UNKNOWN);
	assert_string_equal(bars("{x} 7 {gone} {cpu}", "100", true), "20 7 _ 42 ");
	assert_string_equal(bars("{x}", "100", true), "20 4 ");
	assert_contains(last_warning, "decimal");
	set_text('x', "20,4", DECIMAL_COMMA);
	assert_string_equal(bars("{x}", "100", true), "20 ");
	set_text('x', "1,500; 2,000", DECIMAL_UNKNOWN);
	assert_string_equal(bars("{x}", "100", true), "");
	assert_contains(last_warning, "decimal");

	assert_string_equal(bars("{used} {size}", "{size}", true), "40 100 ");
	assert_string_equal(bars("{used:bytes}, {size:bytes}", "3G", true), "20 50 ");
	assert_string_equal(bars("{gone} {gone}", "100", true), "");
	set_json('x', "[40, null, \"80\", \"n/a\"]", NULL);
	assert_string_equal(bars("{x}", "100", true), "40 _ 80 _ ");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(values_are_written_for_people),
		cmocka_unit_test(text_with_one_meaning_is_read),
		cmocka_unit_test(a_format_converts_the_unit),
		cmocka_unit_test(a_bar_and_its_limit_share_a_unit),
		cmocka_unit_test(lists_are_split_where_they_were_meant_to_be),
	};

	return cmocka_run_group_tests(tests, NULL, clear_values);
}
