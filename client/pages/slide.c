#include "pages/slide.h"

#include "common/clock.h"
#include "common/macros.h"

#define STEP_TIME (16 * USEC_PER_MSEC)
#define PHASE_TIME (10 * STEP_TIME)

static void start(struct slide *slide, const struct surface *surface, uint64_t now)
{
	struct oled_panel_info panel;

	if (oled_get_panel(surface->oled, surface->panel, &panel) < 0 ||
	    panel.power == OLED_POWER_OFF)
		return;
	if ((panel.flags & (OLED_PANEL_SCROLLS_X | OLED_PANEL_SCROLLS_Y)) ||
	    (panel.frame_us > 0 && panel.frame_us <= STEP_TIME))
		*slide = (struct slide){SLIDE_LEAVING, now, panel.flags & OLED_PANEL_SCROLLS_X};
}

/* The first step is taken at once. */
static uint64_t elapsed(const struct slide *slide, uint64_t now)
{
	return MIN(now - slide->began + STEP_TIME, PHASE_TIME);
}

bool slide_make_way(struct slide *slide, const struct surface *surface, bool wanted, uint64_t now)
{
	if (wanted && slide->phase == SLIDE_STILL)
		start(slide, surface, now);
	if (!wanted || slide->phase != SLIDE_LEAVING)
		slide_stop(slide, surface);
	else if (elapsed(slide, now) < PHASE_TIME)
		return false;
	else
		*slide = (struct slide){SLIDE_ARRIVING, now, slide->sideways};
	return true;
}

bool slide_stop(struct slide *slide, const struct surface *surface)
{
	if (slide->phase == SLIDE_STILL)
		return false;
	slide->phase = SLIDE_STILL;
	oled_layer_move(surface->layer, 0, 0);
	return true;
}

bool slide_step(struct slide *slide, const struct surface *surface, uint64_t now, uint64_t *next)
{
	int length = slide->sideways ? surface->width : surface->height;
	int past = (int)(length * elapsed(slide, now) / PHASE_TIME);
	int place = (slide->phase == SLIDE_ARRIVING ? length : 0) - past;

	if (slide->phase == SLIDE_STILL || past == length)
		return slide_stop(slide, surface);
	oled_layer_move(surface->layer, slide->sideways ? place : 0, slide->sideways ? 0 : place);
	*next = MIN(*next, now + STEP_TIME);
	return true;
}
