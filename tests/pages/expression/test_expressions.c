#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "pages/expression/map.h"
#include "pages/expression/node.h"
#include "tests/unit.h"
#include "values.h"

#define DASH "\u2013"
#define assert_cases(...) assert_each((const char *[]){__VA_ARGS__, NULL})

static void assert_each(const char *const *pairs)
{
	for (; *pairs; pairs += 2)
		if (strcmp(written(pairs[0]), pairs[1]) != 0)
			fail_msg("%s gives %s", pairs[0], written(pairs[0]));
}

static int set_up(void **state)
{
	setenv("TZ", "UTC0", 1);
	tzset();
	return set_json(
		'x',
		"{\"n\": 21.1, \"zero\": 0, \"off\": false, \"t\": \"Ely\", \"a-b\": 3, \"l\": [3, null, 10, 2], \"none\": [],"
		"\"disks\": [{\"name\": \"b\", \"mount\": \"/srv\", \"used\": \"1.2G\"}, {\"name\": \"A\", \"used\": \"900M\"}, {\"name\": \"c\"}],"
		"\"at\": \"1970-01-01T11:00:30.5+01:00\", \"n + 1\": \"a key\"}",
		NULL);
}

static void operators_bind_in_their_order(void **state)
{
	assert_cases(
		"{1 + 2 * 3} {(1 + 2) * 3} {8 - 2 - 1} {8 / 2 / 2} {-x.a-b * -2} {x.n - 21}",
		"7 9 5 2 6 0.1",
		"{1 < 2 and not 2 < 1} {1 = 2 and 1 = 2 or 1 = 1} {not x.off and x.gone} {x.t != \"Ely\"} {x.off = false}",
		"true true false false true", "{if(x.n\u00a0>\t1,\u00a0\"a\u00a0b\", 2)}",
		"a\u00a0b", "{x.n / 2:.2f} {time > 7:00} {if(time < 7:00, 1, 2):02d}",
		"10.55 true 02",
		"{if(x.zero, \"}:\\\"\", 'no')} {if(x.gone, 1, 2)} {if(x.none, 1, 2)}", "}:\" 2 2");
}

static void a_sum_keeps_its_unit_and_a_product_does_not(void **state)
{
	assert_cases(
		"{size + used} {size - 512M} {size / 1G} {in + in} {100% - cpu} {song + 1min} {temp + 2}",
		"2.1G 1.0G 1.5 3.8M/s 58% 1:03:05 50°C",
		"{round(cpu):.1f} {abs(-temp)} {max(used, 1G)} {round(2.5)} {round(-0.2)}",
		"42.0 48°C 1.0G 3 0");
}

static void a_source_s_unit_is_kept_too(void **state)
{
	set_json('y', "{\"f\": \"77°F\", \"w\": \"500 W\"}", NULL);
	assert_cases(
		"{y.w + 1kW} {y.w + y.w < 2kW} {y.f + 1} {y.f + 1 < temp} {max(y.f, 80°F):fahrenheit}",
		"1500 W true 78°F true 80°F");
	assert_string_equal(written("{y.f - temp} {max(y.f, temp)} {y.w + 1V}"),
	                    "\u2013 \u2013 \u2013");
	assert_contains(last_warning, "scales");
}

static void a_quotient_is_shown_to_six_digits(void **state)
{
	assert_cases(
		"{1 / 3} {1 / 3 + 1} {21375 / 1000} {100000001 / 3} {1 / 3:.9f} {1 / 3 * 3 = 1}",
		"0.333333 1.33333 21.375 33333334 0.333333333 true");
}

static void a_bad_value_is_missing_and_says_why(void **state)
{
	static const char *const cases[][2] = {
		{"{x.t + 1}", "{x.t + 1}: 'Ely' is not a number"},
		{"{1 / x.zero}", "divides by zero"},
		{"{size + cpu}", "different kinds"},
		{"{count(x.t)}", "not a list"},
		{"{until(x.t)}", "not a time"},
		{"{x.t:%H}", "not a time"},
		{"{x.n:%d}", "not a time"},
		{"{since(1700000000000)}", "not a time"},
		{"{max(pluck(x.disks, \"usde\"))}", "did you mean 'used'?"},
		{"{x.dsiks[0]}", "did you mean 'disks'?"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		*last_warning = '\0';
		assert_string_equal(written(cases[i][0]), DASH);
		assert_contains(last_warning, cases[i][1]);
	}
	*last_warning = '\0';
	assert_cases(
		"{gone + 1}{max(gone, 1)}{count(gone)}{min(x.none)}{x.l[9]}",
		DASH DASH DASH DASH DASH,
		"{default(x.platform, 4)} {default(x.zero, 4)} {default(x.off, 4)} {default(\"\", 4)}",
		"4 0 false 4");
	assert_string_equal(last_warning, "");
}

static void lists_are_searched_and_rearranged(void **state)
{
	set_text('y', "4;5,5", DECIMAL_UNKNOWN);
	assert_cases(
		"{count(x.l)} {min(x.l)} {max(x.l)} {sum(x.l)} {sum(x.none)} {sum(y)} {join(reverse(x.l), \"-\")}",
		"4 2 10 15 0 9.5 2-10-3",
		"{join(pluck(sort(x.disks, \"used\"), \"name\"), \"\")} {sort(x.disks, \"name\")[-1].name} {sum(pluck(x.disks, \"used\"))}",
		"cAb c 2.1G",
		"{where(x.l, item > 2)} {where(x.disks, item.used > 1G)[0].name} {where(x.l, index = count(x.l))}",
		"3, 10 b 2", "{where(x.l, item > count(where(x.l, item < 5)))}", "3, 10",
		"{x.disks[\"/srv\"].name} {x.disks[\"A\"].used} {x.l[x.zero + 2]} {x.l[x.zero - 1]} {x[\"a-b\"]}",
		"b 900M 10 2 3", "{contains(x.t, \"l\")} {contains(x.l, 10.0)} {contains(x.l, 1)}",
		"true true false");
}

static void texts_are_tested_and_unescaped(void **state)
{
	assert_cases(
		"{starts-with(x.t, \"El\")} {starts-with(x.t, \"ly\")} {unescape(\"a%2fK%C3%B6ln%07 5% %2\")}",
		"true false a/Köln 5% %2");
}

static void times_are_read_in_their_zone(void **state)
{
	assert_cases(
		"{x.at:%H:%M:%S} {until(x.at)} {since(0)} {86400:%F} {x.at + 1h} {time - 10min:%H.%M}",
		"10:00:30 510.5 35520 1970-01-02 11:00 09.42",
		"{until(x.at) < 10min} {x.at > time} {x.at < \"1970-01-01T10:30Z\"} {x.at < 10:30}",
		"true true true true",
		"{\"2036-05-04 08:12\":%s} {\"2036-05-04\":%s} {\"2036-05-04T08:12:00-0530\":%R} {\"2036-02-30\":%F}",
		"2093501520 2093472000 13:42 \u2013");
}

static void a_real_key_wins_and_values_stay_text(void **state)
{
	set_text('y', "{1 + 1}", DECIMAL_UNKNOWN);
	assert_cases("{x.n + 1} {x.n + 2} {y} {default(y, 1)}", "a key 23.1 {1 + 1} {1 + 1}",
	             "{time:%b '%y} it's {time:in '%y}'", "Jan '70 it's in '70'");
}

static const char *mapped(const struct map *map, const char *text)
{
	set_text('y', text, DECIMAL_UNKNOWN);
	return map_apply(map, lookup.get(NULL, "y")).text ?: DASH;
}

static void a_map_goes_by_ranges_or_by_words(void **state)
{
	struct map *maps = NULL, *ranges = map_create(&maps, "a", NULL),
		   *words = map_create(&maps, "b", NULL);

	assert_int_equal(map_add(ranges, "1G", "big", NULL) | map_add(ranges, "-5", "small", NULL) |
	                         map_add(ranges, "default", "cold", NULL),
	                 0);
	assert_int_equal(map_add(words, "on", "lit", NULL) | map_add(words, "1", "one", NULL), 0);
	assert_true(map_add(words, "1.0", "again", NULL) < 0);
	assert_string_equal(mapped(ranges, "1073741824"), "big");
	assert_string_equal(mapped(ranges, "-5"), "small");
	assert_string_equal(mapped(ranges, "-6"), "cold");
	assert_string_equal(mapped(ranges, "unknown"), DASH);
	assert_int_equal(map_apply(ranges, (struct value){VALUE_MISSING}).type, VALUE_MISSING);
	assert_string_equal(mapped(words, "on"), "lit");
	assert_string_equal(mapped(words, "2"), DASH);
	maps_destroy(maps);
}

/* Writes a random expression with only the parentheses that it needs, and returns its value. */
static double write_random(FILE *out, int depth, int least_level, unsigned *seed)
{
	int kind = depth ? rand_r(seed) % 5 : 4, level = kind < 2 ? 1 : kind == 2 ? 2 : 3;
	double a, b;

	if (kind == 4) {
		a = rand_r(seed) % 19 - 9;
		fprintf(out, "%g", a);
		return a;
	}
	fputs(kind == 3 ? "max(" : level < least_level ? "(" : "", out);
	a = write_random(out, depth - 1, kind == 3 ? 0 : level, seed);
	fputs((const char *[]){" + ", " - ", " * ", ","}[kind], out);
	b = write_random(out, depth - 1, kind == 3 ? 0 : level + 1, seed);
	fputs(kind == 3 || level < least_level ? ")" : "", out);
	return kind == 0 ? a + b : kind == 1 ? a - b : kind == 2 ? a * b : MAX(a, b);
}

static void random_arithmetic_agrees_with_c(void **state)
{
	for (unsigned seed = 1, round = 0; round < 2000; round++) {
		char text[512] = "{";
		FILE *out = fmemopen(text, sizeof(text), "a");
		double expected = write_random(out, 4, 0, &seed);

		fputs("}", out);
		fclose(out);
		if (strcmp(written(text), DASH) == 0 || strtod(written(text), NULL) != expected)
			fail_msg("%s gives %s", text, written(text));
	}
}

static void set_random_list(size_t count, unsigned *seed)
{
	size_t size;
	char *text;
	FILE *out = open_memstream(&text, &size);

	for (size_t i = 0; i < count; i++)
		fprintf(out, "%c{\"k\": %d, \"i\": %zu}", i ? ',' : '[', rand_r(seed) % 20, i);
	fputs("]", out);
	fclose(out);
	assert_int_equal(set_json('y', text, NULL), 0);
	free(text);
}

static void random_lists_keep_their_items(void **state)
{
	for (unsigned seed = 2, round = 0; round < 100; round++) {
		set_random_list(1 + rand_r(&seed) % 30, &seed);
		assert_cases(
			"{reverse(reverse(y)) = y} {sort(sort(y, \"k\"), \"i\") = y}", "true true",
			"{count(where(y, item.k > 9)) + count(where(y, not item.k > 9)) - count(y)}",
			"0",
			"{count(where(sort(y, \"k\"), index > 1 and item.k < sort(y, \"k\")[index - 2].k))}",
			"0", "{sort(y, \"k\")[0].i = where(y, item.k = min(pluck(y, \"k\")))[0].i}",
			"true");
	}
}

static void limits_are_kept(void **state)
{
	unsigned seed = 3;

	/* It would take 100 million steps if max() were worked out for each item. */
	set_random_list(VALUE_LIST_MAX, &seed);
	assert_cases("{count(where(y, item.i = max(pluck(y, \"i\"))))}", "1",
	             "{count(where(y, contains(pluck(y, \"k\"), item.i)))}", DASH);
	assert_contains(last_warning, "steps");
	set_random_list(VALUE_LIST_MAX + 1, &seed);
	assert_cases("{reverse(y)}", DASH);
	assert_contains(last_warning, "the limit is 10000");
}

static uint64_t hash_of(const char *text, const struct value *item)
{
	struct template template = {0};
	struct lookup in_repeat = lookup;
	uint64_t hash;

	in_repeat.item = item;
	assert_int_equal(template_parse(&template, text, NULL), 0);
	hash = template_hash(&template, &in_repeat, 0);
	template_finish(&template);
	return hash;
}

static void the_hash_follows_only_what_is_read(void **state)
{
	const char *text = "{sum(y.l) + item}";
	struct value one = value_from_number(1, UNIT_NONE), two = value_from_number(2, UNIT_NONE);
	uint64_t before;

	set_json('y', "{\"l\": [1, 2], \"other\": 1}", NULL);
	before = hash_of(text, &one);
	set_json('y', "{\"l\": [1, 2], \"other\": 2}", NULL);
	assert_true(hash_of(text, &one) == before);
	assert_true(hash_of(text, &two) != before);
	set_json('y', "{\"l\": [1, 3], \"other\": 2}", NULL);
	assert_true(hash_of(text, &one) != before);

	before = hash_of("{y.typo}", NULL);
	set_json('y', "null", NULL);
	assert_true(hash_of("{y.typo}", NULL) != before);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(operators_bind_in_their_order),
		cmocka_unit_test(a_sum_keeps_its_unit_and_a_product_does_not),
		cmocka_unit_test(a_source_s_unit_is_kept_too),
		cmocka_unit_test(a_quotient_is_shown_to_six_digits),
		cmocka_unit_test(a_bad_value_is_missing_and_says_why),
		cmocka_unit_test(lists_are_searched_and_rearranged),
		cmocka_unit_test(texts_are_tested_and_unescaped),
		cmocka_unit_test(times_are_read_in_their_zone),
		cmocka_unit_test(a_real_key_wins_and_values_stay_text),
		cmocka_unit_test(a_map_goes_by_ranges_or_by_words),
		cmocka_unit_test(random_arithmetic_agrees_with_c),
		cmocka_unit_test(random_lists_keep_their_items),
		cmocka_unit_test(limits_are_kept),
		cmocka_unit_test(the_hash_follows_only_what_is_read),
	};

	return cmocka_run_group_tests(tests, set_up, clear_values);
}
