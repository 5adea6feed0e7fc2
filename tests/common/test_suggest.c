#include <string.h>

#include "common/macros.h"
#include "common/suggest.h"
#include "tests/unit.h"

static const char *nearest(const char *typed)
{
	static const char *const words[] = {"mode", "model", "rotate",    "address", "reset",
	                                    "rect", "dc",    "dim-after", "on",      "off"};
	struct suggestion suggestion = {.typed = typed};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		suggestion_offer(&suggestion, words[i]);
	return suggestion.best ? suggestion.best : "nothing";
}

static void finds_the_word_behind_a_slip(void **state)
{
	assert_string_equal(nearest("adress"), "address");
	assert_string_equal(nearest("ROTAET"), "rotate");
	assert_string_equal(nearest("rotation"), "rotate");
	assert_string_equal(nearest("cd"), "dc");
	assert_string_equal(nearest("rst"), "reset");
	assert_string_equal(nearest("DIM_AFTR"), "dim-after");
}

static void prefers_the_nearer_word(void **state)
{
	assert_string_equal(nearest("modell"), "model");
	assert_string_equal(nearest("of"), "off");
}

static void finds_a_word_cut_short_or_run_on(void **state)
{
	assert_string_equal(nearest("addr"), "address");
	assert_string_equal(nearest("rectangle"), "rect");
}

static void stays_silent_when_nothing_is_near(void **state)
{
	char endless[500] = {0};

	memset(endless, 'a', sizeof(endless) - 1);
	assert_string_equal(nearest("banana"), "nothing");
	assert_string_equal(nearest("x"), "nothing");
	assert_string_equal(nearest(""), "nothing");
	assert_string_equal(nearest(endless), "nothing");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(finds_the_word_behind_a_slip),
		cmocka_unit_test(prefers_the_nearer_word),
		cmocka_unit_test(finds_a_word_cut_short_or_run_on),
		cmocka_unit_test(stays_silent_when_nothing_is_near),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
