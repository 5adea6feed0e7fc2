#include "scene/picture.h"

#include <errno.h>
#include <string.h>

#include "scene/pixels.h"

#define CHANGE_STEP 16 /* columns, to which the sides of a change are found */

static size_t pixels_size(int width, int height)
{
	return (size_t)width * (size_t)height * sizeof(uint32_t);
}

static uint32_t *pixel_at(const struct layer_picture *picture, int x, int y)
{
	return picture->pixels + y * picture->width + x;
}

int picture_init(struct layer_picture *picture, int width, int height, struct quota *quota,
                 struct error *error)
{
	void *pixels = NULL;
	int r = quota_alloc(quota, pixels_size(width, height), &pixels, error);

	if (r < 0)
		return r;
	*picture = (struct layer_picture){width, height, pixels, quota};
	return 0;
}

void picture_finish(struct layer_picture *picture)
{
	for (int i = 0; i < picture->scroller_count; i++)
		scroller_unref(picture->scrollers[i]);
	if (picture->pixels)
		quota_free(picture->quota, pixels_size(picture->width, picture->height),
		           picture->pixels);
	*picture = (struct layer_picture){0};
}

struct oled_rect picture_extent(const struct layer_picture *picture)
{
	struct oled_rect extent = picture->ink;

	for (int i = 0; i < picture->scroller_count; i++)
		extent = rect_union(extent, picture->scrollers[i]->spec.box);
	return rect_intersect(extent, picture_bounds(picture));
}

/* Returns the part of `rect` that is on the picture. */
static struct oled_rect touch(struct layer_picture *picture, struct oled_rect rect)
{
	rect = rect_intersect(rect, picture_bounds(picture));
	picture->damage = rect_union(picture->damage, rect);
	picture->ink = rect_union(picture->ink, rect);
	return rect;
}

/* A large picture arrives in strips, from the top. */
static void note_opaque(struct layer_picture *picture, struct oled_rect part)
{
	if (part.width == picture->width && part.y <= picture->opaque_rows)
		picture->opaque_rows = MAX(picture->opaque_rows, part.y + part.height);
}

void picture_clear(struct layer_picture *picture, struct oled_rect rect, uint32_t pixel)
{
	struct oled_rect bounds = picture_bounds(picture), ink = picture->ink;
	struct oled_rect part = touch(picture, pixel ? rect : rect_intersect(rect, ink));
	int kept = 0;

	for (int y = part.y; y < part.y + part.height; y++)
		pixels_fill(pixel_at(picture, part.x, y), pixel, part.width);
	if (!pixel && rect_contains(rect, ink))
		picture->ink = (struct oled_rect){0};
	if (pixel_is_opaque(pixel))
		note_opaque(picture, part);
	else
		picture->opaque_rows = 0;

	for (int i = 0; i < picture->scroller_count; i++) {
		struct scroller *scroller = picture->scrollers[i];

		if (rect_contains(rect, rect_intersect(scroller->spec.box, bounds)))
			scroller_unref(scroller);
		else
			picture->scrollers[kept++] = scroller;
	}
	picture->scroller_count = kept;
}

void picture_paint(struct layer_picture *picture, struct oled_rect rect, const uint8_t *coverage,
                   int stride, uint32_t pixel)
{
	struct oled_rect part = touch(picture, rect);

	for (int y = part.y; y < part.y + part.height; y++)
		pixels_paint(pixel_at(picture, part.x, y),
		             coverage + (y - rect.y) * stride + part.x - rect.x, pixel, part.width);
}

void picture_fill(struct layer_picture *picture, struct oled_rect rect, uint32_t pixel)
{
	static const uint8_t covered[OLED_MAX_LAYER_SIDE] = {[0 ... OLED_MAX_LAYER_SIDE - 1] =
	                                                             0xff};
	struct oled_rect part = touch(picture, rect);

	for (int y = part.y; y < part.y + part.height; y++) {
		if (pixel_is_opaque(pixel))
			pixels_fill(pixel_at(picture, part.x, y), pixel, part.width);
		else
			pixels_paint(pixel_at(picture, part.x, y), covered, pixel, part.width);
	}
}

void picture_blit(struct layer_picture *picture, struct oled_rect rect, enum oled_format format,
                  const uint8_t *data)
{
	struct oled_rect part = touch(picture, rect);

	for (int y = part.y; y < part.y + part.height; y++) {
		uint32_t *to = pixel_at(picture, part.x, y);
		int at = (y - rect.y) * rect.width + part.x - rect.x;

		if (format == OLED_FORMAT_GRAY8)
			pixels_from_gray(to, data + at, part.width);
		else if (format == OLED_FORMAT_RGB24)
			pixels_from_rgb(to, data + at * 3, part.width);
		else
			pixels_blend_rgba(to, data + at * 4, part.width);
	}
	if (format != OLED_FORMAT_RGBA32)
		note_opaque(picture, part);
}

int picture_add_scroller(struct layer_picture *picture, struct scroller *scroller,
                         struct error *error)
{
	int i = 0;

	while (i < picture->scroller_count &&
	       !rect_equal(picture->scrollers[i]->spec.box, scroller->spec.box))
		i++;
	if (i == OLED_MAX_SCROLLERS) {
		scroller_unref(scroller);
		return error_set(error, -ERANGE, "a layer is limited to %d scrolling texts",
		                 OLED_MAX_SCROLLERS);
	}
	if (i < picture->scroller_count)
		scroller_unref(picture->scrollers[i]);
	else
		picture->scroller_count++;
	picture->scrollers[i] = scroller;
	return 0;
}

void picture_reuse_scrollers(struct layer_picture *picture, const struct layer_picture *shown)
{
	for (int i = 0; i < picture->scroller_count; i++) {
		struct scroller *own = picture->scrollers[i];

		for (int j = 0; j < shown->scroller_count; j++) {
			if (scroller_equal(own, shown->scrollers[j])) {
				picture->scrollers[i] = scroller_ref(shown->scrollers[j]);
				scroller_unref(own);
				break;
			}
		}
	}
}

static struct oled_rect copy_scrollers(struct layer_picture *to, const struct layer_picture *from)
{
	struct oled_rect changed = {0};

	for (int i = 0; i < MAX(from->scroller_count, to->scroller_count); i++) {
		struct scroller *old = i < to->scroller_count ? to->scrollers[i] : NULL;
		struct scroller *new = i < from->scroller_count ? from->scrollers[i] : NULL;

		if (old == new)
			continue;
		if (new) {
			changed = rect_union(changed, new->spec.box);
			to->scrollers[i] = scroller_ref(new);
		}
		if (old) {
			changed = rect_union(changed, old->spec.box);
			scroller_unref(old);
		}
	}
	to->scroller_count = from->scroller_count;
	return rect_intersect(changed, picture_bounds(to));
}

static bool differ(const struct layer_picture *a, const struct layer_picture *b, int left,
                   int right, int y)
{
	return left < right && memcmp(pixel_at(a, left, y), pixel_at(b, left, y),
	                              pixels_size(right - left, 1)) != 0;
}

struct oled_rect picture_copy(struct layer_picture *to, const struct layer_picture *from,
                              struct oled_rect area)
{
	struct oled_rect changed = copy_scrollers(to, from);
	int end = area.x + area.width, left = end, right = area.x, top = -1, bottom = 0;

	for (int y = area.y; y < area.y + area.height; y++) {
		if (!differ(to, from, area.x, end, y))
			continue;
		while (differ(to, from, area.x, left, y))
			left = MAX(left - CHANGE_STEP, area.x);
		while (differ(to, from, right, end, y))
			right = MIN(right + CHANGE_STEP, end);
		memcpy(pixel_at(to, left, y), pixel_at(from, left, y),
		       pixels_size(right - left, 1));
		top = top < 0 ? y : top;
		bottom = y + 1;
	}
	if (top >= 0)
		changed = rect_union(changed,
		                     (struct oled_rect){left, top, right - left, bottom - top});
	to->ink = from->ink;
	to->opaque_rows = from->opaque_rows;
	to->damage = (struct oled_rect){0};
	return changed;
}
