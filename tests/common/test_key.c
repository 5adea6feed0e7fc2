#include "common/key.h"
#include "tests/unit.h"

struct target {
	char *font;
	uint64_t every, stale;
	int pause, opacity;
	double rate, percent;
	bool bgr;
};

static const struct choice orders[] = {{"rgb", false}, {"bgr", true}, {"blue", true, true}, {0}};

static const struct key keys[] = {
	{"font", &key_string, offsetof(struct target, font), .max = 8},
	{"every", &key_period, offsetof(struct target, every)},
	{"stale", &key_time, offsetof(struct target, stale)},
	{"pause", &key_milliseconds, offsetof(struct target, pause), .repeats = true},
	{"opacity", &key_opacity, offsetof(struct target, opacity)},
	{"rate", &key_rate, offsetof(struct target, rate)},
	{"percent", &key_percent, offsetof(struct target, percent)},
	{"color-order", &key_either, offsetof(struct target, bgr), .choices = orders},
	{0},
};

static struct target target;

static const struct key *find(const char *name)
{
	return key_find(keys, &(struct suggestion){.typed = name});
}

/* Gives the error, which is empty for a good value. */
static const char *set(const char *name, const char *text)
{
	static struct error error;

	return key_read(find(name), text, &target, &error) < 0 ? error.message : "";
}

static void a_key_is_found_in_any_spelling_or_suggested(void **state)
{
	struct suggestion name = {.typed = "evrey"};

	assert_string_equal(find("Colour_Order")->name, "color-order");
	assert_null(find("colour"));
	assert_null(key_find(keys, &name));
	assert_string_equal(name.best, "every");
}

static void values_reach_their_fields(void **state)
{
	assert_true(!*set("every", "1min 30s") && target.every == 90000000);
	assert_true(!*set("stale", "off") && target.stale == 0);
	assert_true(!*set("pause", "1us") && target.pause == 1);
	assert_true(!*set("opacity", "1") && target.opacity == 1);
	assert_true(!*set("opacity", "1.0") && target.opacity == 255);
	assert_true(!*set("opacity", "50 %") && target.opacity == 128);
	assert_true(!*set("rate", "30000/1001") && target.rate == 30000.0 / 1001);
	assert_true(!*set("percent", " 12,500%") && target.percent == 12.5);
	assert_true(!*set("color-order", "BLUE") && target.bgr);
	assert_true(!*set("font", "Sans") && !*set("font", "Mono"));
	assert_string_equal(target.font, "Mono");
	keys_finish(keys, &target);
	assert_null(target.font);
}

static void a_bad_value_is_told_what_would_do(void **state)
{
	static const char *const cases[][3] = {
		{"every", "soon", "'soon' is not a time such as 500ms, 30s, 10min or 1h"},
		{"pause", "soon", "'soon' is not a time such as 500ms, 30s, 10min or 1h"},
		{"every", "off", "'off' is not a time from 100ms to 365d"},
		{"stale", "99ms", "'99ms' is not a time from 100ms to 365d, or off"},
		{"pause", "25d", "'25d' is not a time from 0ms to 24d, or off"},
		{"rate", "1/0", "'1/0' is not a rate from 0.001 to 10000"},
		{"percent", "5px", "'5px' is not a percentage from 0 to 100"},
		{"color-order", "bgrr", "'bgrr' is not one of rgb, bgr; did you mean 'bgr'?"},
		{"font", "Monospace", "the value is longer than 8 bytes"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_string_equal(set(cases[i][0], cases[i][1]), cases[i][2]);
}

static void a_file_gives_a_key_once_and_with_a_value(void **state)
{
	static const struct {
		const char *name;
		char *value;
		bool good;
	} lines[] = {{"every", "1s", true}, {"every", "2s", false}, {"font", "", false},
	             {"pause", "1s", true}, {"pause", "2s", true},  {"rate", "x", false}};
	struct report report = {.silent = true};
	struct given_keys given = {0};

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
		struct ini_entry entry = {.value = lines[i].value, .line = (int)i + 1};

		assert_int_equal(
			key_read_entry(find(lines[i].name), &entry, &target, &given, &report),
			lines[i].good);
	}
	assert_int_equal(report.errors, 3);
	assert_int_equal(target.every, 1000000);
	assert_int_equal(given_keys_line(&given, find("every")), 1);
	assert_int_equal(given_keys_line(&given, find("pause")), 5);
	assert_int_equal(given_keys_line(&given, find("stale")), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_key_is_found_in_any_spelling_or_suggested),
		cmocka_unit_test(values_reach_their_fields),
		cmocka_unit_test(a_bad_value_is_told_what_would_do),
		cmocka_unit_test(a_file_gives_a_key_once_and_with_a_value),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
