#include "tests/scene/rig.h"

#include <errno.h>
#include <string.h>

#include "scene/compose.h"
#include "scene/pixels.h"

static const struct oled_rect whole = {0};

static void drawing_is_unseen_until_the_commit(void **state)
{
	struct draft *draft = scene_rig_draft(*state, ALICE, NULL, whole);

	scene_rig_fill(*state, draft, RED);
	picture_clear(&draft->picture, (struct oled_rect){0, 0, 4, 4}, WHITE);
	draft->changes |= DRAFT_PICTURE;
	assert_int_equal(scene_rig_pixel(*state, 0, 0), 0xff0000);
	scene_rig_commit(*state, draft);
	assert_int_equal(scene_rig_pixel(*state, 0, 0), 0xffffff);
	assert_int_equal(scene_rig_pixel(*state, 4, 0), 0xff0000);
}

static void z_orders_layers_and_the_later_wins_a_tie(void **state)
{
	struct draft *first = scene_rig_draft(*state, ALICE, NULL, whole);
	struct draft *second = scene_rig_draft(*state, BOB, NULL, whole);

	scene_rig_fill(*state, first, RED);
	scene_rig_fill(*state, second, WHITE);
	scene_rig_fill(*state, first, RED);
	assert_int_equal(scene_rig_pixel(*state, 0, 0), 0xffffff);
	first->settings.z = 1;
	first->changes |= DRAFT_Z;
	scene_rig_commit(*state, first);
	assert_int_equal(scene_rig_pixel(*state, 0, 0), 0xff0000);
}

static void what_was_covered_comes_back_when_a_layer_ends(void **state)
{
	struct draft *below = scene_rig_draft(*state, ALICE, NULL, whole);
	struct draft *bound = scene_rig_draft(*state, BOB, NULL, (struct oled_rect){0, 0, 8, 8});
	struct draft *timed = scene_rig_draft(*state, BOB, "note", (struct oled_rect){8, 0, 8, 8});

	scene_rig_fill(*state, below, RED);
	scene_rig_fill(*state, bound, WHITE);
	timed->timeout_ms = 5000;
	scene_rig_fill(*state, timed, WHITE);
	draft_finish(bound);
	draft_finish(timed);
	assert_int_equal(scene_rig_pixel(*state, 0, 0), 0xff0000);
	assert_int_equal(scene_rig_pass(*state, 5 * USEC_PER_SEC - 1), 1);
	assert_int_equal(scene_rig_pixel(*state, 8, 0), 0xffffff);
	assert_int_equal(scene_rig_pass(*state, 1), CLOCK_NEVER);
	assert_int_equal(scene_rig_pixel(*state, 8, 0), 0xff0000);
}

static void two_clients_of_one_kept_layer_never_mix_their_frames(void **state)
{
	struct draft *a = scene_rig_draft(*state, ALICE, "main", whole);
	struct draft *b = scene_rig_draft(*state, ALICE, "main", whole);

	scene_rig_fill(*state, a, RED);
	scene_rig_fill(*state, b, WHITE);
	picture_clear(&a->picture, (struct oled_rect){0, 0, 1, 1}, BLACK);
	a->changes |= DRAFT_PICTURE;
	scene_rig_commit(*state, a);
	assert_int_equal(scene_rig_pixel(*state, 0, 0), 0);
	assert_int_equal(scene_rig_pixel(*state, 9, 9), 0xff0000);
}

static void a_kept_layer_is_its_owners_and_roots(void **state)
{
	struct scene_rig *rig = *state;

	scene_rig_fill(rig, scene_rig_draft(rig, ALICE, "main", whole), RED);
	scene_rig_fill(rig, scene_rig_draft(rig, BOB, "main", (struct oled_rect){0, 0, 1, 1}),
	               WHITE);
	assert_int_equal(scene_rig_pixel(rig, 1, 0), 0xff0000);

	scene_rig_fill(rig, scene_rig_draft(rig, 0, "main", (struct oled_rect){2, 0, 1, 1}), WHITE);
	assert_int_equal(scene_rig_pixel(rig, 0, 0), 0xff0000);
	assert_int_equal(scene_find_kept(&rig->scene, "main", BOB)->settings.x, 2);
	assert_null(scene_find_kept(&rig->scene, "main", BOB + 1));
}

static void a_layer_stays_where_another_client_moved_it(void **state)
{
	struct scene_rig *rig = *state;
	struct draft *painter =
		scene_rig_draft(rig, ALICE, "clock", (struct oled_rect){0, 0, 4, 4});
	struct draft mover;

	scene_rig_fill(rig, painter, RED);
	assert_int_equal(draft_init_from(&mover, &rig->scene, painter->picture.quota,
	                                 scene_find_kept(&rig->scene, "clock", ALICE), NULL),
	                 0);
	scene_rig_fill(rig, painter, WHITE);
	mover.settings.x = 10;
	mover.changes |= DRAFT_POSITION;
	scene_rig_commit(rig, &mover);
	draft_finish(&mover);
	assert_int_equal(scene_rig_pixel(rig, 10, 0), 0xffffff);

	scene_rig_fill(rig, painter, RED);
	assert_int_equal(scene_rig_pixel(rig, 10, 0), 0xff0000);
	assert_int_equal(scene_rig_pixel(rig, 0, 0), 0);
}

static void only_a_real_change_is_damage_or_activity(void **state)
{
	struct scene_rig *rig = *state;
	struct draft *draft = scene_rig_draft(rig, ALICE, NULL, whole);
	struct draft *clock = scene_rig_draft(rig, ALICE, NULL, (struct oled_rect){1, 2, 3, 4});

	scene_rig_fill(rig, draft, RED);
	assert_true(rig->scene.activity);
	compose_canvas(&rig->scene);
	rig->scene.activity = false;

	scene_rig_fill(rig, draft, RED);
	assert_true(rect_empty(compose_canvas(&rig->scene)));
	clock->settings.flags = OLED_LAYER_NO_WAKE;
	scene_rig_fill(rig, clock, WHITE);
	assert_true(rect_equal(compose_canvas(&rig->scene), (struct oled_rect){1, 2, 3, 4}));
	assert_false(rig->scene.activity);
}

static void a_commit_past_the_memory_limit_changes_nothing(void **state)
{
	struct scene_rig *rig = *state;
	struct draft *small = scene_rig_draft(rig, ALICE, "main", (struct oled_rect){0, 0, 2, 2});
	struct draft *large = scene_rig_draft(rig, ALICE, "main", whole);
	struct quota *quota = small->picture.quota;
	struct error error;
	size_t rest;

	scene_rig_fill(rig, small, RED);
	rest = QUOTA_MAX_BYTES - quota->used[QUOTA_BYTES];
	assert_int_equal(quota_charge(quota, QUOTA_BYTES, rest, NULL), 0);
	assert_int_equal(draft_commit(large, rig->now, &error), -EDQUOT);
	assert_non_null(strstr(error.message, "layer memory"));
	assert_int_equal(scene_rig_pixel(rig, 0, 0), 0xff0000);
	quota_refund(quota, QUOTA_BYTES, rest);
}

static void strong_colours_stay_visible_at_every_depth(void **state)
{
	static const uint32_t colors[] = {0xff0000, 0x00ff00, 0x0000ff, 0x000080, 0x808080};

	for (size_t i = 0; i < ARRAY_SIZE(colors); i++) {
		assert_int_equal(pixel_from_color(colors[i], 1), WHITE);
		assert_true((pixel_from_color(colors[i], 4) & 0xff) >= 4 * 17);
		assert_int_equal(pixel_from_color(colors[i], 16), BLACK | colors[i]);
	}
	for (uint32_t gray = 0; gray < 256; gray++)
		assert_int_equal(pixel_from_color(gray * 0x010101, 4), BLACK | gray * 0x010101);
	assert_int_equal(pixel_from_color(OLED_BLACK, 1), BLACK);
	assert_int_equal(pixel_from_color(OLED_TRANSPARENT, 4), 0);
}

static int next_random(uint32_t *seed, int below)
{
	*seed = *seed * 1664525 + 1013904223;
	return (int)(*seed >> 16) % below;
}

/* The green of one pixel, worked out from the drafts alone, with no damage or short cut. */
static int expected_green(const struct scene_rig *rig, int x, int y)
{
	double green = 0;

	for (int z = 0; z < 3; z++) {
		for (const struct draft *d = rig->drafts; d < rig->drafts + rig->draft_count; d++) {
			int u = x - d->settings.x - rig->scene.shift.x, v = y - d->settings.y;
			double opacity = d->settings.opacity / 255.0;
			uint32_t pixel;

			if (d->settings.z != z || (d->settings.flags & OLED_LAYER_HIDDEN) ||
			    !rect_contains(picture_bounds(&d->picture),
			                   (struct oled_rect){u, v, 1, 1}))
				continue;
			pixel = d->picture.pixels[v * d->picture.width + u];
			green = (pixel >> 8 & 0xff) * opacity +
			        green * (1 - (pixel >> 24) / 255.0 * opacity);
		}
	}
	return (int)(green + 0.5);
}

static void change_at_random(struct scene_rig *rig, struct draft *draft, uint32_t *seed)
{
	static const uint32_t pixels[] = {0, 0, WHITE, BLACK, 0xff808080, 0x80404040};
	struct oled_rect rect = picture_bounds(&draft->picture);
	int what = next_random(seed, 10), x = next_random(seed, 80) - 16,
	    y = next_random(seed, 20) - 8;

	if (what > 0 && what < 5) {
		rect = (struct oled_rect){x, y, next_random(seed, 40), 0};
		rect.height = next_random(seed, 12);
	}
	if (what < 6)
		picture_clear(&draft->picture, rect, pixels[next_random(seed, ARRAY_SIZE(pixels))]);
	else if (what == 6)
		draft->settings = (struct layer_settings){x, y, next_random(seed, 3), 255};
	else if (what == 7)
		draft->settings.opacity = next_random(seed, 4) * 85;
	else if (what == 8)
		draft->settings.flags ^= OLED_LAYER_HIDDEN;
	else
		scene_set_shift(&rig->scene, (struct oled_point){x % 2, 0});
	draft->changes = ~0u;
	scene_rig_commit(rig, draft);
}

static void after_any_changes_the_canvas_is_the_stack_of_layers(void **state)
{
	struct scene_rig *rig = *state;
	uint32_t seed = 1;

	for (int i = 0; i < 4; i++)
		scene_rig_commit(
			rig, scene_rig_draft(rig, ALICE, NULL,
		                             (struct oled_rect){0, 0, 70 - 15 * i, 18 - 3 * i}));
	for (int round = 0; round < 600; round++) {
		change_at_random(rig, &rig->drafts[next_random(&seed, 4)], &seed);
		compose_canvas(&rig->scene);
		for (int i = 0; i < WIDTH * HEIGHT; i++)
			assert_in_range(abs((int)(rig->scene.canvas[i] >> 8 & 0xff) -
			                    expected_green(rig, i % WIDTH, i / WIDTH)),
			                0, 2);
	}
}

static void a_whole_new_picture_damages_only_the_columns_near_its_change(void **state)
{
	struct scene_rig *rig = *state;
	struct draft *draft = scene_rig_draft(rig, ALICE, NULL, whole);

	for (int x = 0; x < WIDTH; x++) {
		scene_rig_fill(rig, draft, BLACK);
		compose_canvas(&rig->scene);
		picture_clear(&draft->picture, picture_bounds(&draft->picture), BLACK);
		picture_fill(&draft->picture, (struct oled_rect){x, 3, 1, 2}, RED);
		draft->changes |= DRAFT_PICTURE;
		scene_rig_commit(rig, draft);
		assert_true(
			rect_equal(rig->scene.damage, (struct oled_rect){x / 16 * 16, 3, 16, 2}));
		assert_int_equal(scene_rig_pixel(rig, x, 4), 0xff0000);
	}
}

static void a_picture_in_strips_is_opaque_once_it_is_whole(void **state)
{
	static const uint8_t gray[WIDTH * HEIGHT];
	struct layer_picture *picture = &scene_rig_draft(*state, ALICE, NULL, whole)->picture;
	const struct oled_rect parts[] = {
		{0, 0, WIDTH, 5}, {0, 6, WIDTH, 10}, {1, 5, WIDTH, 11}, {0, 5, WIDTH, 11}};

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		assert_false(picture_is_opaque(picture));
		picture_blit(picture, parts[i], OLED_FORMAT_GRAY8, gray);
	}
	assert_true(picture_is_opaque(picture));
	picture_clear(picture, (struct oled_rect){9, 9, 1, 1}, 0);
	assert_false(picture_is_opaque(picture));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		WITH_SCENE(drawing_is_unseen_until_the_commit),
		WITH_SCENE(z_orders_layers_and_the_later_wins_a_tie),
		WITH_SCENE(what_was_covered_comes_back_when_a_layer_ends),
		WITH_SCENE(two_clients_of_one_kept_layer_never_mix_their_frames),
		WITH_SCENE(a_kept_layer_is_its_owners_and_roots),
		WITH_SCENE(a_layer_stays_where_another_client_moved_it),
		WITH_SCENE(only_a_real_change_is_damage_or_activity),
		WITH_SCENE(a_commit_past_the_memory_limit_changes_nothing),
		cmocka_unit_test(strong_colours_stay_visible_at_every_depth),
		WITH_SCENE(after_any_changes_the_canvas_is_the_stack_of_layers),
		WITH_SCENE(a_whole_new_picture_damages_only_the_columns_near_its_change),
		WITH_SCENE(a_picture_in_strips_is_opaque_once_it_is_whole),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
