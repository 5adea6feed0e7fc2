#include "server/store/store.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <systemd/sd-id128.h>

#include "common/clock.h"
#include "server/store/state_file.h"

#define INTERVAL (STORE_INTERVAL_MS * USEC_PER_MSEC)
/* A round of saving stops for other work after copying this many bytes, counting each layer as at
 * least the second figure. */
#define BYTES_AT_A_TIME (256 << 10)
#define BYTES_A_FILE (32 << 10)

struct store_job {
	struct job job;
	struct list link;
	struct store *store; /* NULL once that is finished */
	uint64_t id;         /* of the layer; 0 for the controls */
	uint64_t batch;
	bool removal;
	struct layer_snapshot snapshot; /* the controls' text is its `head` alone */
	int dir, result;
	char name[NAME_MAX], temporary[NAME_MAX];
};

void store_init(struct store *store, struct disk disk, const char *panel, struct scene *scene)
{
	sd_id128_t boot;

	*store = (struct store){disk, panel, scene, .retry_at = CLOCK_NEVER};
	list_init(&store->jobs);
	list_init(&store->failed_removals);
	list_init(&store->skipped);
	/* Unable to tell this boot from another, take each start as a new one. */
	if (sd_id128_get_boot(&boot) >= 0 || sd_id128_randomize(&boot) >= 0)
		memcpy(store->boot.boot, boot.bytes, sizeof(store->boot.boot));
}

void store_file_name(const struct store *store, uint64_t id, char name[NAME_MAX])
{
	if (id)
		snprintf(name, NAME_MAX, "%s.%" PRIu64 ".layer", store->panel, id);
	else
		snprintf(name, NAME_MAX, "%s.controls", store->panel);
}

static void run_job(struct job *base)
{
	struct store_job *job = CONTAINER_OF(base, struct store_job, job);
	struct buffer *content = &job->snapshot.head;

	if (job->removal) {
		job->result = state_file_remove(job->dir, job->name);
		return;
	}
	if (job->id && job->result == 0)
		job->result = layer_snapshot_complete(&job->snapshot);
	job_note_progress(base);
	if (job->result == 0)
		job->result = state_file_replace(job->dir, job->name, job->temporary, content);
	buffer_finish(content);
}

static void mark_for_retry(struct store *store, uint64_t id)
{
	struct layer *layer = scene_find(store->scene, id);

	if (layer)
		layer->unsaved = true;
	store->controls_unsaved |= id == 0;
	store->retry_at = MIN(store->retry_at, clock_now() + STORE_RETRY_MS * USEC_PER_MSEC);
}

static void report_progress(struct store *store)
{
	if (store->progressed)
		store->progressed(store);
}

static void on_job_done(struct job *base)
{
	struct store_job *job = CONTAINER_OF(base, struct store_job, job);
	struct store *store = job->store;

	list_remove(&job->link);
	layer_snapshot_finish(&job->snapshot);
	if (job->result == 0)
		log_debug("%s %s", job->removal ? "removed" : "saved", job->name);
	else
		log_once(store ? &store->failure_log : &(struct log_once){0}, LOG_FIRST_CAUSE,
		         LOG_WARNING, "cannot %s %s, so a restart would undo the change: %s",
		         job->removal ? "remove" : "save", job->name, strerror(-job->result));
	if (!store) {
		free(job);
		return;
	}
	if (job->result < 0)
		mark_for_retry(store, job->id);
	if (store->retry_at == CLOCK_NEVER && list_empty(&store->jobs))
		log_once_reset(&store->failure_log);
	if (job->result < 0 && job->removal)
		list_insert_before(&store->failed_removals, &job->link);
	else
		free(job);
	store->finished++;
	report_progress(store);
}

static void on_job_overdue(struct job *base)
{
	struct store_job *job = CONTAINER_OF(base, struct store_job, job);
	struct store *store = job->store;

	if (!store || store->jobs.next != &job->link)
		return;
	log_warning("writing %s takes long; clients are answered before their changes are saved",
	            job->name);
	report_progress(store);
}

static struct store_job *create_job(struct store *store, uint64_t id)
{
	struct store_job *job = calloc(1, sizeof(*job));

	if (!job) {
		mark_for_retry(store, id);
		return NULL;
	}
	job->job = (struct job){.run = run_job, .overdue = on_job_overdue, .done = on_job_done};
	job->store = store;
	job->id = id;
	job->dir = store->disk.dir;
	list_init(&job->link);
	store_file_name(store, id, job->name);
	snprintf(job->temporary, sizeof(job->temporary), "%s.0.layer.new", store->panel);
	return job;
}

static void submit(struct store *store, struct store_job *job)
{
	list_remove(&job->link);
	list_insert_before(&store->jobs, &job->link);
	store->submitted++;
	store->batch += !store->in_round;
	job->batch = store->batch;
	job_thread_submit(store->disk.thread, &job->job);
}

static void remove_file(struct store *store, uint64_t id)
{
	struct store_job *job = create_job(store, id);

	if (job) {
		job->removal = true;
		submit(store, job);
	}
}

uint32_t store_remove_skipped(struct store *store, const char *name, const uid_t *owner)
{
	uint32_t count = 0;

	list_for_each(struct skipped_file, file, &store->skipped, link) {
		if ((!owner || file->identity.uid == *owner) &&
		    (!*name || strcmp(file->identity.name, name) == 0)) {
			remove_file(store, file->id);
			list_remove(&file->link);
			free(file);
			count++;
		}
	}
	return count;
}

/* A file that was skipped must not come back over a newer layer of its name. */
static void remove_superseded(struct store *store, const struct layer *layer)
{
	uid_t owner = layer_owner(layer);

	store_remove_skipped(store, layer->name, &owner);
}

/* Returns how many bytes it copied. */
static size_t save_layer(struct store *store, struct layer *layer, uint64_t now)
{
	struct store_job *job = create_job(store, layer->id);
	size_t size;

	layer->saved_in = store->round;
	if (!job)
		return 0;
	layer->unsaved = false;
	store->boot.now = now;
	job->result = layer_snapshot_init(&job->snapshot, layer, store->boot);
	size = buffer_size(&job->snapshot.head);
	submit(store, job);
	remove_superseded(store, layer);
	return size;
}

/* The controls, and the removals that failed. */
static void save_the_rest(struct store *store)
{
	struct store_job *job = store->controls_unsaved ? create_job(store, 0) : NULL;
	size_t size = strlen(store->controls);

	store->controls_unsaved &= !job;
	if (job) {
		if (buffer_reserve(&job->snapshot.head, size))
			memcpy(job->snapshot.head.data, store->controls,
			       job->snapshot.head.end = size);
		else
			job->result = -ENOMEM;
		submit(store, job);
	}
	list_for_each(struct store_job, removal, &store->failed_removals, link)
		submit(store, removal);
}

static uint64_t next_round(const struct store *store)
{
	uint64_t budget_at = store->budget_used_until -
	                     MIN(store->budget_used_until, (STORE_BURST - 1) * INTERVAL);

	/* Copies must not pile up behind a slow disk. */
	if (!store->disk.thread || store->submitted - store->finished >= STORE_BURST)
		return CLOCK_NEVER;
	if (store->frames_unsaved && !store->scene->unsaved)
		return MAX(budget_at, store->round_began + INTERVAL);
	return store->scene->unsaved ? budget_at : MAX(budget_at, store->retry_at);
}

uint64_t store_next(const struct store *store)
{
	return store->in_round ? 0 : next_round(store);
}

uint64_t store_settled(const struct store *store)
{
	if (list_empty(&store->jobs) || job_thread_is_stalled(store->disk.thread))
		return store->batch - store->in_round;
	return CONTAINER_OF(store->jobs.next, struct store_job, link)->batch - 1;
}

uint64_t store_update(struct store *store, uint64_t now)
{
	size_t copied = 0;

	if (store_next(store) > now)
		return store_next(store);
	/* A new round takes over an unfinished one, which may have passed the changed layer. */
	if (next_round(store) <= now) {
		store->batch += !store->in_round;
		store->budget_used_until = MAX(store->budget_used_until, now) + INTERVAL;
		store->round++;
		store->in_round = true;
		store->retry_at = CLOCK_NEVER;
		store->round_began = now;
		store->scene->unsaved = store->frames_unsaved = false;
		save_the_rest(store);
	}
	list_for_each(struct layer, layer, &store->scene->layers, link) {
		size_t size;

		if (!layer->unsaved || layer->saved_in == store->round)
			continue;
		if (copied >= BYTES_AT_A_TIME)
			return now;
		size = save_layer(store, layer, now);
		copied += MAX(size, BYTES_A_FILE);
	}
	store->in_round = false;
	return store_next(store);
}

void store_finish(struct store *store, uint64_t now)
{
	if (!store->disk.thread)
		return;
	save_the_rest(store);
	list_for_each(struct layer, layer, &store->scene->layers, link)
		if (layer->unsaved)
			save_layer(store, layer, now);
	list_for_each(struct store_job, job, &store->jobs, link) {
		job->store = NULL;
		list_remove(&job->link);
	}
	list_for_each(struct skipped_file, file, &store->skipped, link)
		free(file);
}

void store_forget(struct store *store, const struct layer *layer)
{
	if (!store->disk.thread)
		return;
	remove_file(store, layer->id);
	remove_superseded(store, layer);
}

void store_set_controls(struct store *store, const char *text)
{
	if (strcmp(store->controls, text) == 0)
		return;
	snprintf(store->controls, sizeof(store->controls), "%s", text);
	store->controls_unsaved = store->scene->unsaved = true;
}
