/* Reads the files of a store. */

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/log.h"
#include "server/store/state_file.h"
#include "server/store/store.h"

#define MAX_ID (UINT64_C(1) << 62)

/* 0 if it is not one of this panel's layers. */
static uint64_t id_of_file(const struct store *store, const char *name)
{
	size_t length = strlen(store->panel);
	char expected[NAME_MAX];
	uint64_t id;

	if (strlen(name) <= length)
		return 0;
	id = strtoull(name + length + 1, NULL, 10);
	store_file_name(store, id, expected);
	return id < MAX_ID && strcmp(name, expected) == 0 ? id : 0;
}

/* Files come oldest first, and one that was unreadable last time may have a successor by now. */
static void drop_older_namesakes(struct scene *scene, uint64_t id,
                                 const struct layer_identity *identity)
{
	list_for_each(struct layer, layer, &scene->layers, link)
		if (layer->id < id && layer_has_identity(layer, identity))
			scene_remove(scene, layer, false);
}

static void note_skipped(struct store *store, uint64_t id, const struct layer_identity *identity)
{
	struct skipped_file *file = malloc(sizeof(*file));

	if (file) {
		*file = (struct skipped_file){.id = id, .identity = *identity};
		list_insert_before(&store->skipped, &file->link);
	}
}

static int restore(struct store *store, struct list *quotas, uint64_t id,
                   const struct buffer *content, struct error *error)
{
	struct layer_identity identity;
	int r = layer_file_decode(store->scene, quotas, id, content->data, content->end,
	                          store->boot, error);

	if (r == -EBADMSG || !layer_file_identify(content->data, content->end, &identity))
		return r;
	if (r < 0)
		note_skipped(store, id, &identity);
	else
		drop_older_namesakes(store->scene, id, &identity);
	return r;
}

static void load_layer(struct store *store, struct list *quotas, uint64_t id, const char *name)
{
	int dir = store->disk.dir;
	char damaged_name[NAME_MAX];
	struct buffer content = {0};
	struct error error;
	int r = state_file_read(dir, name, LAYER_FILE_MAX_SIZE, &content);

	if (r < 0)
		error_format(&error, "%s", strerror(-r));
	else
		r = restore(store, quotas, id, &content, &error);
	buffer_finish(&content);
	if (r == 0)
		return;

	store->scene->counter = MAX(store->scene->counter, id);
	snprintf(damaged_name, sizeof(damaged_name), "%s.damaged", name);
	if ((r == -EBADMSG || r == -EFBIG) && renameat(dir, name, dir, damaged_name) == 0)
		log_warning("%s: cannot restore the kept layer in %s: %s. It is set aside as %s",
		            store->panel, name, error.message, damaged_name);
	else
		log_warning(
			"%s: cannot restore the kept layer in %s: %s. It stays for the next start",
			store->panel, name, error.message);
}

static void load_controls(struct store *store)
{
	struct buffer content = {0};
	char name[NAME_MAX];
	int r;

	store_file_name(store, 0, name);
	r = state_file_read(store->disk.dir, name, sizeof(store->controls) - 1, &content);
	if (r == 0)
		memcpy(store->controls, content.data, content.end);
	else if (r != -ENOENT)
		log_warning("%s: cannot read %s: %s", store->panel, name, strerror(-r));
	buffer_finish(&content);
}

void store_load(struct store *store, struct list *quotas, uint64_t now)
{
	struct dirent **entries;
	int count;

	if (!store->disk.thread)
		return;
	/* A panel of this name may have been removed a moment ago. */
	if (!job_thread_drain(store->disk.thread)) {
		log_warning("%s: the state folder does not respond, so nothing is restored or kept",
		            store->panel);
		store->disk.thread = NULL;
		return;
	}
	store->boot.now = now;
	load_controls(store);
	count = scandirat(store->disk.dir, ".", &entries, NULL, versionsort);
	if (count < 0)
		return;
	for (int i = 0; i < count; i++) {
		uint64_t id = id_of_file(store, entries[i]->d_name);

		if (id)
			load_layer(store, quotas, id, entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	store->scene->unsaved = false;
}
