/* The advice about the system's socket, which no test may connect to. */

#include "tests/unit.h"

#include <errno.h>
#include <stdbool.h>
#include <unistd.h>

#include "client/lib/advice.h"
#include "protocol/protocol.h"

static bool has_systemd;
static uid_t user;

int access(const char *name, int type)
{
	return has_systemd ? 0 : -1;
}

uid_t geteuid(void)
{
	return user;
}

static void the_command_suits_the_system_and_the_user(void **state)
{
	static const struct {
		bool has_systemd;
		uid_t user;
		int code;
		const char *advice;
	} cases[] = {
		{true, 1000, -ENOENT, "'sudo systemctl start oledd'"},
		{true, 0, -ECONNREFUSED, "'systemctl start oledd'"},
		{false, 1000, -ENOENT, "'sudo oledd'"},
		{false, 0, -ENOENT, "'oledd'"},
		{true, 1000, -ETIMEDOUT, "'sudo systemctl restart oledd'"},
		{false, 1000, -ETIMEDOUT, "'fg'"},
	};
	struct error error;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		has_systemd = cases[i].has_systemd;
		user = cases[i].user;
		advice_explain(PROTOCOL_SYSTEM_SOCKET, cases[i].code, 8000, &error);
		assert_contains(error.message, cases[i].advice);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_command_suits_the_system_and_the_user),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
