#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/macros.h"
#include "fake_root.h"
#include "pages/sources/watch.h"
#include "tests/unit.h"

static sd_event *event;
static struct file_watch *watch;
static bool changed;

static void on_change(void *data)
{
	changed = true;
}

static bool is_chosen(const char *name)
{
	return *name == 'a';
}

static void begin(const char *path)
{
	assert_int_equal(chdir(fake_root), 0);
	assert_true(sd_event_new(&event) >= 0);
	watch = file_watch_create(event, path, is_chosen, on_change, NULL);
}

static void end(void)
{
	file_watch_destroy(watch);
	sd_event_unref(event);
}

/* Also takes the events that are left, so that they cannot stand in for the next change. */
static bool change_is_told(uint64_t within)
{
	int turns = 0;

	changed = false;
	while (sd_event_run(event, changed ? 150 * USEC_PER_MSEC : within) > 0)
		assert_true(++turns < 50);
	return changed;
}

#define assert_told() assert_true(change_is_told(10 * USEC_PER_SEC))
#define assert_not_told() assert_false(change_is_told(150 * USEC_PER_MSEC))

static void each_link_and_folder_on_the_way_counts(void **state)
{
	fake_root_write("/top/one/deep/v", "1");
	fake_root_write("/top/two/deep/v", "2");
	begin("top/current/deep/v");
	assert_false(file_watch_is_complete(watch));
	assert_int_equal(symlink("one", "top/current"), 0);
	assert_told();
	assert_true(file_watch_is_complete(watch));

	assert_int_equal(symlink("../top/two", "top/new") || rename("top/new", "top/current"), 0);
	assert_told();
	fake_root_write("/top/one/deep/v", "no longer on the way");
	fake_root_write("/top/two/deep/another", "");
	assert_not_told();
	fake_root_write("/top/two/deep/v", "3");
	assert_told();
	assert_int_equal(rename("top", "old"), 0);
	assert_told();
	end();
}

static void a_folder_counts_its_chosen_files_and_their_targets(void **state)
{
	fake_root_write("/pages/b", "");
	begin("pages/");
	assert_int_equal(
		symlink("../far/target", "pages/a-link") || symlink("a-loop", "pages/a-loop"), 0);
	assert_told();
	fake_root_write("/pages/b", "not chosen");
	assert_not_told();
	fake_root_write("/far/target", "made after its link");
	assert_told();
	fake_root_write("/far/new", "");
	assert_int_equal(rename("far/new", "far/target"), 0);
	assert_told();
	end();
}

static void only_its_own_changes_count_also_while_it_looks_again(void **state)
{
	struct file_watch *other;

	fake_root_write("/d/v", "1");
	fake_root_write("/e/v", "1");
	begin("d/v");
	other = file_watch_create(event, "e/v", NULL, NULL, NULL);
	assert_int_equal(chmod("d", 0755), 0);
	assert_not_told();

	file_watch_renew(watch);
	fake_root_write("/e/unrelated", "");
	for (changed = false; !changed;)
		assert_true(sd_event_run(event, UINT64_MAX) > 0);
	assert_not_told();
	file_watch_destroy(other);
	end();
}

static void many_watches_share_a_file_and_outlast_each_other(void **state)
{
	struct file_watch *others[200]; /* more than a user's inotify instances */

	fake_root_write("/v", "1");
	begin("v");
	for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
		others[i] = file_watch_create(event, "v", NULL, NULL, NULL);
		assert_true(file_watch_is_complete(others[i]));
	}
	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		file_watch_destroy(others[i]);
	assert_not_told();
	fake_root_write("/v", "2");
	assert_told();
	end();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		fake_root_test(each_link_and_folder_on_the_way_counts),
		fake_root_test(a_folder_counts_its_chosen_files_and_their_targets),
		fake_root_test(only_its_own_changes_count_also_while_it_looks_again),
		fake_root_test(many_watches_share_a_file_and_outlast_each_other),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
