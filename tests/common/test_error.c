#include <errno.h>
#include <string.h>

#include "common/error.h"
#include "tests/unit.h"

static void yields_the_code_and_keeps_errno(void **state)
{
	struct error error;

	errno = EBUSY;
	assert_int_equal(error_set(&error, -EIO, "line %d", 7), -EIO);
	assert_int_equal(errno, EBUSY);
	assert_string_equal(error.message, "line 7");
	assert_int_equal(error_set(NULL, -EIO, "unheard"), -EIO);
}

static void can_wrap_its_own_message(void **state)
{
	struct error error = {"cause"};

	error_format(&error, "context: %s", error.message);
	assert_string_equal(error.message, "context: cause");
}

static void arguments_are_inert_and_cut_to_fit(void **state)
{
	struct error error;

	error_format(&error, "%s", "%n\x1b");
	assert_string_equal(error.message, "%n\xef\xbf\xbd");
	error_format(&error, "%*s", 2 * ERROR_MESSAGE_SIZE, "");
	assert_int_equal(strlen(error.message), ERROR_MESSAGE_SIZE - 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(yields_the_code_and_keeps_errno),
		cmocka_unit_test(can_wrap_its_own_message),
		cmocka_unit_test(arguments_are_inert_and_cut_to_fit),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
