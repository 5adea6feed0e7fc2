#include "pages/sources/command/key_commands.h"

#include <string.h>

#include "common/clock.h"
#include "common/error.h"
#include "common/log.h"
#include "pages/sources/command/process.h"
#include "pages/sources/loop.h"

#define TIMEOUT_SECONDS 60
#define WAITING_MAX 32

/* Kept while it runs, and after a failure so that the next is not logged. */
struct key_command {
	struct list link;
	sd_event_source *timer;
	struct process *process;
	int waiting;
	struct log_once failure;
	char label[64];
	char command[];
};

static void start(struct key_command *key);

static void key_command_destroy(struct key_command *key)
{
	list_remove(&key->link);
	process_release(key->process);
	sd_event_source_disable_unref(key->timer);
	free(key);
}

static void fail(struct key_command *key, const char *how)
{
	log_once(&key->failure, LOG_FIRST_CAUSE, LOG_WARNING, "%s: the command %s", key->label,
	         how);
	key->waiting = 0;
	process_end(key->process);
	key->process = NULL;
	timer_stop(key->timer);
}

static void on_process_end(void *data, const char *failure)
{
	struct key_command *key = data;

	if (failure) {
		fail(key, failure);
	} else if (key->waiting > 0) {
		process_release(key->process);
		key->process = NULL;
		key->waiting--;
		start(key);
	} else {
		key_command_destroy(key);
	}
}

static int on_timeout(sd_event_source *timer, uint64_t now, void *data)
{
	struct error error;

	error_format(&error, "did not finish in %d s and was ended", TIMEOUT_SECONDS);
	fail(data, error.message);
	return 0;
}

static void start(struct key_command *key)
{
	struct error error;
	int r = process_start(sd_event_source_get_event(key->timer), key->command, NULL,
	                      on_process_end, key, &key->process);

	timer_start(key->timer, TIMEOUT_SECONDS * USEC_PER_SEC);
	if (r < 0) {
		error_format(&error, "cannot be started: %s", strerror(-r));
		fail(key, error.message);
	}
}

void key_commands_run(struct list *key_commands, sd_event *event, const char *label,
                      const char *command)
{
	struct key_command *key;

	list_for_each(struct key_command, known, key_commands, link) {
		if (strcmp(known->command, command) != 0)
			continue;
		if (!known->process)
			start(known);
		else if (known->waiting < WAITING_MAX)
			known->waiting++;
		return;
	}
	key = calloc(1, sizeof(*key) + strlen(command) + 1);
	if (!key || timer_add(event, &key->timer, on_timeout, key) < 0) {
		log_warning("%s: no memory to run the command", label);
		free(key);
		return;
	}
	memcpy(key->label, label, strnlen(label, sizeof(key->label) - 1));
	memcpy(key->command, command, strlen(command) + 1);
	list_insert_before(key_commands, &key->link);
	start(key);
}

void key_commands_finish(struct list *key_commands)
{
	list_for_each(struct key_command, key, key_commands, link)
		key_command_destroy(key);
}
