#include "pages/sources/sources.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "common/hash.h"
#include "common/log.h"
#include "pages/expression/listing.h"
#include "pages/expression/path.h"
#include "pages/expression/quantity.h"
#include "pages/expression/text.h"
#include "pages/sources/audio/audio.h"
#include "pages/sources/command/key_commands.h"
#include "pages/sources/command/process.h"
#include "pages/sources/loop.h"
#include "pages/sources/overrides.h"

/* Each array of sources ends with NULL. */
struct sources {
	struct source_context context;
	struct arena wanted_names;
	struct source *builtin[SOURCE_TYPES_MAX + 1], *declared[SOURCES_MAX + 1];
	struct key_commands key_commands;
	/* The built-in sources share one timer on the wall clock, and so change in one wake-up. */
	sd_event_source *ticks;
	time_t next_tick, tick_interval; /* as the timer stands */
	sd_event_source *notice;         /* enabled while a change has not been told */
	void (*changed)(void *data);
	void *data;
	uint64_t *warnings; /* a hash of each that has been logged */
	size_t warning_count;
};

struct value sources_builtin(size_t index)
{
	struct value sample;

	for (const struct source_type *const *type = source_types; *type; type++)
		for (size_t i = 0; (*type)->name_at && (sample = (*type)->name_at(i)).key; i++)
			if (index-- == 0)
				return sample;
	return (struct value){VALUE_MISSING};
}

static struct source *find_declared(const struct sources *sources, const char *name)
{
	struct source *const *at = sources->declared;

	while (*at && !path_after(name, (*at)->config.name))
		at++;
	return *at;
}

static void run_ticks(struct sources *sources)
{
	time_t now = source_now(), next = TICK_NEVER;

	for (struct source **at = sources->builtin; *at; at++)
		if ((*at)->wanted && (*at)->type->tick)
			next = tick_earlier(next, (*at)->type->tick(*at, now));
	/* This costs no system call while the ticks are evenly spaced. */
	if (next == sources->next_tick)
		return;
	sources->next_tick = next;
	sources->tick_interval = MAX(next - now, 0);
	timerfd_settime(sd_event_source_get_io_fd(sources->ticks),
	                TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET,
	                &(struct itimerspec){.it_interval.tv_sec = sources->tick_interval,
	                                     .it_value.tv_sec = next},
	                NULL);
}

/* The ticks run after any change, since a player that starts needs them. */
static int on_notice(sd_event_source *notice, void *data)
{
	struct sources *sources = data;

	run_ticks(sources);
	if (sd_event_source_get_enabled(notice, NULL) > 0) {
		sd_event_source_set_enabled(notice, SD_EVENT_OFF);
		sources->changed(sources->data);
	}
	return 0;
}

static int on_tick(sd_event_source *ticks, int fd, uint32_t events, void *data)
{
	struct sources *sources = data;
	uint64_t count;

	if (read(fd, &count, sizeof(count)) == sizeof(count))
		sources->next_tick += (time_t)count * sources->tick_interval;
	else if (errno == ECANCELED) /* the clock was set */
		sources->next_tick = -1;
	return on_notice(sources->notice, sources);
}

static void on_change(void *data)
{
	sd_event_source_set_enabled(((struct sources *)data)->notice, SD_EVENT_ON);
}

static void tell_now(void *data)
{
	on_notice(((struct sources *)data)->notice, data);
}

int sources_create(sd_event *event, void (*changed)(void *data), void *data,
                   struct sources **created)
{
	struct sources *sources = malloc(sizeof(*sources));
	int r;

	if (!sources)
		return -ENOMEM;
	*sources = (struct sources){{sd_event_ref(event), "", NULL, on_change, sources, tell_now},
	                            .changed = changed,
	                            .data = data};
	sources->context.lookup = sources_lookup(sources);
	key_commands_init(&sources->key_commands);
	sources->context.key_commands = &sources->key_commands;
	r = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);
	r = r < 0 ? -errno : input_add(event, &sources->ticks, r, on_tick, sources);
	if (r >= 0)
		r = sd_event_add_defer(event, &sources->notice, on_notice, sources);
	if (r >= 0)
		r = mqtt_create(event, &sources->context.mqtt);
	for (size_t i = 0, count = 0; r >= 0 && source_types[i]; i++)
		if (source_types[i]->name_at)
			r = source_create(source_types[i], NULL, &sources->context,
			                  &sources->builtin[count++]);
	if (r < 0) {
		sources_destroy(sources);
		return r;
	}
	sd_event_source_set_enabled(sources->notice, SD_EVENT_OFF);
	*created = sources;
	return 0;
}

/* Destroys those of `these` that are not among `kept`, which may be NULL. */
static void destroy_others(struct source **these, struct source *const *kept)
{
	for (; *these; these++) {
		struct source *const *at = kept;

		while (at && *at && *at != *these)
			at++;
		if (!at || !*at)
			source_destroy(*these);
	}
}

void sources_destroy(struct sources *sources)
{
	if (!sources)
		return;
	destroy_others(sources->declared, NULL);
	mqtt_destroy(sources->context.mqtt);
	key_commands_finish(&sources->key_commands);
	destroy_others(sources->builtin, NULL);
	process_wait_for_ends();
	arena_clear(&sources->wanted_names);
	sd_event_source_disable_unref(sources->ticks);
	sd_event_source_disable_unref(sources->notice);
	free(sources->warnings);
	sd_event_unref(sources->context.event);
	free(sources);
}

int sources_configure_audio(struct sources *sources, const struct audio_config *config, bool drains)
{
	struct source **at = sources->builtin;

	while ((*at)->type != &audio_source)
		at++;
	return audio_configure(*at, config, drains);
}

struct mqtt *sources_mqtt(struct sources *sources)
{
	return sources->context.mqtt;
}

struct players *sources_players(struct sources *sources)
{
	return sources->context.players;
}

/* Such a source starts only when a name is wanted that --set has not given. */
static bool is_overridden_in_part(const char *name)
{
	const struct override *at = overrides;

	while (at && !path_after(at->name, name))
		at = at->next;
	return at;
}

int sources_declare(struct sources *sources, const struct source_config *configs, size_t count,
                    struct error *error)
{
	struct source *next[SOURCES_MAX + 1] = {0};

	if (count > SOURCES_MAX)
		return error_set(error, -E2BIG, "there are %zu sources, and the limit is %d", count,
		                 SOURCES_MAX);
	for (size_t i = 0; i < count; i++) {
		struct source *old = find_declared(sources, configs[i].name);
		int r = 0;

		/* A `value` refers to the maps that were loaded with it. */
		if (old && source_config_equal(&old->config, &configs[i]) &&
		    !source_config_value(&configs[i]))
			next[i] = old;
		else
			r = source_create(NULL, &configs[i], &sources->context, &next[i]);
		if (r >= 0 && !is_overridden_in_part(configs[i].name))
			r = source_start(next[i]);
		if (r < 0) {
			destroy_others(next, sources->declared);
			return error_set(error, r, "cannot start the source '%s': %s",
			                 configs[i].name, strerror(-r));
		}
	}
	destroy_others(sources->declared, next);
	sources->warning_count = 0;
	sources->context.generation++;
	memcpy((void *)sources->declared, (void *)next, sizeof(next));
	return 0;
}

void sources_want_clear(struct sources *sources)
{
	for (struct source **at = sources->declared; *at; at++)
		(*at)->wanted = false;
	sources->context.wanted = NULL;
	arena_clear(&sources->wanted_names);
}

static void want_name(void *data, const char *name, const char *format, int line)
{
	sources_want(data, name, format);
}

void sources_want(struct sources *sources, const char *name, const char *format)
{
	struct source *declared = find_declared(sources, name);
	struct arena *arena = &sources->wanted_names;
	struct wanted_name *wanted;

	if (override_get(name, NULL) || (declared && declared->wanted))
		return;
	if (declared) {
		declared->wanted = source_start(declared) >= 0;
		if (source_config_value(&declared->config))
			template_visit_names(source_config_value(&declared->config),
			                     &(struct name_visitor){want_name, sources});
	} else if ((name = arena_copy(arena, name)) &&
	           (wanted = arena_alloc(arena, sizeof(*wanted)))) {
		*wanted = (struct wanted_name){sources->context.wanted, name,
		                               format ? arena_copy(arena, format) : NULL};
		sources->context.wanted = wanted;
		if (path_after(name, "player"))
			players_visit_names(sources->context.players,
			                    &(struct name_visitor){want_name, sources});
	}
}

void sources_want_all(struct sources *sources)
{
	for (size_t i = 0; sources_builtin(i).key; i++)
		sources_want(sources, sources_builtin(i).key, NULL);
	for (struct source **at = sources->declared; *at; at++)
		if ((*at)->started)
			sources_want(sources, (*at)->config.name, NULL);
}

void sources_want_apply(struct sources *sources)
{
	for (struct source **at = sources->builtin; *at; at++)
		(*at)->type->want(*at);
	sources->context.generation++;
	run_ticks(sources);
}

static bool all_answered(struct source *const *at)
{
	while (*at && ((*at)->answered || !(*at)->wanted))
		at++;
	return !*at;
}

bool sources_answered(const struct sources *sources)
{
	return all_answered(sources->builtin) && all_answered(sources->declared);
}

void sources_warn(struct sources *sources, const char *cause, const char *message)
{
	uint64_t hash = hash_text(0, cause), *warnings;

	for (size_t i = 0; i < sources->warning_count; i++)
		if (sources->warnings[i] == hash)
			return;
	warnings = reallocarray(sources->warnings, sources->warning_count + 1, sizeof(hash));
	if (!warnings)
		return;
	sources->warnings = warnings;
	warnings[sources->warning_count++] = hash;
	log_warning("%s", message);
}

/* What --set gives a built-in name gets that name's unit, and "time" may be 9:52 alone. */
static struct value as_builtin(const char *name, struct value value)
{
	char text[TEXT_TIME_SIZE + 16];
	struct quantity quantity;
	struct value sample;
	double time;

	for (size_t i = 0; (sample = sources_builtin(i)).key && strcmp(sample.key, name) != 0;)
		i++;
	if (sample.unit && quantity_of(&value, &quantity) == 0)
		return value_from_number(quantity_as_unit(&quantity, sample.unit), sample.unit);
	if (sample.type != VALUE_TIME || !value.text)
		return value;
	snprintf(text, sizeof(text), "%.10s %.12s",
	         text_from_time((char[TEXT_TIME_SIZE]){0}, "%F", source_now()), value.text);
	return value_to_time(&value, &time) || text_to_time(text, &time)
	               ? (struct value){VALUE_TIME, .number = time}
	               : (struct value){VALUE_MISSING};
}

struct value sources_get(struct sources *sources, const char *name)
{
	const struct source *declared = find_declared(sources, name);
	struct value value = {VALUE_MISSING};

	if (override_get(name, &value))
		return declared ? value : as_builtin(name, value);
	if (declared)
		return declared->type->get(declared, path_after(name, declared->config.name));
	for (struct source *const *at = sources->builtin; *at && value.type == VALUE_MISSING; at++)
		value = (*at)->type->get(*at, name);
	return value;
}

static struct value get_name(void *data, const char *name)
{
	return sources_get(data, name);
}

static void warn_once(void *data, const char *cause, const char *message)
{
	sources_warn(data, cause, message);
}

struct lookup sources_lookup(struct sources *sources)
{
	return (struct lookup){get_name, sources, warn_once};
}

char *sources_to_json(struct sources *sources)
{
	json_t *object = json_object();
	const char *name;
	char *text;

	for (size_t i = 0; (name = sources_builtin(i).key); i++)
		listing_add(object, name, sources_get(sources, name));
	for (struct source *const *at = sources->declared; *at; at++)
		listing_add(object, (*at)->config.name, sources_get(sources, (*at)->config.name));
	for (const struct override *at = overrides; at; at = at->next)
		listing_add(object, at->name, sources_get(sources, at->name));
	text = json_dumps(object, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
	json_decref(object);
	return text;
}

void sources_run(struct sources *sources, const char *label, const char *command,
                 const char *folder, const char *item)
{
	key_commands_run(&sources->key_commands, sources->context.event, label, command, folder,
	                 item);
}
