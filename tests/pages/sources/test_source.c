#include "pages/sources/source.h"
#include "tests/unit.h"

static void assert_refused(struct source_config config, const char *part)
{
	struct error error;

	assert_true(source_config_check(&config, &error) < 0);
	assert_contains(error.message, part);
}

static void a_bad_section_is_refused_with_its_cause(void **state)
{
	assert_int_equal(source_config_check(&(struct source_config){"a", "date"}, NULL), 0);
	assert_refused((struct source_config){"", "date"}, "needs a name");
	assert_refused((struct source_config){"a.b", "date"}, "dot");
	assert_refused((struct source_config){"cpu", "date"}, "built in");
	assert_refused((struct source_config){"a"}, "needs a 'command'");
	assert_refused((struct source_config){"a", "date", "/a"}, "not both");
	assert_refused((struct source_config){"a", "date", .timeout = 1}, "'stale'");
	assert_refused((struct source_config){"a", "date", .format = FORMAT_LINES},
	               "needs 'every'");
}

static void sections_are_equal_only_in_every_key(void **state)
{
	const struct source_config configs[] = {
		{"a", "date"},
		{"b", "date"},
		{"a", "uptime"},
		{"a", .file = "date"},
		{"a", "date", .every = 1},
		{"a", "date", .timeout = 1},
		{"a", "date", .stale = 1},
		{"a", "date", .format = FORMAT_JSON},
	};

	for (size_t i = 0; i < ARRAY_SIZE(configs); i++)
		for (size_t j = 0; j < ARRAY_SIZE(configs); j++)
			assert_int_equal(source_config_equal(&configs[i], &configs[j]), i == j);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_bad_section_is_refused_with_its_cause),
		cmocka_unit_test(sections_are_equal_only_in_every_key),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
