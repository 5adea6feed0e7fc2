#include <stdio.h>
#include <stdlib.h>

#include "common/macros.h"
#include "common/number.h"
#include "tests/unit.h"

static void a_number_comes_with_its_unit(void **state)
{
	static const struct {
		const char *text;
		unsigned syntax;
		double value;
		const char *unit, *rest;
	} cases[] = {
		{"900G", 0, 900, "G", ""},
		{"-21.5 °C, dry", 0, -21.5, "°C", ", dry"},
		{"+.5%", 0, 0.5, "%", ""},
		{"5. MB/s  up", 0, 5, "MB/s", "up"},
		{"1h30min", 0, 1, "h", "30min"},
		{"1,5", 0, 1, "", ",5"},
		{"1,5", NUMBER_COMMA, 1.5, "", ""},
		{"1.5", NUMBER_WHOLE, 1, "", ".5"},
		{"2e3", 0, 2, "e", "3"},
		{"6.44E-06", NUMBER_EXPONENT, 6.44e-06, "", ""},
		{"2em", NUMBER_EXPONENT, 2, "em", ""},
		{"0x3c", 0, 0, "x", "3c"},
		{"0x3c", NUMBER_HEX, 60, "", ""},
		{"8_000", 0, 8, "", "_000"},
		{"\u00a0−8_000", NUMBER_TYPED, -8000, "", ""},
		{"1 ääääääääää.", 0, 1, "äääääää", "."},
	};
	static const char *const refused[] = {"", ".", "-", "+-1", " 1", "inf", "nan", "e5"};
	struct number number;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_true(number_scan(cases[i].text, cases[i].syntax, &number));
		assert_true(number.value == cases[i].value);
		assert_string_equal(number.unit, cases[i].unit);
		assert_string_equal(number.rest, cases[i].rest);
	}
	for (size_t i = 0; i < ARRAY_SIZE(refused); i++)
		assert_false(number_scan(refused[i], NUMBER_EXPONENT, &number));
}

static void a_comma_before_three_digits_is_unclear(void **state)
{
	struct number number;

	assert_true(number_scan("1,500", NUMBER_COMMA, &number) && number.unclear_comma);
	assert_true(number_scan("1,50", NUMBER_COMMA, &number) && !number.unclear_comma);
	assert_true(number_scan("1.500", NUMBER_COMMA, &number) && !number.unclear_comma);
}

static void the_value_is_that_of_strtod(void **state)
{
	unsigned seed = 1;

	for (int i = 0; i < 20000; i++) {
		int length = 2 + rand_r(&seed) % 90;
		struct number number;
		char text[128];

		for (int k = 0; k < length; k++)
			text[k] = (char)('0' + rand_r(&seed) % 10);
		text[rand_r(&seed) % length] = '.';
		snprintf(text + length, 16, "e%d", rand_r(&seed) % 800 - 400);
		assert_true(number_scan(text, NUMBER_EXPONENT, &number));
		if (number.value != strtod(text, NULL) || *number.end)
			fail_msg("%s gives %.17g", text, number.value);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_number_comes_with_its_unit),
		cmocka_unit_test(a_comma_before_three_digits_is_unclear),
		cmocka_unit_test(the_value_is_that_of_strtod),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
