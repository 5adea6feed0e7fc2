#include "scene/compose.h"

#include <string.h>

#include "scene/pixels.h"

static const uint32_t *layer_pixel(const struct scene *scene, const struct layer *layer, int x,
                                   int y)
{
	struct oled_rect place = scene_place(scene, layer, picture_bounds(&layer->picture));

	return layer->picture.pixels + (y - place.y) * place.width + x - place.x;
}

static struct oled_rect cover_within(const struct scene *scene, const struct layer *layer,
                                     struct oled_rect area)
{
	return rect_intersect(rect_moved(layer->cover, scene->shift.x, scene->shift.y), area);
}

/* Whether it is a backdrop, and another layer's rectangle hides some of it within `area`. */
static bool is_cut(const struct scene *scene, const struct layer *layer, struct oled_rect area)
{
	if (!layer_is_backdrop(layer))
		return false;
	list_for_each_reverse(struct layer, above, &scene->layers, link) {
		if (above == layer)
			break;
		if (!rect_empty(cover_within(scene, above, area)))
			return true;
	}
	return false;
}

static void fill_mask(const struct scene *scene, uint8_t *mask, struct oled_rect area, int value)
{
	for (int y = area.y; y < area.y + area.height; y++)
		memset(mask + y * scene->width + area.x, value, (size_t)area.width);
}

/* Sets `area` of the scene's `cut` to where the backdrop is hidden. */
static void mark_cut(struct scene *scene, const struct layer *backdrop, struct oled_rect area)
{
	fill_mask(scene, scene->cut, area, 0);
	list_for_each_reverse(struct layer, above, &scene->layers, link) {
		if (above == backdrop)
			break;
		fill_mask(scene, scene->cut, cover_within(scene, above, area), 1);
	}
}

/* Moves `run` to the next row of pixels in `area` that mark_cut() left clear. Start it empty. */
static bool next_uncut(const struct scene *scene, struct oled_rect area, struct oled_rect *run)
{
	int right = area.x + area.width, x = rect_empty(*run) ? area.x : run->x + run->width;

	for (int y = MAX(run->y, area.y); y < area.y + area.height; y++, x = area.x) {
		const uint8_t *row = scene->cut + y * scene->width;
		const uint8_t *start = memchr(row + x, 0, (size_t)(right - x)), *end;

		if (!start)
			continue;
		end = memchr(start, 1, (size_t)(row + right - start));
		*run = (struct oled_rect){(int)(start - row), y,
		                          (int)((end ? end : row + right) - start), 1};
		return true;
	}
	return false;
}

static bool hides(const struct scene *scene, const struct layer *layer, struct oled_rect area)
{
	return layer_shows(layer) && layer->settings.opacity == 255 &&
	       picture_is_opaque(&layer->picture) &&
	       rect_contains(scene_place(scene, layer, picture_bounds(&layer->picture)), area) &&
	       !is_cut(scene, layer, area);
}

/* With `replace`, the canvas beneath is known to be black or hidden. */
static void paint_layer(struct scene *scene, const struct layer *layer, struct oled_rect area,
                        bool replace)
{
	const struct layer_picture *picture = &layer->picture;
	struct oled_rect place = scene_place(scene, layer, picture_bounds(picture));
	struct oled_rect part = rect_intersect(scene_place(scene, layer, picture->ink), area);

	for (int y = part.y; y < part.y + part.height; y++) {
		uint32_t *to = scene->canvas + y * scene->width + part.x;
		const uint32_t *from = layer_pixel(scene, layer, part.x, y);

		if ((replace || picture_is_opaque(picture)) && layer->settings.opacity == 255)
			memcpy(to, from, (size_t)part.width * sizeof(*to));
		else
			pixels_blend(to, from, layer->settings.opacity, part.width);
	}
	for (int i = 0; i < picture->scroller_count; i++)
		scroller_paint(picture->scrollers[i], scene->canvas, scene->width,
		               rect_intersect(place, area), place.x, place.y,
		               layer->settings.opacity);
}

struct oled_rect compose_canvas(struct scene *scene)
{
	struct oled_rect area = rect_intersect(scene->damage, scene_bounds(scene));
	const struct layer *base = NULL;
	bool first = true;

	scene->damage = (struct oled_rect){0};
	if (rect_empty(area))
		return area;

	list_for_each_reverse(struct layer, layer, &scene->layers, link) {
		if (hides(scene, layer, area)) {
			base = layer;
			break;
		}
	}
	for (int y = area.y; !base && y < area.y + area.height; y++)
		pixels_fill(scene->canvas + y * scene->width + area.x, 0, area.width);

	list_for_each(struct layer, layer, &scene->layers, link) {
		if (!layer_shows(layer) || (first && base && layer != base))
			continue;
		if (is_cut(scene, layer, area)) {
			mark_cut(scene, layer, area);
			for (struct oled_rect run = {0}; next_uncut(scene, area, &run);)
				paint_layer(scene, layer, run, first);
		} else {
			paint_layer(scene, layer, area, first);
		}
		first = false;
	}
	return area;
}

static bool any_uncovered(const struct scene *scene, struct oled_rect area)
{
	for (int y = area.y; y < area.y + area.height; y++)
		if (memchr(scene->covered + y * scene->width + area.x, 0, (size_t)area.width))
			return true;
	return false;
}

static bool any_visible(struct scene *scene, const struct layer *layer, struct oled_rect area)
{
	if (!is_cut(scene, layer, area))
		return any_uncovered(scene, area);
	mark_cut(scene, layer, area);
	for (struct oled_rect run = {0}; next_uncut(scene, area, &run);)
		if (any_uncovered(scene, run))
			return true;
	return false;
}

static void cover_area(struct scene *scene, const struct layer *layer, struct oled_rect area)
{
	for (int y = area.y; y < area.y + area.height; y++)
		pixels_cover(scene->covered + y * scene->width + area.x,
		             layer_pixel(scene, layer, area.x, y), area.width);
}

static void cover_with_layer(struct scene *scene, const struct layer *layer)
{
	struct oled_rect ink = scene_clip(scene, layer, layer->picture.ink);

	if (!is_cut(scene, layer, ink)) {
		cover_area(scene, layer, ink);
		return;
	}
	mark_cut(scene, layer, ink);
	for (struct oled_rect run = {0}; next_uncut(scene, ink, &run);)
		cover_area(scene, layer, run);
}

void compose_find_visible(struct scene *scene)
{
	int left = 0;

	list_for_each(struct layer, layer, &scene->layers, link)
		for (int i = 0; i < layer->picture.scroller_count; i++)
			left += scroller_moves(layer->picture.scrollers[i]);
	if (left == 0)
		return;

	memset(scene->covered, 0, (size_t)scene->width * (size_t)scene->height);
	list_for_each_reverse(struct layer, layer, &scene->layers, link) {
		for (int i = 0; i < layer->picture.scroller_count; i++) {
			struct scroller *scroller = layer->picture.scrollers[i];

			if (!scroller_moves(scroller))
				continue;
			scroller->visible =
				layer_shows(layer) &&
				any_visible(scene, layer,
			                    scene_clip(scene, layer, scroller_band(scroller)));
			left--;
		}
		if (left == 0)
			return;
		if (layer_shows(layer) && layer->settings.opacity == 255)
			cover_with_layer(scene, layer);
	}
}
