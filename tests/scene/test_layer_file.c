#include "tests/scene/stage.h"

#include <errno.h>
#include <string.h>

#include "scene/layer_file.h"

static struct boot_time at(const struct stage *stage, uint64_t boot)
{
	return (struct boot_time){{boot, 0}, stage->now};
}

/* Saves, and then removes, a layer that has scrolled for two of its ten seconds. */
static struct buffer save_one(struct stage *stage)
{
	struct draft *draft = stage_draft(stage, BOB, "ü/../x", (struct rect){4, 2, 20, 6});
	struct buffer file = {0};
	struct layer *layer;

	picture_clear(&draft->picture, (struct rect){1, 3, 2, 2}, RED);
	stage_add_ramp(draft, (struct rect){0, 0, 20, 2}, 200, false,
	               (struct oled_scroll){.speed = 10, .pause_ms = OLED_SCROLL_NO_PAUSE});
	draft->settings.z = -7;
	draft->timeout_ms = 10000;
	stage_commit(stage, draft);
	stage_pass(stage, 2 * USEC_PER_SEC);
	layer = scene_find(&stage->scene, draft->layer_id);
	assert_int_equal(layer_file_encode(layer, at(stage, 1), &file), 0);
	scene_remove(&stage->scene, layer, false);
	return file;
}

static int restore(struct stage *stage, const struct buffer *file, size_t size, uint64_t boot,
                   struct error *error)
{
	return layer_file_decode(&stage->scene, &stage->quotas, 5, file->data, size,
	                         at(stage, boot), error);
}

static void assert_restored(struct stage *stage, int seconds_gone)
{
	const struct layer *layer = scene_find_kept(&stage->scene, "ü/../x", BOB);

	assert_non_null(layer);
	assert_int_equal(layer->settings.z, -7);
	assert_int_equal(layer->deadline - stage->now, (10 - seconds_gone) * USEC_PER_SEC);
	assert_int_equal(stage_pixel(stage, 4, 2) & 0xff, 10 * seconds_gone + 1);
	assert_int_equal(stage_pixel(stage, 6, 6), 0xff0000);
	assert_int_equal(stage_pixel(stage, 7, 6), 0);
}

static void within_one_boot_time_has_gone_on(void **state)
{
	struct buffer file = save_one(*state);

	stage_pass(*state, 3 * USEC_PER_SEC);
	assert_int_equal(restore(*state, &file, file.end, 1, NULL), 0);
	assert_restored(*state, 5);
	buffer_finish(&file);
}

static void after_a_reboot_it_resumes_where_it_was_saved(void **state)
{
	struct stage *stage = *state;
	struct buffer file = save_one(stage);

	stage->now = USEC_PER_SEC;
	assert_int_equal(restore(stage, &file, file.end, 2, NULL), 0);
	assert_restored(stage, 2);
	buffer_finish(&file);
}

static void any_cut_or_flipped_byte_is_noticed(void **state)
{
	struct stage *stage = *state;
	struct buffer file = save_one(stage);

	for (size_t i = 0; i < file.end; i++) {
		assert_int_equal(restore(stage, &file, i, 1, NULL), -EBADMSG);
		file.data[i] ^= 0x10;
		assert_int_equal(restore(stage, &file, file.end, 1, NULL), -EBADMSG);
		file.data[i] ^= 0x10;
	}
	assert_true(list_empty(&stage->scene.layers));
	buffer_finish(&file);
}

static void a_later_format_is_named_as_such(void **state)
{
	struct buffer file = save_one(*state);
	struct error error;

	file.data[8] = 99;
	assert_int_equal(restore(*state, &file, file.end, 1, &error), -EBADMSG);
	assert_non_null(strstr(error.message, "format 99"));
	buffer_finish(&file);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		STAGED(within_one_boot_time_has_gone_on),
		STAGED(after_a_reboot_it_resumes_where_it_was_saved),
		STAGED(any_cut_or_flipped_byte_is_noticed),
		STAGED(a_later_format_is_named_as_such),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
