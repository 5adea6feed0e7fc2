/* A source whose `value` is worked out from others, when it is asked for and they have changed. */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "pages/expression/path.h"
#include "pages/sources/source.h"

struct derived {
	struct source source;
	struct value value, failed, age;
	struct arena arena;
	uint64_t generation;
	bool busy; /* a circle is refused at loading, but another file may still use it */
};

struct state_search {
	const struct lookup *lookup;
	const char *state;
	struct value worst;
};

static void find_worst(void *data, const char *name, const char *format, int line)
{
	struct state_search *search = data;
	char full[SOURCE_NAME_MAX + sizeof("[failed]")];
	struct value value;

	snprintf(full, sizeof(full), "%.*s%s", (int)MIN(strcspn(name, ".["), SOURCE_NAME_MAX), name,
	         search->state);
	value = search->lookup->get(search->lookup->data, full);
	if (value.type && (!search->worst.type || value.number > search->worst.number))
		search->worst = value;
}

static struct value get(const struct source *source, const char *path)
{
	struct derived *derived = (struct derived *)source;
	const struct template *template = source_config_value(&source->config);
	const struct source_context *context = source->context;

	if (derived->busy)
		return (struct value){VALUE_MISSING};
	derived->busy = true;
	if (derived->generation != context->generation) {
		struct state_search failed = {&context->lookup, "[failed]", value_from_bool(false)},
				    age = {&context->lookup, "[age]"};

		derived->generation = context->generation;
		arena_clear(&derived->arena);
		derived->value = template_evaluate(template, &context->lookup, &derived->arena);
		/* It has failed if any of its sources has, and is as old as the oldest. */
		template_visit_names(template, &(struct name_visitor){find_worst, &failed});
		template_visit_names(template, &(struct name_visitor){find_worst, &age});
		derived->failed = failed.worst;
		derived->age = age.worst;
	}
	derived->busy = false;
	return strcmp(path, "[failed]") == 0 ? derived->failed
	       : strcmp(path, "[age]") == 0  ? derived->age
	                                     : value_at(derived->value, path);
}

static int create(struct source *source)
{
	source->answered = true;
	return 0;
}

static void destroy(struct source *source)
{
	arena_clear(&((struct derived *)source)->arena);
}

static int check(const struct source_config *config, struct error *error)
{
	if (config->every || config->timeout || config->stale || config->keep || config->format ||
	    config->decimal)
		return error_set(
			error, -EINVAL,
			"a source with a 'value' takes no other key; give it to the sources that the value uses");
	return 0;
}

static const struct key_type key_value = {template_read_key, INI_TEXT, template_finish_key};
static const struct key keys[] = {{"value", &key_value}, {0}};

const struct source_type derived_source = {
	"value", sizeof(struct derived), create, destroy, get, keys, check, sizeof(struct template),
};
