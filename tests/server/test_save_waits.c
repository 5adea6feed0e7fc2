/* When a commit is answered in the middle of a round of saving. The event loop never runs, so no
 * timer ends a round, and each step comes in the order written. */

#include "tests/scene/rig.h"

#include <fcntl.h>
#include <semaphore.h>
#include <unistd.h>

#include "server/panels/served_panel.h"

#define PANEL "nhd-25664"

struct rig {
	char folder[32];
	struct scene_rig *drawing; /* for its quotas and its clock */
	struct disk disk;
	struct scheduler scheduler;
	struct served_panel *panel;
	struct draft layers[2];
	struct waiter waiter;
	bool answered;
};

static void start(struct rig *rig, struct scene_rig *drawing, uint64_t stall_limit)
{
	struct config config = {0};
	sd_event *event;

	*rig = (struct rig){"/tmp/oledd-waits-XXXXXX", drawing};
	rig->disk.dir = open(mkdtemp(rig->folder), O_RDONLY | O_DIRECTORY);
	assert_true(sd_event_new(&event) >= 0 && scheduler_init(&rig->scheduler, event) >= 0);
	assert_int_equal(job_thread_create(&rig->scheduler, stall_limit, &rig->disk.thread, NULL),
	                 0);
	assert_int_equal(served_panel_create(&rig->scheduler, PANEL, rig->disk, &drawing->quotas,
	                                     &rig->panel),
	                 0);
	assert_int_equal(config_add_virtual(&config, PANEL, NULL), 0);
	assert_int_equal(served_panel_configure(rig->panel, &config.panels[0], NULL), 0);
	config_finish(&config);
	/* At this size, each takes a whole turn of saving. */
	for (int i = 0; i < 2; i++)
		assert_int_equal(
			draft_init(&rig->layers[i], &rig->panel->scene,
		                   quota_find(&drawing->quotas, ALICE), i ? "second" : "first",
		                   (struct oled_rect){0, 0, 320, 240}, OLED_LAYER_KEPT, NULL),
			0);
}

static void finish(struct rig *rig)
{
	sd_event *event = rig->scheduler.event;

	for (int i = 0; i < 2; i++)
		draft_finish(&rig->layers[i]);
	list_for_each(struct layer, layer, &rig->panel->scene.layers, link)
		scene_remove(&rig->panel->scene, layer, false);
	served_panel_destroy(rig->panel);
	while (!job_thread_drain(rig->disk.thread))
		usleep(1000);
	job_thread_destroy(rig->disk.thread, NULL, NULL);
	scheduler_finish(&rig->scheduler);
	sd_event_unref(event);
	assert_int_equal(rmdir(rig->folder), 0);
	close(rig->disk.dir);
}

static void begin_round(struct rig *rig)
{
	scene_rig_fill(rig->drawing, &rig->layers[0], BLACK);
	scene_rig_fill(rig->drawing, &rig->layers[1], BLACK);
	served_panel_update(rig->panel);
	assert_true(rig->panel->store.in_round);
}

static void on_answer(struct waiter *waiter, int result, const struct error *error)
{
	assert_int_equal(result, 0);
	CONTAINER_OF(waiter, struct rig, waiter)->answered = true;
}

static void wait_until_saved(struct rig *rig)
{
	rig->waiter = (struct waiter){.what = WAIT_SAVED, .done = on_answer};
	served_panel_wait(rig->panel, &rig->waiter);
	assert_false(rig->answered);
}

static void a_change_to_a_layer_that_the_round_has_passed_is_saved_first(void **state)
{
	struct rig rig;
	uint32_t last_pixel;
	int file;

	start(&rig, *state, 60 * USEC_PER_SEC);
	begin_round(&rig);
	scene_rig_fill(rig.drawing, &rig.layers[0], WHITE);
	served_panel_update(rig.panel);
	wait_until_saved(&rig);
	for (int turns = 0; job_thread_drain(rig.disk.thread) && !rig.answered; turns++) {
		assert_in_range(turns, 0, 2);
		served_panel_update(rig.panel);
	}

	file = openat(rig.disk.dir, PANEL ".1.layer", O_RDONLY);
	assert_true(lseek(file, -4, SEEK_END) > 0);
	assert_int_equal(read(file, &last_pixel, 4), 4);
	assert_int_equal(last_pixel, WHITE);
	close(file);
	finish(&rig);
}

static sem_t disk_recovers;

static void hang(struct job *job)
{
	sem_wait(&disk_recovers);
}

static void ignore(struct job *job)
{
}

static void a_round_that_another_request_ends_on_a_hung_disk_is_answered(void **state)
{
	struct job job = {.run = hang, .overdue = ignore, .done = ignore};
	struct rig rig;

	sem_init(&disk_recovers, 0, 0);
	start(&rig, *state, USEC_PER_MSEC);
	job_thread_submit(rig.disk.thread, &job);
	assert_false(job_thread_drain(rig.disk.thread));

	begin_round(&rig);
	wait_until_saved(&rig);
	served_panel_update(rig.panel);
	assert_true(rig.answered);
	sem_post(&disk_recovers);
	finish(&rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		WITH_SCENE(a_change_to_a_layer_that_the_round_has_passed_is_saved_first),
		WITH_SCENE(a_round_that_another_request_ends_on_a_hung_disk_is_answered),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
