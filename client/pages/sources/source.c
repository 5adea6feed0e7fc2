#include "pages/sources/source.h"

#include <errno.h>
#include <string.h>

#include "pages/expression/text.h"

const struct source_type *const source_types[SOURCE_TYPES_MAX + 1] = {
	&system_source, &mpd_source, &clock_source, &command_source, &file_source,
};

static const struct choice formats[] = {{"text", false}, {"json", true}, {0}};

static const struct choice decimals[] = {{"point", DECIMAL_POINT}, {"comma", DECIMAL_COMMA}, {0}};

static const struct key shared_keys[] = {
	{"every", &key_period, offsetof(struct source_config, every)},
	{"timeout", &key_period, offsetof(struct source_config, timeout)},
	{"stale", &key_time, offsetof(struct source_config, stale)},
	{"format", &key_either, offsetof(struct source_config, json), .choices = formats},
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

static char **string_of(const struct source_config *config, const struct key *key)
{
	return (char **)key_field(key, config);
}

/* The first kind whose own key is given, leaving out `except`. */
static const struct source_type *type_of(const struct source_config *config,
                                         const struct source_type *except)
{
	for (const struct source_type *const *type = source_types; *type; type++)
		if (*type != except && (*type)->keys && *string_of(config, (*type)->keys))
			return *type;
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
	if (!type || !**string_of(config, type->keys))
		return refuse_without_kind(config, error);
	return type->check ? type->check(config, error) : 0;
}

bool source_config_equal(const struct source_config *a, const struct source_config *b)
{
	for (const struct key *key = type_of(a, NULL)->keys; key->name; key++)
		if (!text_equal(*string_of(a, key), *string_of(b, key)))
			return false;
	/* Files in different folders may share a source. */
	if (a->command && strstr(a->command, "PAGE_DIR") && !text_equal(a->folder, b->folder))
		return false;
	return text_equal(a->name, b->name) && a->every == b->every && a->timeout == b->timeout &&
	       a->stale == b->stale && a->json == b->json && a->decimal == b->decimal;
}

void source_config_finish(struct source_config *config)
{
	for (size_t i = 0; source_keys(i); i++)
		keys_finish(source_keys(i), config);
	free(config->name);
	free(config->folder);
	*config = (struct source_config){0};
}

/* Replaces a string, or NULL, with a copy. */
static int copy_string(char **string)
{
	return *string && !(*string = strdup(*string)) ? -ENOMEM : 0;
}

int source_create(const struct source_type *type, const struct source_config *config,
                  const struct source_context *context, struct source **created)
{
	struct source *source;
	int r;

	type = config ? type_of(config, NULL) : type;
	source = calloc(1, type->size);
	if (!source)
		return -ENOMEM;
	*source = (struct source){type, context, config ? *config : (struct source_config){0}};
	r = copy_string(&source->config.name) | copy_string(&source->config.folder);
	for (const struct key *key = type->keys; key && key->name; key++)
		r |= copy_string(string_of(&source->config, key));
	if (r == 0 && type->create)
		r = type->create(source);
	if (r < 0)
		source_destroy(source);
	else
		*created = source;
	return r;
}

void source_destroy(struct source *source)
{
	if (source->type->destroy)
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
