#include <errno.h>
#include <limits.h>
#include <string.h>

#include "common/macros.h"
#include "common/parse.h"
#include "tests/unit.h"

#define NBSP "\xc2\xa0"
#define SECOND INT64_C(1000000)

/* A negative errno stands for a refusal. */
struct example {
	const char *text;
	int64_t expected;
};

static void check(const struct example *example, int r, int64_t value)
{
	if ((r < 0 ? r : value) != example->expected)
		fail_msg("\"%s\" gave %d and %lld", example->text, r, (long long)value);
}

static void integers_are_decimal_or_hexadecimal(void **state)
{
	static const struct example examples[] = {
		{"0", 0},
		{"010", 10},
		{"+7", 7},
		{" 90\t", 90},
		{"0x3c", 60},
		{"0X3C", 60},
		{"-1", -1},
		{"\xe2\x88\x92"
	         "2",
	         -2},
		{NBSP "255" NBSP, 255},
		{"256", -ERANGE},
		{"-6", -ERANGE},
		{"4294967297", -ERANGE},
		{"18446744073709551617", -ERANGE},
		{"", -EINVAL},
		{"0x", -EINVAL},
		{"3c", -EINVAL},
		{"1 2", -EINVAL},
		{"1.5", -EINVAL},
		{"--1", -EINVAL},
		{"_1", -EINVAL},
		{"1_", -EINVAL},
	};
	int value = 0;

	for (size_t i = 0; i < ARRAY_SIZE(examples); i++) {
		int r = parse_int(examples[i].text, -5, 255, &value);

		check(&examples[i], r, value);
	}
	assert_int_equal(parse_int("-2147483648", INT_MIN, INT_MAX, &value), 0);
	assert_true(value == INT_MIN);
	assert_int_equal(parse_int("2147483648", INT_MIN, INT_MAX, &value), -ERANGE);
	assert_true(value == INT_MIN);
}

static void reals_take_a_point_or_an_unambiguous_comma(void **state)
{
	static const struct example hundredths[] = {
		{"2.2", 220},     {"2,2", 220},    {".5", 50},         {"3.", 300},
		{"1.250", 125},   {"11", -ERANGE}, {"-1", -ERANGE},    {"1,250", -EINVAL},
		{".", -EINVAL},   {"1,", -EINVAL}, {"1.2.3", -EINVAL}, {"nan", -EINVAL},
		{"inf", -EINVAL},
	};

	for (size_t i = 0; i < ARRAY_SIZE(hundredths); i++) {
		double value = 0;
		int r = parse_real(hundredths[i].text, 0, 10, &value);

		check(&hundredths[i], r, (int64_t)(value * 100 + 0.25));
	}
}

static void booleans_have_several_spellings(void **state)
{
	static const struct example examples[] = {
		{"yes", 1},    {"ON", 1},      {"True", 1},    {"1", 1},
		{"no", 0},     {"Off", 0},     {"FALSE", 0},   {"0", 0},
		{"", -EINVAL}, {"2", -EINVAL}, {"o", -EINVAL}, {"yes no", -EINVAL},
	};

	for (size_t i = 0; i < ARRAY_SIZE(examples); i++) {
		bool value = false;
		int r = parse_bool(examples[i].text, &value);

		check(&examples[i], r, value);
	}
}

static void durations_add_up_their_parts(void **state)
{
	static const struct example examples[] = {
		{"500ms", SECOND / 2},
		{"1.5 s", SECOND * 3 / 2},
		{"0.29", 290000},
		{"10" NBSP "Min", 600 * SECOND},
		{"5m", 300 * SECOND},
		{"1h 30min", 5400 * SECOND},
		{"1h30m", 5400 * SECOND},
		{"2 days", 172800 * SECOND},
		{"60", 60 * SECOND},
		{"OFF", 0},
		{"0", 0},
		{"-1s", -ERANGE},
		{"99999999d", -ERANGE},
		{"0.0000001", -ERANGE},
		{"", -EINVAL},
		{"min", -EINVAL},
		{"1h 30", -EINVAL},
		{"1 30s", -EINVAL},
		{"5 months", -EINVAL},
		{"1:30", -EINVAL},
	};

	for (size_t i = 0; i < ARRAY_SIZE(examples); i++) {
		uint64_t value = 1;
		int r = parse_duration(examples[i].text, &value);

		check(&examples[i], r, (int64_t)value);
	}
}

static void frequencies_take_a_unit(void **state)
{
	static const struct example examples[] = {
		{"8 MHz", 8000000},     {"8" NBSP "mhz", 8000000}, {"8000000", 8000000},
		{"8_000_000", 8000000}, {"400k", 400000},          {"4.1M", 4100000},
		{"100 Hz", 100},        {"5 GHz", -ERANGE},        {"-1", -ERANGE},
		{"MHz", -EINVAL},       {"8 MB", -EINVAL},         {"400,000", -EINVAL},
	};

	for (size_t i = 0; i < ARRAY_SIZE(examples); i++) {
		uint32_t value = 0;
		int r = parse_frequency(examples[i].text, &value);

		check(&examples[i], r, value);
	}
}

static void endless_digits_are_out_of_range(void **state)
{
	char text[1001] = {0};
	uint32_t hertz;
	uint64_t usec;
	double real;

	memset(text, '9', sizeof(text) - 1);
	text[500] = '.';
	assert_int_equal(parse_real(text, 0, 10, &real), -ERANGE);
	assert_int_equal(parse_duration(text, &usec), -ERANGE);
	assert_int_equal(parse_frequency(text, &hertz), -ERANGE);
}

static void words_match_but_for_case_and_dashes(void **state)
{
	assert_true(parse_same_word("Dim_After", "dim-after"));
	assert_true(parse_same_word("", ""));
	assert_false(parse_same_word("dim", "dim-after"));
	assert_false(parse_same_word("dim-after", "dim"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(integers_are_decimal_or_hexadecimal),
		cmocka_unit_test(reals_take_a_point_or_an_unambiguous_comma),
		cmocka_unit_test(booleans_have_several_spellings),
		cmocka_unit_test(durations_add_up_their_parts),
		cmocka_unit_test(frequencies_take_a_unit),
		cmocka_unit_test(endless_digits_are_out_of_range),
		cmocka_unit_test(words_match_but_for_case_and_dashes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
