#include <stdio.h>

#include "pages/expression/listing.h"
#include "pages/expression/path.h"
#include "tests/unit.h"
#include "values.h"

#define DASH "\u2013"

static json_t *listing(void)
{
	json_t *object = json_object();

	listing_add(object, "x", lookup.get(NULL, "x"));
	return object;
}

static void parts_are_reached_by_key_and_number(void **state)
{
	set_json(
		'x',
		"{\"trains\": [{\"time\": \"08:15\"}, 0.1], \"pm2\": 1, \"pm2.5\": {\"now\": 7}, \"on\": true,"
		"\"nothing\": null, \"levels\": [1, 2.5], \"levels[0]\": 9, \"switch:0\": {\"power\": 8.25}}",
		NULL);
	assert_string_equal(
		written("{x.trains.0.time} {x.trains[0][\"time\"]} {x.trains[-1]} {x.pm2.5.now}"),
		"08:15 08:15 0.1 7");
	assert_string_equal(written("{x.on} {x.levels} {x.levels[0]} {x.trains}"),
	                    "true 1, 2.5 9 [{\"time\": \"08:15\"}, 0.1]");
	assert_string_equal(
		written("{x.switch:0.power} {x.switch:0.power:.1f} {x['switch:0'].power:d}"),
		"8.25 8.2 8");
	assert_string_equal(
		written("{x.no}{x.nothing}{x.trains.2}{x.trains.x}{x.trains.-1}{x.trains[-3]}{x.on.x}"),
		DASH DASH DASH DASH DASH DASH DASH);
	assert_contains(written("{x.pm2:.1x}"), "is not a format");
	assert_contains(written("{x.pm2:byts}"), "did you mean 'bytes'?");
}

static void numbers_keep_their_digits(void **state)
{
	json_t *object;

	set_json(
		'x',
		"[8944500102198304826, -18446744073709551615, 0.00000644, 6.44e-6, 21.50, 1e3, 0.30000000000000004]",
		NULL);
	assert_string_equal(
		written("{x}"),
		"8944500102198304826, -18446744073709551615, 0.00000644, 0.00000644, 21.5, 1000, 0.3");
	object = listing();
	assert_true(json_integer_value(json_object_get(object, "x.0")) == 8944500102198304826);
	assert_string_equal(json_string_value(json_object_get(object, "x.1")),
	                    "-18446744073709551615");
	assert_true(json_real_value(json_object_get(object, "x.2")) == 6.44e-6);
	json_decref(object);
}

static void an_odd_field_loses_only_itself(void **state)
{
	static const char *const fields[] = {
		"nan", "-nan", "NaN",          "-Infinity",   "1e999",     "None",
		"007", "",     "\"a\\ud83d\"", "\"\\ude00\"", "\"C:\\x\"", "\"a\tb\""};
	static const char *const documents[] = {"[INFO] x",    "nan",           "{a: 1}",
	                                        "{\"a\": \"b", "{\"a\": \"b\\", "{\"a\": 1",
	                                        "Error: none"};
	struct error error;
	char text[128];

	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		snprintf(text, sizeof(text),
		         "{\"a\": \"nan, \\\" \\ud83d\\ude00\",\n\"b\": {\"t\": %s}, \"c\": 17.1}",
		         fields[i]);
		assert_int_equal(set_json('x', text, &error), 1);
		assert_contains(error.message, "at line 2");
		assert_string_equal(written("{x.a} {x.b.t} {x.c}"),
		                    "nan, \" \U0001f600 " DASH " 17.1");
	}
	assert_int_equal(set_json('x', "{\"\\ud83d\": 1, \"\\u0000\": 2, \"a\": [inf, 3]}", &error),
	                 1);
	assert_string_equal(written("{x.a.0} {x.a.1}"), DASH " 3");
	assert_int_equal(set_json('x', "{\"a\": [1, ovf,, 4]}", &error), 1);
	assert_string_equal(written("{x.a}"), "[1, null, null, 4]");
	for (size_t i = 0; i < ARRAY_SIZE(documents); i++)
		assert_true(set_json('x', documents[i], &error) < 0);
}

static void a_listing_has_the_document_as_it_came(void **state)
{
	const char *text = "{\"a\": [1, \"2\", \" \\t3\", false, null], \"b\": [0.5]}";
	json_t *original = json_loads(text, 0, NULL), *object;

	set_json('x', text, NULL);
	object = listing();
	assert_true(json_equal(json_object_get(object, "x"), original));
	assert_true(json_is_false(json_object_get(object, "x.a.3")));
	assert_true(json_is_array(json_object_get(object, "x.b")));
	assert_null(json_object_get(object, "x.a"));
	json_decref(object);
	json_decref(original);
}

static void every_value_is_listed_under_a_name_that_works(void **state)
{
	static const char *const keys[] = {"a",    "a.a", "",    "switch:0", "a:d",
	                                   "a:",   "{a}", " a ", "a\"]",     "\\",
	                                   "a[0]", "0",   "é",   "aa:bb:0f"};
	json_t *root = json_object(), *object, *listed;
	int count = 0, found = 0;
	char braces[128], number[16], *text;
	const char *name;

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		json_object_set_new(root, keys[i], object = json_object());
		for (size_t j = 0; j < ARRAY_SIZE(keys); j++)
			json_object_set_new(object, keys[j], json_integer(++count));
	}
	set_json('x', text = json_dumps(root, 0), NULL);
	object = listing();
	json_object_del(object, "x");
	json_object_foreach(object, name, listed)
	{
		snprintf(braces, sizeof(braces), "{%s}", name);
		snprintf(number, sizeof(number), "%d", (int)json_integer_value(listed));
		assert_string_equal(written(braces), number);
		found++;
	}
	assert_int_equal(found, count);
	assert_non_null(json_object_get(object, "x.switch:0.a"));
	free(text);
	json_decref(object);
	json_decref(root);
}

static const char *explained(const char *name)
{
	static struct error error;
	struct value root = lookup.get(NULL, "x");

	return path_explain(&root, name, name + 1, false, &error) ? error.message : "";
}

static void a_missing_key_is_explained(void **state)
{
	set_json('x', "{\"room\": {\"temp\": 1, \"rh\": 2}, \"trains\": [1], \"off\": null}", NULL);
	assert_string_equal(explained("x.room.tmep"),
	                    "{x.room} has no key 'tmep'; did you mean 'temp'?");
	assert_string_equal(explained("x.room.wind.now"),
	                    "{x.room} has no key 'wind'; it has 'temp', 'rh'");
	assert_contains(explained("x.trains.time"), "{x.trains[0]}");
	assert_string_equal(explained("x.trains.3.time"), "");
	assert_string_equal(explained("x.off.since"), "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(parts_are_reached_by_key_and_number),
		cmocka_unit_test(numbers_keep_their_digits),
		cmocka_unit_test(an_odd_field_loses_only_itself),
		cmocka_unit_test(a_listing_has_the_document_as_it_came),
		cmocka_unit_test(every_value_is_listed_under_a_name_that_works),
		cmocka_unit_test(a_missing_key_is_explained),
	};

	return cmocka_run_group_tests(tests, NULL, clear_values);
}
