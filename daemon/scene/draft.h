#pragma once

/* One client's view of a layer: what it draws and sets, unseen until the commit. Each handle has
 * its own, so that two clients on one kept layer never show each other's half-drawn frames. */

#include <stdbool.h>
#include <stdint.h>

#include "scene/scene.h"

/* A commit applies only what its client changed, so one program can move or hide a kept layer
 * that another goes on drawing. */
enum draft_change {
	DRAFT_POSITION = 1 << 0,
	DRAFT_Z = 1 << 1,
	DRAFT_OPACITY = 1 << 2,
	DRAFT_HIDDEN = 1 << 3,
	DRAFT_TIMEOUT = 1 << 4,
	DRAFT_PICTURE = 1 << 5,
};

/* What a commit does if nothing has been drawn since the last. One that follows drawing always
 * shows the draft's picture, and replaces a layer that is another handle's work. */
enum draft_intent {
	DRAFT_REPLACE,  /* just created: it makes a transparent layer, in place of any of that name
	                 */
	DRAFT_MAINTAIN, /* has shown its picture: it adjusts the layer, or brings it back */
	DRAFT_ADJUST, /* has no picture of its own: it only changes settings of a layer that exists
	               */
};

struct draft {
	struct scene *scene;
	char name[OLED_MAX_NAME + 1];
	struct layer_picture picture;
	struct layer_settings settings, committed;
	uint32_t timeout_ms, committed_timeout_ms;
	unsigned changes; /* enum draft_change */
	enum draft_intent intent;
	uint64_t layer_id, revision, generation; /* as last committed or opened; 0 before */
};

/* A `rect` of no size is the whole panel. */
int draft_init(struct draft *draft, struct scene *scene, struct quota *quota, const char *name,
               struct oled_rect rect, uint32_t flags, struct error *error);

/* Starts as a copy of the layer. */
int draft_init_from(struct draft *draft, struct scene *scene, struct quota *quota,
                    struct layer *layer, struct error *error);

/* Makes a new draft carry on from one on a connection that has ended, with these settings as its
 * committed ones. If that one was `opened`, this is a copy of the layer again where it can be. */
void draft_restore(struct draft *draft, int32_t z, int32_t opacity, uint32_t timeout_ms,
                   bool opened);

/* Whether the layer, which is of its scene, asks for keys on this draft's behalf. */
bool draft_takes_keys(const struct draft *draft, const struct layer *layer);

/* Ends the layer too, unless it is kept. */
void draft_finish(struct draft *draft);

/* On failure the scene is as it was. */
int draft_commit(struct draft *draft, uint64_t now, struct error *error);

void draft_discard(struct draft *draft);
