#include "tests/scene/rig.h"

#include <errno.h>
#include <string.h>

#include "tests/scene/encode.h"

static struct boot_time at(const struct scene_rig *rig, uint64_t boot)
{
	return (struct boot_time){{boot, 0}, rig->now};
}

/* Saves, and then removes, a layer that has scrolled for two of its ten seconds. */
static struct buffer save_one(struct scene_rig *rig)
{
	struct draft *draft = scene_rig_draft(rig, BOB, "ü/../x", (struct oled_rect){4, 2, 20, 6});
	struct buffer file = {0};
	struct layer *layer;

	picture_clear(&draft->picture, (struct oled_rect){1, 3, 2, 2}, RED);
	scene_rig_add_ramp(draft, (struct oled_rect){0, 0, 20, 2}, 200, false,
	                   (struct oled_scroll){.speed = 10, .pause_ms = OLED_SCROLL_NO_PAUSE});
	draft->settings.z = -7;
	draft->timeout_ms = 10000;
	scene_rig_commit(rig, draft);
	scene_rig_pass(rig, 2 * USEC_PER_SEC);
	layer = scene_find(&rig->scene, draft->layer_id);
	assert_int_equal(layer_file_encode(layer, at(rig, 1), &file), 0);
	scene_remove(&rig->scene, layer, false);
	return file;
}

static int restore(struct scene_rig *rig, const struct buffer *file, size_t size, uint64_t boot,
                   struct error *error)
{
	return layer_file_decode(&rig->scene, &rig->quotas, 5, file->data, size, at(rig, boot),
	                         error);
}

static void assert_restored(struct scene_rig *rig, int seconds_gone)
{
	const struct layer *layer = scene_find_kept(&rig->scene, "ü/../x", BOB);

	assert_non_null(layer);
	assert_int_equal(layer->settings.z, -7);
	assert_int_equal(layer->deadline - rig->now, (10 - seconds_gone) * USEC_PER_SEC);
	assert_int_equal(scene_rig_pixel(rig, 4, 2) & 0xff, 10 * seconds_gone + 1);
	assert_int_equal(scene_rig_pixel(rig, 6, 6), 0xff0000);
	assert_int_equal(scene_rig_pixel(rig, 7, 6), 0);
}

static void within_one_boot_time_has_gone_on(void **state)
{
	struct buffer file = save_one(*state);

	scene_rig_pass(*state, 3 * USEC_PER_SEC);
	assert_int_equal(restore(*state, &file, file.end, 1, NULL), 0);
	assert_restored(*state, 5);
	buffer_finish(&file);
}

static void after_a_reboot_it_resumes_where_it_was_saved(void **state)
{
	struct scene_rig *rig = *state;
	struct buffer file = save_one(rig);

	rig->now = USEC_PER_SEC;
	assert_int_equal(restore(rig, &file, file.end, 2, NULL), 0);
	assert_restored(rig, 2);
	buffer_finish(&file);
}

static void any_cut_or_flipped_byte_is_noticed(void **state)
{
	struct scene_rig *rig = *state;
	struct buffer file = save_one(rig);

	for (size_t i = 0; i < file.end; i++) {
		assert_int_equal(restore(rig, &file, i, 1, NULL), -EBADMSG);
		file.data[i] ^= 0x10;
		/* These bytes are the format's number. */
		assert_int_equal(restore(rig, &file, file.end, 1, NULL),
		                 i >= 8 && i < 12 ? -EPROTONOSUPPORT : -EBADMSG);
		file.data[i] ^= 0x10;
	}
	assert_true(list_empty(&rig->scene.layers));
	buffer_finish(&file);
}

static void a_later_format_is_named_as_such(void **state)
{
	struct buffer file = save_one(*state);
	struct error error;

	file.data[8] = 99;
	assert_int_equal(restore(*state, &file, file.end, 1, &error), -EPROTONOSUPPORT);
	assert_non_null(strstr(error.message, "format 99"));
	buffer_finish(&file);
}

static void a_save_in_progress_is_not_charged_to_the_user(void **state)
{
	struct scene_rig *rig = *state;
	struct draft *draft = scene_rig_draft(rig, BOB, "main", (struct oled_rect){0, 0, 20, 6});
	const size_t *used = &draft->picture.quota->used[QUOTA_BYTES];
	struct layer_snapshot snapshot;
	struct buffer file = {0};
	struct layer *layer;
	size_t without_text;

	scene_rig_commit(rig, draft);
	without_text = *used;
	scene_rig_add_ramp(draft, (struct oled_rect){0, 0, 20, 2}, 200, false,
	                   (struct oled_scroll){0});
	scene_rig_commit(rig, draft);
	layer = scene_find(&rig->scene, draft->layer_id);
	assert_int_equal(layer_file_encode(layer, at(rig, 1), &file), 0);
	assert_int_equal(layer_snapshot_init(&snapshot, layer, at(rig, 1)), 0);

	scene_rig_fill(rig, draft, RED);
	assert_int_equal(*used, without_text);
	assert_int_equal(layer_snapshot_complete(&snapshot), 0);
	assert_int_equal(snapshot.head.end, file.end);
	assert_memory_equal(snapshot.head.data, file.data, file.end);
	layer_snapshot_finish(&snapshot);
	assert_int_equal(*used, without_text);
	buffer_finish(&file);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		WITH_SCENE(within_one_boot_time_has_gone_on),
		WITH_SCENE(after_a_reboot_it_resumes_where_it_was_saved),
		WITH_SCENE(any_cut_or_flipped_byte_is_noticed),
		WITH_SCENE(a_later_format_is_named_as_such),
		WITH_SCENE(a_save_in_progress_is_not_charged_to_the_user),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
