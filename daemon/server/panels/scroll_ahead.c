#include "server/panels/scroll_ahead.h"

#include "common/clock.h"
#include "scene/animate.h"
#include "scene/compose.h"
#include "server/loop/scheduler.h"

void scroll_ahead_cancel(struct scroll_ahead *ahead, struct scene *scene,
                         struct panel_thread *thread, bool restarted)
{
	if (panel_thread_cancel_ahead(thread) || restarted)
		scene_rewind(scene, ahead->covered);
	ahead->covered = (struct oled_rect){0};
}

void scroll_ahead_compose(struct scroll_ahead *ahead, struct scene *scene,
                          struct panel_thread *thread, uint64_t frame_time, uint64_t now,
                          uint64_t until)
{
	int steps = MIN((1 << ahead->idle_timer_runs) / 2, PANEL_MAX_AHEAD);

	until = MIN(until, scene->next_timeout);
	while (steps-- > 0 && scene->next_step < until && clock_now() < now + SCHEDULER_SLICE_US) {
		uint64_t due = scene->next_step;
		struct oled_rect damage;

		scene_advance(scene, due, true, frame_time);
		damage = compose_canvas(scene);
		ahead->covered = rect_union(ahead->covered, damage);
		if (!rect_empty(damage) &&
		    !panel_thread_submit_ahead(thread, scene->canvas, damage, due)) {
			scene_rewind(scene, ahead->covered);
			scene->next_step = due;
			return;
		}
	}
}
