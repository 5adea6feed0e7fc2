#include <string.h>

#include "pages/expression/condition.h"
#include "tests/unit.h"

static struct value get(void *data, const char *name)
{
	static const struct {
		const char *name;
		struct value value;
	} values[] = {
		{"cpu", {VALUE_NUMBER, UNIT_PERCENT, .number = 41.6}},
		{"size", {VALUE_NUMBER, UNIT_BYTES, .number = 1610612736}},
		{"song", {VALUE_NUMBER, UNIT_SECONDS, .number = 3725}},
		{"cold", {VALUE_NUMBER, .text = "-0.040", .number = -0.04}},
		{"state", {VALUE_TEXT, .text = "rock and roll"}},
		{"braces", {VALUE_TEXT, .text = "{cpu} %s"}},
	};

	for (size_t i = 0; i < ARRAY_SIZE(values); i++)
		if (strcmp(name, values[i].name) == 0)
			return values[i].value;
	return (struct value){VALUE_MISSING};
}

static const struct lookup lookup = {get};

static void values_are_written_for_people(void **state)
{
	static const char *const cases[][2] = {
		{"{cpu} {size} {song}", "42% 1.5G 1:02:05"},
		{"{cpu:.1f} {cpu:+04d} {cpu:fahrenheit}", "41.6 +042 107°F"},
		{"{cold} {cold:.1f}", "-0.040 0.0"},
		{"{{{braces}}}", "{{cpu} %s}"},
		{"{gone} {state:.1f}", "\u2013 \u2013"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct template template = {0};
		char text[TEMPLATE_TEXT_SIZE];
		struct error error;

		assert_int_equal(template_parse(&template, cases[i][0], &error), 0);
		template_write(&template, &lookup, text);
		assert_string_equal(text, cases[i][1]);
		template_finish(&template);
	}
}

static void conditions_hold_fail_or_are_refused(void **state)
{
	static const struct {
		const char *text;
		int result;
	} cases[] = {
		{"{cpu} > 9 and {cpu} < 100", 1},
		{"{cold} = -0.04", 1},
		{"{state} = \"rock and roll\"", 1},
		{"{gone} != play", 1},
		{"{gone} = \"\"", 1},
		{"{gone} and {cpu} or {state}", 1},
		{"{cpu} or {gone} and {gone}", 1},
		{"{gone}", 0},
		{"{gone} < 5", 0},
		{"{state} > 5", 0},
		{"{cpu} and no", 0},
		{"cpu > 5", -1},
		{"{cpu} >", -1},
		{"{cpu} => 5", -1},
		{"{cpu} and", -1},
		{"{cpu:%s} = 1", -1},
		{"{state} is play", -1},
		{"{cpu > 5", -1},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct condition condition = {0};
		struct error error;
		int r = condition_parse(&condition, cases[i].text, 1, &error);

		if ((r < 0 ? -1 : condition_holds(&condition, &lookup)) != cases[i].result)
			fail_msg("%s", cases[i].text);
		condition_finish(&condition);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(values_are_written_for_people),
		cmocka_unit_test(conditions_hold_fail_or_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
