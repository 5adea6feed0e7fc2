#include "tests/scene/rig.h"

#include <fcntl.h>
#include <unistd.h>

#include "server/store/store.h"

#define INTERVAL (STORE_INTERVAL_MS * USEC_PER_MSEC)
#define FILE_NAME "front.1.layer"

static uint64_t update(struct store *store, uint64_t now)
{
	store_update(store, now);
	assert_true(job_thread_drain(store->disk.thread));
	return store_next(store);
}

static void a_few_changes_are_saved_at_once_and_a_stream_is_coalesced(void **state)
{
	char folder[] = "/tmp/oledd-store-XXXXXX";
	struct disk disk = {open(mkdtemp(folder), O_RDONLY | O_DIRECTORY)};
	struct scene_rig *rig = *state;
	struct draft *draft = scene_rig_draft(rig, ALICE, "main", (struct oled_rect){0});
	struct scheduler scheduler;
	struct store store;
	sd_event *event;
	uint64_t due = 0;
	int writes = 0;

	assert_true(sd_event_new(&event) >= 0 && scheduler_init(&scheduler, event) >= 0);
	assert_int_equal(job_thread_create(&scheduler, 60 * USEC_PER_SEC, &disk.thread, NULL), 0);
	store_init(&store, disk, "front", &rig->scene);
	for (uint32_t frame = 0; frame < 1000; frame++) {
		scene_rig_pass(rig, INTERVAL / 100);
		scene_rig_fill(rig, draft, BLACK | frame);
		due = update(&store, rig->now);
		writes += unlinkat(disk.dir, FILE_NAME, 0) == 0;
		if (frame < STORE_BURST)
			assert_int_equal(writes, frame + 1);
	}
	assert_int_equal(writes, STORE_BURST + 9);

	/* The last frame is not lost, and then nothing is due. */
	assert_in_range(due, rig->now + 1, rig->now + INTERVAL);
	assert_int_equal(update(&store, due), CLOCK_NEVER);
	scene_remove(&rig->scene, scene_find(&rig->scene, 1), false);
	store_load(&store, &rig->quotas, due);
	assert_int_equal(scene_rig_pixel(rig, 0, 0), 999);

	store_forget(&store, scene_find(&rig->scene, 1));
	store_finish(&store, due);
	assert_true(job_thread_drain(disk.thread));
	assert_int_equal(rmdir(folder), 0);
	job_thread_destroy(disk.thread, NULL, NULL);
	scheduler_finish(&scheduler);
	sd_event_unref(event);
	close(disk.dir);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		WITH_SCENE(a_few_changes_are_saved_at_once_and_a_stream_is_coalesced),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
