#include "tests/scene/stage.h"

#include "scene/animate.h"
#include "scene/compose.h"

int stage_set_up(void **state)
{
	struct stage *stage = calloc(1, sizeof(*stage));

	if (!stage)
		return -1;
	list_init(&stage->quotas);
	scene_init(&stage->scene);
	stage->now = 100 * USEC_PER_SEC;
	*state = stage;
	return scene_set_format(&stage->scene, WIDTH, HEIGHT, 16);
}

int stage_tear_down(void **state)
{
	struct stage *stage = *state;

	for (int i = 0; i < stage->draft_count; i++)
		if (stage->drafts[i].picture.pixels)
			draft_finish(&stage->drafts[i]);
	scene_finish(&stage->scene);
	list_for_each(struct quota, quota, &stage->quotas, link)
		for (int i = 0; i < QUOTA_ITEMS; i++)
			assert_int_equal(quota->used[i], 0);
	quota_free_all(&stage->quotas);
	free(stage);
	return 0;
}

struct draft *stage_draft(struct stage *stage, uid_t uid, const char *name, struct rect rect)
{
	struct draft *draft = &stage->drafts[stage->draft_count++];

	assert_int_equal(draft_init(draft, &stage->scene, quota_find(&stage->quotas, uid),
	                            name ? name : "", rect, name ? OLED_LAYER_KEPT : 0, NULL),
	                 0);
	return draft;
}

void stage_commit(struct stage *stage, struct draft *draft)
{
	assert_int_equal(draft_commit(draft, stage->now, NULL), 0);
}

void stage_fill(struct stage *stage, struct draft *draft, uint32_t pixel)
{
	picture_clear(&draft->picture, picture_bounds(&draft->picture), pixel);
	draft->changes |= DRAFT_PICTURE;
	stage_commit(stage, draft);
}

void stage_add_ramp(struct draft *draft, struct rect box, int width, bool right_to_left,
                    struct oled_scroll scroll)
{
	struct scroller_spec spec = {box, {0, 0, width, 1}, width, right_to_left, WHITE};
	struct scroller *scroller;
	uint8_t ramp[255];

	for (int x = 0; x < width; x++)
		ramp[x] = (uint8_t)(x + 1);
	scroller_spec_set_motion(&spec, &scroll);
	assert_int_equal(scroller_create(&spec, ramp, draft->picture.quota, &scroller, NULL), 0);
	assert_int_equal(picture_add_scroller(&draft->picture, scroller, NULL), 0);
	draft->changes |= DRAFT_PICTURE;
}

uint64_t stage_pass(struct stage *stage, uint64_t time)
{
	uint64_t next;

	stage->now += time;
	next = scene_advance(&stage->scene, stage->now, true, FRAME_TIME);
	return next == CLOCK_NEVER ? next : next - stage->now;
}

uint32_t stage_pixel(struct stage *stage, int x, int y)
{
	stage_pass(stage, 0);
	compose_canvas(&stage->scene);
	return stage->scene.canvas[y * WIDTH + x] & 0xffffff;
}
