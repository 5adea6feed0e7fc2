#include "pages/sources/command/key_commands.h"

#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/error.h"
#include "common/log.h"
#include "pages/sources/command/process.h"
#include "pages/sources/loop.h"

#define LONG_RUN_SECONDS 2
#define TIMEOUT_SECONDS 60
#define WAITING_MAX 32 /* presses for one command */

/* Kept while it runs or waits, and after a failure so that the same is not logged again. */
struct key_command {
	struct list link;
	struct key_commands *queue;
	sd_event_source *timer;
	struct process *process;
	bool runs_long;
	int waiting;
	struct log_once failure, overflow;
	char *label, *command, *folder;
};

struct press {
	struct list link;
	struct key_command *key;
	char item[]; /* "ITEM=...", or empty */
};

static void start_next(struct key_commands *queue);

static void press_destroy(struct press *press)
{
	press->key->waiting--;
	list_remove(&press->link);
	free(press);
}

static void drop_presses(struct key_command *key)
{
	list_for_each(struct press, press, &key->queue->presses, link)
		if (press->key == key)
			press_destroy(press);
}

static void key_command_destroy(struct key_command *key)
{
	drop_presses(key);
	list_remove(&key->link);
	process_release(key->process);
	sd_event_source_disable_unref(key->timer);
	free(key->label);
	free(key->command);
	free(key->folder);
	free(key);
}

/* `failure` is NULL for a success. */
static void end_run(struct key_command *key, const char *failure)
{
	if (failure) {
		log_once(&key->failure, LOG_EACH_CAUSE, LOG_WARNING, "%s: the command %s",
		         key->label, failure);
		process_end(key->process);
	} else {
		log_once_reset(&key->failure);
		process_release(key->process);
	}
	key->process = NULL;
	timer_stop(key->timer);
	if (key->waiting > 0)
		return;
	log_once_reset(&key->overflow);
	if (!failure)
		key_command_destroy(key);
}

static void on_process_end(void *data, const char *failure)
{
	struct key_commands *queue = ((struct key_command *)data)->queue;

	end_run(data, failure);
	start_next(queue);
}

static int on_timer(sd_event_source *timer, uint64_t now, void *data)
{
	struct key_command *key = data;
	struct error error;

	if (!key->runs_long) {
		key->runs_long = true;
		timer_start(timer, (TIMEOUT_SECONDS - LONG_RUN_SECONDS) * USEC_PER_SEC);
		start_next(key->queue);
		return 0;
	}
	error_format(&error, "did not finish in %d s and was ended%s", TIMEOUT_SECONDS,
	             key->waiting ? ", and the presses that waited for it are dropped" : "");
	drop_presses(key);
	on_process_end(key, error.message);
	return 0;
}

static void start_next(struct key_commands *queue)
{
	list_for_each(struct key_command, key, &queue->commands, link)
		if (key->process && !key->runs_long)
			return;
	list_for_each(struct press, press, &queue->presses, link) {
		struct key_command *key = press->key;
		struct error error;
		int r;

		if (key->process)
			continue;
		key->runs_long = false;
		timer_start(key->timer, LONG_RUN_SECONDS * USEC_PER_SEC);
		r = process_start(sd_event_source_get_event(key->timer), key->command, key->folder,
		                  *press->item ? press->item : NULL, NULL, on_process_end, key,
		                  &key->process);
		press_destroy(press);
		if (r >= 0)
			return;
		error_format(&error, "cannot be started: %s", strerror(-r));
		end_run(key, error.message);
	}
}

static struct key_command *find_or_add(struct key_commands *queue, sd_event *event,
                                       const char *label, const char *command, const char *folder)
{
	struct key_command *key;

	list_for_each(struct key_command, known, &queue->commands, link)
		if (strcmp(known->command, command) == 0 && strcmp(known->folder, folder) == 0)
			return known;
	key = malloc(sizeof(*key));
	if (!key)
		return NULL;
	*key = (struct key_command){.queue = queue,
	                            .label = strdup(label),
	                            .command = strdup(command),
	                            .folder = strdup(folder)};
	list_insert_before(&queue->commands, &key->link);
	if (key->label && key->command && key->folder &&
	    timer_add(event, &key->timer, on_timer, key) >= 0)
		return key;
	key_command_destroy(key);
	return NULL;
}

void key_commands_run(struct key_commands *queue, sd_event *event, const char *label,
                      const char *command, const char *folder, const char *item)
{
	struct key_command *key = find_or_add(queue, event, label, command, folder ?: "");
	size_t size = item ? sizeof("ITEM=") + strlen(item) : 1;
	struct press *press;

	if (key && key->waiting == WAITING_MAX) {
		log_once(&key->overflow, LOG_FIRST_CAUSE, LOG_WARNING,
		         "%s: presses are dropped, as %d already wait for the command", label,
		         WAITING_MAX);
		return;
	}
	press = key ? malloc(sizeof(*press) + size) : NULL;
	if (!press) {
		log_warning("%s: no memory to run the command", label);
		return;
	}
	press->key = key;
	snprintf(press->item, size, "ITEM=%s", item ?: "");
	key->waiting++;
	list_insert_before(&queue->presses, &press->link);
	start_next(queue);
}

void key_commands_init(struct key_commands *queue)
{
	list_init(&queue->commands);
	list_init(&queue->presses);
}

void key_commands_finish(struct key_commands *queue)
{
	list_for_each(struct key_command, key, &queue->commands, link)
		key_command_destroy(key);
}
