#include "scene/animate.h"

#include "common/clock.h"
#include "common/log.h"
#include "scene/compose.h"

static uint64_t move_scrollers(struct scene *scene, struct layer *layer, uint64_t now)
{
	uint64_t next = CLOCK_NEVER;

	for (int i = 0; i < layer->picture.scroller_count; i++) {
		struct scroller *scroller = layer->picture.scrollers[i];
		int offset = scroller->offset;
		uint64_t change;

		if (!scroller_moves(scroller) || !scroller->visible)
			continue;
		change = scroller_advance(scroller, now);
		next = MIN(next, change);
		if (scroller->offset != offset)
			scene->damage = rect_union(
				scene->damage, scene_clip(scene, layer, scroller_band(scroller)));
	}
	return next;
}

uint64_t scene_advance(struct scene *scene, uint64_t now, bool lit, uint64_t frame_time)
{
	uint64_t deadline = CLOCK_NEVER, step = CLOCK_NEVER;

	list_for_each(struct layer, layer, &scene->layers, link) {
		if (layer->deadline > now) {
			deadline = MIN(deadline, layer->deadline);
			continue;
		}
		log_debug("layer '%s' of user %u has timed out", layer->name,
		          (unsigned)layer_owner(layer));
		scene_remove(scene, layer, false);
	}
	if (lit && scene->visibility_stale) {
		compose_find_visible(scene);
		scene->visibility_stale = false;
	}
	list_for_each(struct layer, layer, &scene->layers, link) {
		uint64_t change = lit ? move_scrollers(scene, layer, now) : CLOCK_NEVER;

		step = MIN(step, change);
	}

	/* Frames are counted from when the last was due, so that a late wake-up is not handed on.
	 */
	if (scene->next_step <= now)
		scene->last_step = now - scene->next_step < frame_time / 2 ? scene->next_step : now;
	scene->next_step = MAX(step, scene->last_step + frame_time);
	scene->next_timeout = deadline;
	return MIN(deadline, scene->next_step);
}

void scene_rewind(struct scene *scene, struct oled_rect area)
{
	scene->damage = rect_union(scene->damage, area);
	scene->last_step = 0;
	scene->next_step = CLOCK_NEVER;
}
