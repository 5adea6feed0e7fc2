/* Feeds each file of a folder to a fuzz target, without libFuzzer. */

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "tests/fuzz/fuzz.h"

/* In a buffer of the exact size, so that a sanitizer sees a read past its end. */
static void replay(const char *path)
{
	FILE *file = fopen(path, "rb");
	struct stat st;
	uint8_t *data;

	assert_non_null(file);
	assert_int_equal(stat(path, &st), 0);
	data = malloc(st.st_size > 0 ? (size_t)st.st_size : 1);
	assert_int_equal(fread(data, 1, (size_t)st.st_size, file), st.st_size);
	assert_int_equal(LLVMFuzzerTestOneInput(data, (size_t)st.st_size), 0);
	free(data);
	fclose(file);
}

static void every_seed_and_past_finding_passes(void **state)
{
	char pattern[PATH_MAX];
	glob_t seeds;

	snprintf(pattern, sizeof(pattern), "%s/*", (const char *)*state);
	assert_int_equal(glob(pattern, 0, NULL, &seeds), 0);
	for (size_t i = 0; i < seeds.gl_pathc; i++) {
		print_message("%s\n", seeds.gl_pathv[i]);
		replay(seeds.gl_pathv[i]);
	}
	globfree(&seeds);
}

int main(int argc, char **argv)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_prestate(every_seed_and_past_finding_passes, argv[argc - 1]),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
