#include "common/backoff.h"
#include "common/clock.h"
#include "common/hash.h"
#include "common/log.h"
#include "tests/unit.h"

/* One cause a second, a letter each, with a dot for a reset. Gives those that are logged. */
static const char *logged(enum log_policy policy, const char *causes)
{
	static char lines[128];
	struct log_once once = {0};
	size_t count = 0;

	for (size_t i = 0; causes[i]; i++) {
		if (causes[i] == '.')
			log_once_reset(&once);
		else if (log_once_check(&once, policy, (char[]){causes[i], 0}, i * USEC_PER_SEC))
			lines[count++] = causes[i];
	}
	lines[count] = '\0';
	return lines;
}

static void a_lasting_fault_is_logged_once(void **state)
{
	char flapping[80] = "";

	assert_string_equal(logged(LOG_FIRST_CAUSE, "aabb.bb.a"), "aba");
	assert_string_equal(logged(LOG_EACH_CAUSE, "aabb.bb.a"), "abba");
	assert_string_equal(logged(LOG_PACED, "abcdefg.f"), "af");
	for (size_t i = 0; i < 62; i++)
		flapping[i] = "a."[i % 2];
	assert_string_equal(logged(LOG_PACED, flapping), "aa");
}

static void debug_arguments_cost_nothing_unless_enabled(void **state)
{
	int evaluated = 0;

	log_debug("%d", ++evaluated);
	log_debug_enabled = true;
	log_debug("%d", ++evaluated);
	assert_int_equal(evaluated, 1);
}

static void a_delay_doubles_up_to_its_limit(void **state)
{
	static const uint64_t expected[] = {200, 400, 800, 1000, 1000};
	uint64_t delay = 0;

	for (size_t i = 0; i < ARRAY_SIZE(expected); i++)
		assert_int_equal(backoff_next(&delay, 200, 1000), expected[i]);
}

static void the_hashes_are_fnv_1a(void **state)
{
	assert_int_equal(hash32_bytes(hash32_bytes(HASH32_START, "foo", 3), "bar", 3), 0xbf9cf968);
	assert_int_equal(hash_bytes(0, "foobar", 6), UINT64_C(0x85944171f73967e8));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_lasting_fault_is_logged_once),
		cmocka_unit_test(debug_arguments_cost_nothing_unless_enabled),
		cmocka_unit_test(a_delay_doubles_up_to_its_limit),
		cmocka_unit_test(the_hashes_are_fnv_1a),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
