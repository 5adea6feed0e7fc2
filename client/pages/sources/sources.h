#pragma once

/* The values that pages show, by name, kept up to date on an sd-event loop. No call waits for a
 * file, a process or a server. Everything is for the loop's thread. */

#include "pages/sources/audio/config.h"
#include "pages/sources/network/mqtt.h"
#include "pages/sources/player/players.h"
#include "pages/sources/source.h"

struct sources;

/* `changed` is called from the loop, once for all that changed together, when a wanted value may
 * have changed or sources_answered() has become true. It may call anything here but
 * sources_destroy(). SIGCHLD is left alone, and children start with no signal blocked. */
int sources_create(sd_event *event, void (*changed)(void *data), void *data,
                   struct sources **created);

/* Ends every source's command with its children. NULL is harmless. */
void sources_destroy(struct sources *sources);

/* Replaces the declared sources, whose names must differ; copies what it keeps. One that has not
 * changed runs on, with its value. They run whether wanted or not, so that no message is lost and
 * a page has its values when its turn comes. After a failure the old ones stand. */
int sources_declare(struct sources *sources, const struct source_config *configs, size_t count,
                    struct error *error);

/* With `drains`, a FIFO is read also while unwanted. A brief run leaves it to the service. */
int sources_configure_audio(struct sources *sources, const struct audio_config *config,
                            bool drains);

/* The connection that the sources with a `topic` share. */
struct mqtt *sources_mqtt(struct sources *sources);

struct players *sources_players(struct sources *sources);

/* The built-in names, "time" among them, from index 0 until there is none. Each is the `key` of a
 * sample value, as in slips.h. */
struct value sources_builtin(size_t index);

/* Says which names are in use now: clear, add each, then apply. Built-in values are read only
 * while wanted, and those that can be are read before sources_want_apply() returns. `format` is
 * what follows the colon in the braces, or NULL; it matters for "time" alone. */
void sources_want_clear(struct sources *sources);
void sources_want(struct sources *sources, const char *name, const char *format);
void sources_want_all(struct sources *sources);
void sources_want_apply(struct sources *sources);

/* Whether every wanted name has had its first answer, which may be that it is missing. The caller
 * sets the time limit, since a command that runs on may never print. */
bool sources_answered(const struct sources *sources);

/* "cpu.percent", "weather" or "weather.hours.0.temp"; an unknown name is missing, and a key that
 * JSON lacks is logged once. What a value points to lasts until the loop runs, or sources_declare()
 * or sources_want_apply() is called. */
struct value sources_get(struct sources *sources, const char *name);

/* Logs the message once for each cause, until the next sources_declare(). */
void sources_warn(struct sources *sources, const char *cause, const char *message);

/* One that gets and warns as these two do. */
struct lookup sources_lookup(struct sources *sources);

/* For --values: one JSON object of every name and its value, with null for a missing one and the
 * size for data. The caller frees it. NULL when out of memory. */
char *sources_to_json(struct sources *sources);

/* Starts the command of an [on KEY] section and returns. `label` names it in the log, where a
 * failure goes. `folder` is its $PAGE_DIR, and `item`, unless NULL, its $ITEM. */
void sources_run(struct sources *sources, const char *label, const char *command,
                 const char *folder, const char *item);
