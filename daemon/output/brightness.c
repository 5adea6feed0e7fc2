#include "output/brightness.h"

#include <errno.h>

/* At contrast 0 a screen can still be read, as an OLED can. */
#define LOWEST_LEVEL (BACKLIGHT_FULL / 8)

/* Dimming halves the level, which leaves a quarter of the light. */
static int level_for(const struct panel_controls *controls)
{
	int level = LOWEST_LEVEL + controls->contrast * (BACKLIGHT_FULL - LOWEST_LEVEL) / UINT8_MAX;

	return controls->power == OLED_POWER_DIM ? level / 2 : level;
}

static inline unsigned scale(unsigned value, unsigned level)
{
	return (uint16_t)(value * level + BACKLIGHT_FULL / 2) / BACKLIGHT_FULL;
}

/* Pixels that the output will invert have to move towards white, which `flip` sees to. */
static void darken_row(enum pixel_format format, const uint8_t *restrict from, int bytes,
                       unsigned level, uint16_t flip, uint8_t *restrict to)
{
	if (format == PIXEL_RGB888) {
		for (int i = 0; i < bytes; i++)
			to[i] = scale((uint8_t)(from[i] ^ flip), level) ^ flip;
		return;
	}
	for (int i = 0; i < bytes; i += 2) {
		uint16_t pixel = (from[i] << 8 | from[i + 1]) ^ flip;

		pixel = (scale(pixel >> 11, level) << 11 | scale(pixel >> 5 & 0x3f, level) << 5 |
		         scale(pixel & 0x1f, level)) ^
		        flip;
		to[i] = pixel >> 8;
		to[i + 1] = pixel;
	}
}

static int darken(struct brightness *brightness, const struct frame_layout *layout,
                  struct output_goal *goal, struct error *error)
{
	int darkening = BACKLIGHT_FULL - level_for(&goal->controls);
	bool inverted = goal->controls.invert;

	if (goal->controls.power == OLED_POWER_OFF)
		darkening = brightness->darkening;
	if (brightness->light.most > 1 || layout->format == PIXEL_MONO_WIDE)
		darkening = 0;
	if (darkening != brightness->darkening ||
	    (darkening && (goal->refresh || inverted != brightness->inverted)))
		goal->damage = frame_layout_all_cells(layout);
	brightness->darkening = darkening;
	brightness->inverted = inverted;
	if (!darkening)
		return 0;
	if (!brightness->darker && !(brightness->darker = malloc(layout->size)))
		return error_set(error, -ENOMEM, "out of memory");
	for (int y = goal->damage.y; y < goal->damage.y + goal->damage.height; y++) {
		size_t at = frame_layout_offset(layout, goal->damage.x, y);

		darken_row(layout->format, goal->frame + at,
		           goal->damage.width * layout->cell_bytes, BACKLIGHT_FULL - darkening,
		           inverted ? UINT16_MAX : 0, brightness->darker + at);
	}
	goal->frame = brightness->darker;
	return 0;
}

/* Opens the backlight if it is closed. A failure closes it. */
static int set_light(struct brightness *brightness, int level, struct error *error)
{
	const struct panel_settings *settings = brightness->settings;
	struct backlight *light = &brightness->light;
	int r = light->kind ? 0
	                    : backlight_open(light, settings->bus.backlight, settings->name, error);

	if (r >= 0)
		r = backlight_set(light, level, error);
	if (r < 0)
		backlight_close(light, false);
	brightness->level = r < 0 ? 0 : level;
	return r;
}

/* The light is on only while the screen shows a whole frame: an LCD is white while it starts. */
int brightness_update(struct brightness *brightness, struct output *output,
                      const struct output_goal *goal, struct error *error)
{
	bool lit = goal->frame && goal->controls.power != OLED_POWER_OFF;
	int level = lit ? level_for(&goal->controls) : 0, light_result = 0, r;
	struct output_goal sent = *goal;
	struct error unused;

	if (!brightness->settings->model->module.controller->lcd)
		return output->kind->update(output, goal, error);
	/* A backlight that fails does not keep the picture off the screen. */
	if (!brightness->light.kind || (!lit && brightness->level))
		light_result = set_light(brightness, 0, error);
	r = goal->frame ? darken(brightness, &output->info.layout, &sent, error) : 0;
	if (r >= 0)
		r = output->kind->update(output, &sent, error);
	if (r < 0 && brightness->level)
		set_light(brightness, 0, &unused);
	if (r < 0 || light_result < 0)
		return r < 0 ? r : light_result;
	return level != brightness->level || goal->refresh ? set_light(brightness, level, error)
	                                                   : 0;
}

void brightness_stop(struct brightness *brightness, struct output *output, bool exiting)
{
	bool keep = exiting && brightness->settings->keep_on_stop && brightness->level;

	if (!keep)
		backlight_set(&brightness->light, 0, NULL);
	output->kind->stop(output, exiting);
	backlight_close(&brightness->light, keep);
	free(brightness->darker);
}
