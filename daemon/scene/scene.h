#pragma once

/* The layers of one panel, and the picture that they make together. It reads no clock. */

#include <stdbool.h>
#include <stdint.h>

#include "common/list.h"
#include "scene/picture.h"

struct layer_settings {
	int32_t x, y, z, opacity;
	uint32_t flags; /* enum oled_layer_flags */
};

struct layer {
	struct list link;
	uint64_t id;         /* rises with each new layer, and orders those of equal z */
	uint64_t revision;   /* changes with the picture */
	uint64_t generation; /* changes when a handle replaces the layer, settings and all */
	char name[OLED_MAX_NAME + 1];
	struct layer_settings settings;
	struct layer_picture picture; /* its quota is the owner's */
	uint64_t deadline;            /* or CLOCK_NEVER */
	struct oled_rect cover;       /* where it hides backdrops, before the scene's shift */
	bool unsaved;
	uint64_t saved_in; /* the round of saving that last wrote it */
};

struct scene {
	int width, height, depth;
	uint32_t *canvas;
	uint8_t *covered, *cut; /* scratch, a byte a pixel each, in one allocation */
	struct list layers;     /* bottom first */
	uint64_t counter;       /* the last id, revision or generation given out */
	struct oled_point shift;
	struct oled_rect damage;
	bool visibility_stale;
	uint64_t last_step, next_step; /* of scrolling */
	uint64_t next_timeout;
	bool activity; /* a client changed a layer that wakes the panel; the owner clears it */
	bool unsaved;  /* some layer is; the owner clears it */
	/* Called for a kept layer that ends, but not by scene_finish(). */
	void (*kept_layer_ended)(struct scene *scene, const struct layer *layer);
};

void scene_init(struct scene *scene);
void scene_finish(struct scene *scene);

/* Needed before the first compose_canvas(). The layers stay as they are. */
int scene_set_format(struct scene *scene, int width, int height, int depth);

/* Moves the whole picture, against burn-in. */
void scene_set_shift(struct scene *scene, struct oled_point shift);

/* A blank, hidden layer. With an `id` of 0 it gets the next. */
int scene_add(struct scene *scene, uint64_t id, int width, int height, struct quota *owner,
              struct layer **added, struct error *error);

/* `by_client` makes it count as activity. */
void scene_remove(struct scene *scene, struct layer *layer, bool by_client);

struct layer *scene_find(struct scene *scene, uint64_t id);

/* The user's own; for root, failing that, the topmost of anyone's. */
struct layer *scene_find_kept(struct scene *scene, const char *name, uid_t uid);

/* The top visible layer that asks for keys, or NULL. */
struct layer *scene_find_key_layer(struct scene *scene);

void scene_configure(struct scene *scene, struct layer *layer,
                     const struct layer_settings *settings);

/* Notes a client's change to `rect` of the layer's picture. */
void scene_touch(struct scene *scene, struct layer *layer, struct oled_rect rect);

void scene_set_deadline(struct scene *scene, struct layer *layer, uint64_t deadline);

static inline uid_t layer_owner(const struct layer *layer)
{
	return layer->picture.quota->uid;
}

static inline bool layer_is_kept(const struct layer *layer)
{
	return layer->settings.flags & OLED_LAYER_KEPT;
}

static inline bool layer_shows(const struct layer *layer)
{
	return !(layer->settings.flags & OLED_LAYER_HIDDEN) && layer->settings.opacity > 0;
}

static inline bool layer_is_backdrop(const struct layer *layer)
{
	return layer->settings.flags & OLED_LAYER_BACKDROP;
}

static inline struct oled_rect scene_bounds(const struct scene *scene)
{
	return (struct oled_rect){0, 0, scene->width, scene->height};
}

/* From the layer's coordinates to the panel's. */
static inline struct oled_rect scene_place(const struct scene *scene, const struct layer *layer,
                                           struct oled_rect rect)
{
	return rect_moved(rect, layer->settings.x + scene->shift.x,
	                  layer->settings.y + scene->shift.y);
}

/* The part of `rect`, in the layer's coordinates, that is on both the layer and the panel. */
static inline struct oled_rect scene_clip(const struct scene *scene, const struct layer *layer,
                                          struct oled_rect rect)
{
	rect = rect_intersect(rect, picture_bounds(&layer->picture));
	return rect_intersect(scene_place(scene, layer, rect), scene_bounds(scene));
}
