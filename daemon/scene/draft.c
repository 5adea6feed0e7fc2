#include "scene/draft.h"

#include <stdio.h>

#include "common/clock.h"

int draft_init(struct draft *draft, struct scene *scene, struct quota *quota, const char *name,
               struct oled_rect rect, uint32_t flags, struct error *error)
{
	int r = quota_charge(quota, QUOTA_HANDLES, 1, error);

	if (r < 0)
		return r;
	*draft = (struct draft){scene, .settings = {rect.x, rect.y, 0, 255, flags},
	                        .intent = DRAFT_REPLACE};
	draft->committed = draft->settings;
	snprintf(draft->name, sizeof(draft->name), "%s", name);
	if (rect_empty(rect))
		rect = scene_bounds(scene);
	r = picture_init(&draft->picture, rect.width, rect.height, quota, error);
	if (r < 0)
		quota_refund(quota, QUOTA_HANDLES, 1);
	return r;
}

static bool same_size(const struct draft *draft, const struct layer *layer)
{
	return rect_equal(picture_bounds(&draft->picture), picture_bounds(&layer->picture));
}

/* The layer that it last had, or else the one that has its name now. */
static struct layer *find_layer(const struct draft *draft)
{
	struct layer *layer = scene_find(draft->scene, draft->layer_id);

	if (!layer && (draft->settings.flags & OLED_LAYER_KEPT))
		layer = scene_find_kept(draft->scene, draft->name, draft->picture.quota->uid);
	return layer;
}

static void load_picture(struct draft *draft, const struct layer *layer)
{
	picture_copy(&draft->picture, &layer->picture, picture_bounds(&layer->picture));
	draft->revision = layer->revision;
}

static void open_layer(struct draft *draft, const struct layer *layer)
{
	draft->intent = DRAFT_ADJUST;
	draft->settings = layer->settings;
	draft->settings.flags &= ~(uint32_t)OLED_LAYER_KEYS;
	draft->committed = draft->settings;
	draft->layer_id = layer->id;
	draft->generation = layer->generation;
	load_picture(draft, layer);
}

int draft_init_from(struct draft *draft, struct scene *scene, struct quota *quota,
                    struct layer *layer, struct error *error)
{
	int r = draft_init(draft, scene, quota, layer->name, picture_bounds(&layer->picture), 0,
	                   error);

	if (r < 0)
		return r;
	open_layer(draft, layer);
	return 0;
}

void draft_restore(struct draft *draft, int32_t z, int32_t opacity, uint32_t timeout_ms,
                   bool opened)
{
	const struct layer *layer = find_layer(draft);

	draft->intent = DRAFT_ADJUST;
	draft->settings.z = z;
	draft->settings.opacity = opacity;
	draft->committed = draft->settings;
	draft->timeout_ms = draft->committed_timeout_ms = timeout_ms;
	if (opened && layer && same_size(draft, layer))
		open_layer(draft, layer);
}

bool draft_takes_keys(const struct draft *draft, const struct layer *layer)
{
	return (draft->settings.flags & OLED_LAYER_KEYS) && draft->generation == layer->generation;
}

void draft_finish(struct draft *draft)
{
	struct layer *layer = scene_find(draft->scene, draft->layer_id);

	if (layer && !layer_is_kept(layer))
		scene_remove(draft->scene, layer, true);
	else if (layer && draft_takes_keys(draft, layer))
		layer->settings.flags &= ~(uint32_t)OLED_LAYER_KEYS;
	quota_refund(draft->picture.quota, QUOTA_HANDLES, 1);
	picture_finish(&draft->picture);
}

void draft_discard(struct draft *draft)
{
	struct layer *layer = scene_find(draft->scene, draft->layer_id);
	bool drawn = draft->changes & DRAFT_PICTURE;

	if (layer && same_size(draft, layer)) {
		if (layer->revision != draft->revision)
			draft->intent = DRAFT_ADJUST;
		load_picture(draft, layer);
	} else if (drawn) {
		/* The picture that it last committed is nowhere to be had. */
		picture_clear(&draft->picture, picture_bounds(&draft->picture), 0);
		if (draft->intent == DRAFT_MAINTAIN)
			draft->intent = DRAFT_ADJUST;
	}
	draft->settings = draft->committed;
	draft->timeout_ms = draft->committed_timeout_ms;
	draft->changes = 0;
}

static struct layer_settings merge_settings(const struct draft *draft, struct layer_settings merged)
{
	const struct layer_settings *own = &draft->settings;

	if (draft->changes & DRAFT_POSITION) {
		merged.x = own->x;
		merged.y = own->y;
	}
	if (draft->changes & DRAFT_Z)
		merged.z = own->z;
	if (draft->changes & DRAFT_OPACITY)
		merged.opacity = own->opacity;
	if (draft->changes & DRAFT_HIDDEN)
		merged.flags =
			(merged.flags & ~OLED_LAYER_HIDDEN) | (own->flags & OLED_LAYER_HIDDEN);
	return merged;
}

static void show_picture(struct draft *draft, struct layer *layer, uint64_t now)
{
	struct layer_picture *picture = &draft->picture;
	struct oled_rect area = layer->revision == draft->revision
	                                ? picture->damage
	                                : rect_union(picture->ink, layer->picture.ink);

	picture_reuse_scrollers(picture, &layer->picture);
	scene_touch(draft->scene, layer, picture_copy(&layer->picture, picture, area));
	picture->damage = (struct oled_rect){0};
	draft->revision = layer->revision = ++draft->scene->counter;
	draft->intent = DRAFT_MAINTAIN;
	for (int i = 0; i < picture->scroller_count; i++) {
		if (!picture->scrollers[i]->started)
			picture->scrollers[i]->start = now;
		picture->scrollers[i]->started = true;
	}
}

static void start_timeout(const struct draft *draft, struct layer *layer, uint64_t now)
{
	scene_set_deadline(draft->scene, layer,
	                   draft->timeout_ms > 0 ? now + draft->timeout_ms * USEC_PER_MSEC
	                                         : CLOCK_NEVER);
}

/* Gives the layer the draft's size, settings and picture. */
static int replace(struct draft *draft, struct layer *layer, uint64_t now, struct error *error)
{
	struct scene *scene = draft->scene;
	struct layer_picture resized = {0};

	if (!same_size(draft, layer)) {
		int r = picture_init(&resized, draft->picture.width, draft->picture.height,
		                     layer->picture.quota, error);

		if (r < 0)
			return r;
	}
	/* The settings go first, since they say whether the rest wakes the panel. */
	scene_configure(scene, layer, &draft->settings);
	if (resized.pixels) {
		scene_touch(scene, layer, picture_bounds(&layer->picture));
		picture_finish(&layer->picture);
		layer->picture = resized;
	}
	draft->layer_id = layer->id;
	draft->generation = layer->generation = ++scene->counter;
	draft->revision = 0;
	show_picture(draft, layer, now);
	start_timeout(draft, layer, now);
	return 0;
}

static int create(struct draft *draft, uint64_t now, struct error *error)
{
	struct layer_picture *picture = &draft->picture;
	struct layer *layer = NULL;
	int r = scene_add(draft->scene, 0, picture->width, picture->height, picture->quota, &layer,
	                  error);

	if (r < 0)
		return r;
	snprintf(layer->name, sizeof(layer->name), "%s", draft->name);
	return replace(draft, layer, now, error);
}

/* Applies what was changed since the last commit, and nothing else. */
static void adjust(struct draft *draft, struct layer *layer, uint64_t now)
{
	struct layer_settings settings = merge_settings(draft, layer->settings);

	scene_configure(draft->scene, layer, &settings);
	if (draft->changes & DRAFT_PICTURE)
		show_picture(draft, layer, now);
	if ((draft->changes & DRAFT_TIMEOUT) ||
	    (draft->timeout_ms > 0 && layer->generation == draft->generation))
		start_timeout(draft, layer, now);
}

int draft_commit(struct draft *draft, uint64_t now, struct error *error)
{
	struct layer *layer = find_layer(draft);
	bool paints = (draft->changes & DRAFT_PICTURE) || draft->intent == DRAFT_REPLACE;
	int r = 0;

	if (layer && paints && layer->generation != draft->generation)
		r = replace(draft, layer, now, error);
	else if (layer)
		adjust(draft, layer, now);
	else if (paints || draft->intent == DRAFT_MAINTAIN)
		r = create(draft, now, error);
	if (r < 0)
		return r;
	draft->committed = draft->settings;
	draft->committed_timeout_ms = draft->timeout_ms;
	draft->changes = 0;
	return 0;
}
