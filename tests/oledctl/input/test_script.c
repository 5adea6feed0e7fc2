#include <string.h>

#include "oledctl/input/script.h"
#include "tests/unit.h"

static struct line_reader *reader;
static struct script_step step;
static struct error error;

static int first_step(const char *script)
{
	struct options defaults;

	options_init(&defaults);
	line_reader_destroy(reader);
	reader = line_reader_create_from_memory(script, strlen(script), SCRIPT_MAX_LINE);
	return script_next(reader, &defaults, &step, &error);
}

static void a_shape_reads_the_same_however_it_is_typed(void **state)
{
	static const char *const spellings[] = {
		"rect 1 2 30 40 fill color=red radius=3",
		"\xef\xbb\xbf  RECT\t1, 2, 30, 40, Fill, Colour=RED, radius=3\r\n",
		"# heading\n\n; more\n#add a box\nrectangle 1,2,30x40 red fill radius = 3 # why",
		"rect\u00a01\u00a02 30 40 #ff0000 fill=yes radius=3; why",
		"\240rect\24001 02 30 40 color=\"#f00\" fill radius='3' #caf\xe9",
		"rect 1 2 30 40 color=\u201c255,0,0\u201d fill radius=3",
	};

	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
		if (first_step(spellings[i]) != 1)
			fail_msg("%zu: %s", i, error.message);
		assert_int_equal(step.verb, SCRIPT_RECT);
		assert_int_equal(step.count, 4);
		assert_memory_equal(step.numbers, ((int[]){1, 2, 30, 40}), 4 * sizeof(int));
		assert_int_equal(step.options.color, 0xff0000);
		assert_int_equal(step.options.radius, 3);
		assert_true(step.options.given & OPT(FILL));
	}
}

static void text_stays_text(void **state)
{
	static const char *const cases[][2] = {
		{"text 0 0 Hello,  world size=9", "Hello,  world"},
		{"text 0 0 size=9 Track #1; it's 5% # a comment", "Track #1; it's 5%"},
		{"text 0 0 x = 1 size=9", "x = 1"},
		{"text 0 0 Rock 'n' roll size=9", "Rock 'n' roll"},
		{"text 0 0 42 size=9", "42"},
		{"text 0 0 red size=9", "red"},
		{"text 0, 0, \"a=b # \\\"c\\\"\\n\\\\ C:\\x\" size=9", "a=b # \"c\"\n\\ C:\\x"},
		{"text 0 0 'it's \\n' size=9", "it's \\n"},
		{"text 0 0 \u201c21 \u00b0C\u201d size=9", "21 \u00b0C"},
		{"text 0 0 \"say \u201chi\u201d\" size=9", "say \u201chi\u201d"},
		{"text 0 0 \"\" size=9", ""},
		{"text 0 0 voil\u00e0 size=9", "voil\u00e0"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		if (first_step(cases[i][0]) != 1)
			fail_msg("%s: %s", cases[i][0], error.message);
		assert_string_equal(step.text, cases[i][1]);
		assert_int_equal(step.options.size, 9);
	}
}

static void mistakes_name_the_cause(void **state)
{
	static const char *const cases[][2] = {
		{"cirlce 1 2 3", "did you mean 'circle'?"},
		{"circle 1 2", "takes X Y RADIUS"},
		{"circle 1 2 3 4", "takes X Y RADIUS"},
		{"circle 1 2 -3", "'-3' is not a whole number from 0"},
		{"circle 1.5 2 3", "'1.5' is not a whole number"},
		{"circle 1 2 3 storke=2", "did you mean 'stroke'?"},
		{"circle 1 2 3 yelow", "did you mean 'yellow'?"},
		{"circle 1 2 3 stroke", "stroke needs a value"},
		{"circle 1 2 3 stroke=", "stroke: ''"},
		{"circle 1 2 3 red color=blue", "color is given twice"},
		{"pixel 1 8193", "8192"},
		{"pixel = 1", "takes X Y"},
		{"polygon 0 0 1 1 2 2 3", "3 or more corners"},
		{"polyline 0 0", "2 or more points"},
		{"polyline 0 0 1 1 2", "2 or more points"},
		{"clear 1 2", "takes X Y WIDTH HEIGHT"},
		{"text Hello", "takes X Y TEXT"},
		{"text 0 0", "takes X Y TEXT"},
		{"text 0 0 \"Hello", "not closed"},
		{"text 0 0 T=21", "quotes"},
		{"text 0 0 a size=9 b", "quotes"},
		{"sleep soon", "not a time"},
		{"commit 1", "takes nothing"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		if (first_step(cases[i][0]) >= 0 || !strstr(error.message, cases[i][1]))
			fail_msg("%s gave \"%s\"", cases[i][0], error.message);
}

static void limits_are_exact(void **state)
{
	static char script[2 * SCRIPT_MAX_LINE];
	char *end = stpcpy(script, "polygon");

	for (int i = 0; i < OLED_MAX_POINTS; i++)
		end = stpcpy(end, " -8192,8192");
	assert_int_equal(first_step(script), 1);
	assert_int_equal(step.count, 2 * OLED_MAX_POINTS);
	stpcpy(end, " 0,0");
	assert_true(first_step(script) < 0);
	assert_non_null(strstr(error.message, "at most 1024"));

	memset(script, '#', SCRIPT_MAX_LINE + 9);
	stpcpy(script + SCRIPT_MAX_LINE + 9, "\nsleep 1.5 s");
	assert_int_equal(first_step(script), 1);
	assert_int_equal(step.numbers[0], 1500);
	assert_int_equal(line_reader_number(reader), 2);
	script[0] = 'x';
	assert_true(first_step(script) < 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_shape_reads_the_same_however_it_is_typed),
		cmocka_unit_test(text_stays_text),
		cmocka_unit_test(mistakes_name_the_cause),
		cmocka_unit_test(limits_are_exact),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
