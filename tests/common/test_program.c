#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/program.h"
#include "tests/unit.h"

#define SHELL(command) ((const char *const[]){"sh", "-c", command, NULL})

static void assert_reads(int fd, const char *expected)
{
	char text[64] = "";

	assert_true(read(fd, text, sizeof(text) - 1) >= 0);
	assert_string_equal(text, expected);
	close(fd);
}

static void streams_and_variables_reach_the_program(void **state)
{
	struct program program = {
		SHELL("cat; echo $KEPT $ITEM; echo bad >&2; exit 3"),
		.environment = (const char *const[]){"ITEM=new", NULL},
		.input = PROGRAM_NULL,
		.output = PROGRAM_PIPE,
		.errors = PROGRAM_PIPE_NONBLOCKING,
	};

	setenv("KEPT", "kept", true);
	setenv("ITEM", "old", true);
	assert_int_equal(program_start(&program), 0);
	assert_false(program_wait(&program));
	assert_reads(program.output, "kept new\n");
	assert_reads(program.errors, "bad\n");
}

static void a_detached_program_inherits_no_session_or_descriptor(void **state)
{
	struct program program = {SHELL("test ! -e /proc/$$/fd/9"), .detached = true};

	assert_int_equal(dup2(STDERR_FILENO, 9), 9);
	signal(SIGCHLD, SIG_IGN);
	assert_int_equal(program_start(&program), 0);
	assert_int_equal(getsid(program.pid), program.pid);
	assert_true(program_wait(&program));
	close(9);
}

static void a_failed_start_leaves_nothing_open(void **state)
{
	struct program program = {SHELL("true"), "/no/such/program", .output = PROGRAM_PIPE};
	int lowest = dup(STDERR_FILENO);

	close(lowest);
	assert_int_equal(program_start(&program), -ENOENT);
	assert_int_equal(dup(STDERR_FILENO), lowest);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(streams_and_variables_reach_the_program),
		cmocka_unit_test(a_detached_program_inherits_no_session_or_descriptor),
		cmocka_unit_test(a_failed_start_leaves_nothing_open),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
