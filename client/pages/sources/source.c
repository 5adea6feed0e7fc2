#include "pages/sources/source.h"

#include <errno.h>
#include <string.h>

#include "common/hash.h"
#include "pages/expression/text.h"

struct own_keys {
	int users;
	uint64_t hash; /* of the keys as written */
	uint64_t fields[];
};

const struct source_type *const source_types[SOURCE_TYPES_MAX + 1] = {
	&system_source, &players_source, &clock_source, &scanned_source, &command_source,
	&file_source,   &url_source,     &topic_source, &audio_source,   &derived_source,
};

static const struct choice formats[] = {{"text", FORMAT_TEXT},
                                        {"json", FORMAT_JSON},
                                        {"keys", FORMAT_KEYS},
                                        {"lines", FORMAT_LINES},
                                        {0}};

static const struct choice decimals[] = {{"point", DECIMAL_POINT}, {"comma", DECIMAL_COMMA}, {0}};

static const struct key shared_keys[] = {
	{"every", &key_period, offsetof(struct source_config, every)},
	{"timeout", &key_period, offsetof(struct source_config, timeout)},
	{"stale", &key_time, offsetof(struct source_config, stale)},
	{"keep", &key_time, offsetof(struct source_config, keep)},
	{"format", &key_choice, offsetof(struct source_config, format), .choices = formats},
	{"decimal", &key_choice, offsetof(struct source_config, decimal), .choices = decimals},
	{0},
};

const struct key *source_keys(size_t index)
{
	for (const struct source_type *const *type = source_types; *type; type++)
		if ((*type)->keys && index-- == 0)
			return (*type)->keys;
	return index == 0 ? shared_keys : NULL;
}

void *source_config_target(struct source_config *config, const struct key *key, const char *text)
{
	for (size_t i = 0; source_types[i]; i++) {
		for (const struct key *at = source_types[i]->keys;
		     source_types[i]->config_size && at->name; at++) {
			struct own_keys **own = &config->own[i];

			if (at != key)
				continue;
			if (!*own &&
			    !(*own = calloc(1, sizeof(**own) + source_types[i]->config_size)))
				return NULL;
			(*own)->users = 1;
			(*own)->hash += hash_text(hash_text(0, key->name), text);
			return (*own)->fields;
		}
	}
	return config;
}

const void *source_config_own(const struct source_config *config, const struct source_type *type)
{
	for (size_t i = 0; source_types[i]; i++)
		if (source_types[i] == type && config->own[i])
			return config->own[i]->fields;
	return NULL;
}

/* The first kind that has been given a key, leaving out `except`. */
static const struct source_type *type_of(const struct source_config *config,
                                         const struct source_type *except)
{
	for (size_t i = 0; source_types[i]; i++) {
		const struct source_type *type = source_types[i];

		if (type != except && type->keys &&
		    (type->config_size ? (void *)config->own[i]
		                       : *(char **)key_field(type->keys, config)))
			return type;
	}
	return NULL;
}

/* Only the names of 1.1 are refused. A source hides any that is added later. */
static int check_name(const char *name, struct error *error)
{
	static const char *const taken[] = {"host", "cpu",  "memory", "disk",
	                                    "net",  "wifi", "mpd",    "time"};

	if (!name || !name[0])
		return error_set(error, -EINVAL, "a source needs a name, as in [source weather]");
	if (strlen(name) > SOURCE_NAME_MAX)
		return error_set(error, -EINVAL, "a source's name may have %d bytes at most",
		                 SOURCE_NAME_MAX);
	if (strpbrk(name, ".:{} \t"))
		return error_set(error, -EINVAL,
		                 "the name '%s' may not hold a space, dot, colon or brace", name);
	for (size_t i = 0; i < ARRAY_SIZE(taken); i++)
		if (strcmp(name, taken[i]) == 0)
			return error_set(
				error, -EINVAL,
				"the name '%s' is built in; choose another, such as 'my-%s'", name,
				name);
	return 0;
}

static int refuse_without_kind(const struct source_config *config, struct error *error)
{
	error_format(error, "the source '%s' needs", config->name);
	for (size_t i = 0; source_keys(i + 1); i++)
		error_format(error, "%s%s a '%s'", error->message, i ? " or" : "",
		             source_keys(i)->name);
	return -EINVAL;
}

int source_config_check(const struct source_config *config, struct error *error)
{
	const struct source_type *type = type_of(config, NULL), *second = type_of(config, type);

	if (check_name(config->name, error) < 0)
		return -EINVAL;
	if (second)
		return error_set(error, -EINVAL, "a source takes '%s' or '%s', not both",
		                 type->name, second->name);
	if (!type)
		return refuse_without_kind(config, error);
	return type->check ? type->check(config, error) : 0;
}

bool source_config_equal(const struct source_config *a, const struct source_config *b)
{
	for (size_t i = 0; source_types[i]; i++)
		if ((a->own[i] ? a->own[i]->hash : 0) != (b->own[i] ? b->own[i]->hash : 0))
			return false;
	/* Files in different folders may share a source. */
	if (a->command && strstr(a->command, "PAGE_DIR") && !text_equal(a->folder, b->folder))
		return false;
	return text_equal(a->name, b->name) && text_equal(a->command, b->command) &&
	       text_equal(a->file, b->file) && a->every == b->every && a->timeout == b->timeout &&
	       a->stale == b->stale && a->keep == b->keep && a->format == b->format &&
	       a->decimal == b->decimal;
}

void source_config_finish(struct source_config *config)
{
	for (size_t i = 0; source_types[i]; i++) {
		if (config->own[i] && --config->own[i]->users == 0) {
			keys_finish(source_types[i]->keys, config->own[i]->fields);
			free(config->own[i]);
		}
	}
	free(config->command);
	free(config->file);
	free(config->name);
	free(config->folder);
	*config = (struct source_config){0};
}

int source_create(const struct source_type *type, const struct source_config *config,
                  struct source_context *context, struct source **created)
{
	struct source *source;
	int r;

	type = config ? type_of(config, NULL) : type;
	source = calloc(1, type->size);
	if (!source)
		return -ENOMEM;
	*source = (struct source){type, context, config ? *config : (struct source_config){0}};
	r = text_own(&source->config.name) | text_own(&source->config.folder) |
	    text_own(&source->config.command) | text_own(&source->config.file);
	for (size_t i = 0; source_types[i]; i++)
		if (source->config.own[i])
			source->config.own[i]->users++;
	if (r == 0 && !config)
		r = source_start(source);
	if (r < 0)
		source_destroy(source);
	else
		*created = source;
	return r;
}

int source_start(struct source *source)
{
	if (source->started)
		return 0;
	source->started = true;
	return source->type->create ? source->type->create(source) : 0;
}

void source_destroy(struct source *source)
{
	if (source->started && source->type->destroy)
		source->type->destroy(source);
	source_config_finish(&source->config);
	free(source);
}

bool source_is_wanted(const struct source *source, const char *name)
{
	const struct wanted_name *at = source->context->wanted;

	while (at && strcmp(at->name, name) != 0)
		at = at->next;
	return at;
}
