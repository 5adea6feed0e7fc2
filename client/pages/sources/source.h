#pragma once

/* A source of values. Each kind is a file that defines a source_type, and a row in source_types. A
 * kind is either built in, and then read only while wanted, or declared by a [source] section. */

#include <systemd/sd-event.h>
#include <time.h>

#include "common/key.h"
#include "pages/expression/template.h"

#define SOURCES_MAX 64     /* [source] sections in all pages together */
#define SOURCE_NAME_MAX 32 /* bytes in the name of one */
#define SOURCE_TYPES_MAX 16
#define TICK_NEVER 0

enum source_format {
	FORMAT_TEXT,
	FORMAT_JSON,
	FORMAT_KEYS,
	FORMAT_LINES,
};

/* A [source NAME] section. It owns its strings. Times are microseconds, and 0 unless given. */
struct source_config {
	char *name;
	char *command;
	char *file; /* absolute */
	uint64_t every, timeout;
	uint64_t stale; /* how long a value lasts unless it is renewed */
	uint64_t keep;  /* how long it lasts after a failure */
	enum source_format format;
	char *folder; /* of its page file, absolute: the command's $PAGE_DIR */
	enum decimal_mark decimal;
	struct own_keys *own[SOURCE_TYPES_MAX]; /* by the row of their kind; shared by its copies */
};

struct wanted_name {
	const struct wanted_name *next;
	const char *name, *format;
};

struct source_context {
	sd_event *event;
	const char *root;                 /* what stands before /proc and /sys */
	const struct wanted_name *wanted; /* the built-in names in use */
	void (*changed)(void *data);
	void *data;
	/* As a handler's last act: passes a change on, which saves a turn of the loop. */
	void (*tell_now)(void *data);
	struct lookup lookup; /* of all sources */
	uint64_t generation;  /* differs when any value may */
	struct mqtt *mqtt;
	struct players *players;
	struct key_commands *key_commands;
};

/* The first member of each kind's own struct. */
struct source {
	const struct source_type *type;
	struct source_context *context;
	struct source_config config;
	bool started, wanted;
	bool answered; /* if only that its value is missing */
};

/* No function may wait for a file, a process or a server. */
struct source_type {
	const char *name; /* of a declared kind, also the key that chooses it */
	size_t size;      /* of its struct, which starts zeroed */
	int (*create)(struct source *source);
	void (*destroy)(struct source *source); /* also after a failure; both are optional */
	/* A built-in kind gets the whole name, and a declared one what follows its own name,
	 * which may be [failed] or [age], or for a topic [message], the clock_now() of its last. */
	struct value (*get)(const struct source *source, const char *name);

	/* Of a declared kind. The first of its keys chooses it. */
	const struct key *keys;
	int (*check)(const struct source_config *config, struct error *error); /* optional */
	/* Of the struct that its keys describe, which source_config_own() gives. With 0 they
	 * describe the source_config, where the page files read `command` and `file` too. */
	size_t config_size;

	/* Of a built-in kind: its names, from index 0 until there is none. Each is the `key` of a
	 * sample value, as in slips.h. */
	struct value (*name_at)(size_t index);
	void (*want)(struct source *source); /* the context's `wanted` has changed */
	/* Optional. Does what is due by this second of the wall clock, and returns when more is. It
	 * may be called early. */
	time_t (*tick)(struct source *source, time_t now);
};

extern const struct source_type system_source, scanned_source, players_source, clock_source,
	command_source, file_source, derived_source, url_source, topic_source, audio_source;
extern const struct source_type *const source_types[]; /* ends with NULL */

/* The tables of a [source] section's keys, from index 0 until NULL. */
const struct key *source_keys(size_t index);

/* Where to read a key of those tables into. `text` counts for source_config_equal(). NULL when out
 * of memory. */
void *source_config_target(struct source_config *config, const struct key *key, const char *text);

/* The struct of a kind's own keys, or NULL if none was given. */
const void *source_config_own(const struct source_config *config, const struct source_type *type);

static inline const struct template *source_config_value(const struct source_config *config)
{
	return source_config_own(config, &derived_source);
}

/* Judges one section by itself. The message has no file and line. */
int source_config_check(const struct source_config *config, struct error *error);
bool source_config_equal(const struct source_config *a, const struct source_config *b);
void source_config_finish(struct source_config *config);

/* With a `config`, which is copied, `type` is NULL, and it waits for source_start(). */
int source_create(const struct source_type *type, const struct source_config *config,
                  struct source_context *context, struct source **created);
int source_start(struct source *source);
void source_destroy(struct source *source);

bool source_is_wanted(const struct source *source, const char *name);

/* Not time(), which reads a coarser clock that may still be in the second before a tick. */
static inline time_t source_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return now.tv_sec;
}

static inline time_t tick_earlier(time_t a, time_t b)
{
	return a == TICK_NEVER || (b != TICK_NEVER && b < a) ? b : a;
}

static inline void source_changed(const struct source *source)
{
	source->context->generation++;
	if (source->wanted)
		source->context->changed(source->context->data);
}
