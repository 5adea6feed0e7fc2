#pragma once

/* One panel's kept state as files: PANEL.ID.layer, so no name from a client is in a path, and
 * PANEL.controls. The event loop decides what to save, and the disk thread writes it. */

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/log.h"
#include "scene/layer_file.h"
#include "server/loop/job_thread.h"

/* Each change is saved at once until they come faster than this, then once in each interval. */
#define STORE_BURST 8
#define STORE_INTERVAL_MS 500

#define STORE_RETRY_MS 2000
#define STORE_STALL_MS 3000 /* the longest that anyone waits for one file */

#define STORE_CONTROLS_SIZE 160

/* The state folder, and the thread that all panels' writes go through in order. */
struct disk {
	int dir;                   /* not owned */
	struct job_thread *thread; /* NULL to keep nothing */
};

/* A good file whose layer there was no room for. */
struct skipped_file {
	struct list link;
	uint64_t id;
	struct layer_identity identity;
};

struct store {
	struct disk disk;
	const char *panel;
	struct scene *scene;
	/* Optional: called when store_settled() or store_next() may have changed. */
	void (*progressed)(struct store *store);
	struct boot_time boot;

	char controls[STORE_CONTROLS_SIZE]; /* empty for no file */
	bool controls_unsaved;
	bool frames_unsaved; /* queued ones wait an interval, and leave the burst to others */

	uint64_t budget_used_until; /* the rounds so far, spread out at one an interval */
	uint64_t round, round_began, retry_at;
	bool in_round;
	struct log_once failure_log;

	uint64_t submitted, finished; /* counts of jobs */
	uint64_t batch; /* the latest, from 1: a round's jobs, or one removal between rounds */
	struct list jobs, failed_removals, skipped;
};

void store_init(struct store *store, struct disk disk, const char *panel, struct scene *scene);

/* Reads the kept layers into the scene, and the text of the controls into the store. It blocks. A
 * file that cannot be restored is logged, and only one that is damaged is renamed to *.damaged. */
void store_load(struct store *store, struct list *quotas, uint64_t now);

/* Hands the thread all that is unsaved. The scene must still be there. */
void store_finish(struct store *store, uint64_t now);

/* Starts saving what is due, and returns store_next(). */
uint64_t store_update(struct store *store, uint64_t now);

/* The batches up to this one are done, or not worth waiting for. */
uint64_t store_settled(const struct store *store);

/* When store_update() next has something to do. */
uint64_t store_next(const struct store *store);

void store_forget(struct store *store, const struct layer *layer);

/* Removes the skipped files of that name, or with "" of any, and returns how many. `owner` is NULL
 * for every user's. */
uint32_t store_remove_skipped(struct store *store, const char *name, const uid_t *owner);

void store_set_controls(struct store *store, const char *text);

/* Of the layer `id`, or with 0 of the controls. */
void store_file_name(const struct store *store, uint64_t id, char name[NAME_MAX]);
