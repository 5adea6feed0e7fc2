#include "pages/file/names.h"

#include <errno.h>
#include <string.h>

#include "pages/expression/path.h"
#include "pages/expression/quantity.h"
#include "pages/sources/overrides.h"

static const char *const panel_names[] = {"panel.width", "panel.height", "panel.depth",
                                          "panel.large"};

/* Also offers each built-in name as a suggestion. */
static struct value find_builtin(struct suggestion *name)
{
	struct value sample;

	for (size_t i = 0; (sample = sources_builtin(i)).key; i++) {
		if (value_has_items(&sample) ? path_after(name->typed, sample.key) != NULL
		                             : strcmp(name->typed, sample.key) == 0)
			return sample;
		suggestion_offer(name, sample.key);
	}
	for (size_t i = 0; i < ARRAY_SIZE(panel_names); i++) {
		if (strcmp(name->typed, panel_names[i]) == 0)
			return (struct value){VALUE_NUMBER};
		suggestion_offer(name, panel_names[i]);
	}
	return (struct value){override_get(name->typed, NULL) ? VALUE_LIST : VALUE_MISSING};
}

static struct value get_sample(const void *set, const char *name)
{
	return page_set_find_source(set, name) ? (struct value){VALUE_OBJECT}
	                                       : find_builtin(&(struct suggestion){.typed = name});
}

static int check_name(const void *data, const char *name, struct error *error)
{
	const struct page_set *set = data;
	const struct source_config *source = page_set_find_source(set, name);
	const char *path = source ? name + strlen(source->name) : name + strcspn(name, ".[");
	const char *last = strrchr(name, '[');
	bool is_state = last && (strcmp(last, "[failed]") == 0 || strcmp(last, "[age]") == 0);
	struct suggestion whole = {.typed = name};
	char first[SOURCE_NAME_MAX + 1] = {0};
	struct suggestion start = {.typed = memcpy(first, name, MIN(path - name, SOURCE_NAME_MAX))};

	for (size_t i = 0; !source && i < set->source_count; i++)
		suggestion_offer(&start, set->sources[i].name);
	if (is_state && (path != last || !(source || override_get(name, NULL)))) {
		error_format(error, "'%.*s' is not the name of a [source]", (int)(last - name),
		             name);
		error_suggest(error, "", &start);
		return -EINVAL;
	}
	if (source && *path && !is_state && !source->format && !source_config_value(source) &&
	    !override_get(name, NULL))
		return error_set(error, -EINVAL, "{%.60s} needs 'format = json' in [source %s]",
		                 name, source->name);
	if (source || find_builtin(&whole).type)
		return 0;
	if (start.best && (!whole.best || start.distance <= whole.distance))
		return error_set(error, -EINVAL, "{%.60s} is unknown; did you mean {%s%.60s}?",
		                 name, start.best, path);
	if (whole.best)
		return error_set(error, -EINVAL, "{%.60s} is unknown; did you mean {%s}?", name,
		                 whole.best);
	return error_set(
		error, -EINVAL,
		"{%.60s} is neither built in nor a [source]; 'oled-pages --values' lists the names",
		name);
}

struct scope names_scope(const struct page_set *set, struct report *report)
{
	return (struct scope){get_sample, check_name, set, set->maps, report};
}

struct circle_search {
	const struct page_set *set;
	const struct source_config *start;
	const struct source_config
		*through; /* the source being looked at, and then the last step */
	bool seen[SOURCES_MAX], found, uses_panel;
};

static void follow_source(void *data, const char *name, const char *format, int line)
{
	struct circle_search *search = data;
	const struct source_config *source = page_set_find_source(search->set, name),
				   *before = search->through;

	search->uses_panel |= before == search->start && path_after(name, "panel");
	search->found |= source == search->start;
	if (search->found || !source || !source_config_value(source) ||
	    search->seen[source - search->set->sources])
		return;
	search->seen[source - search->set->sources] = true;
	search->through = source;
	template_visit_names(source_config_value(source),
	                     &(struct name_visitor){follow_source, search});
	search->through = search->found ? search->through : before;
}

void names_link_sources(struct page_set *set, bool silent)
{
	for (size_t i = 0; i < 2 * set->source_count; i++) {
		const struct source_config *source = &set->sources[i % set->source_count];
		const struct template *value = source_config_value(source);
		struct page *page = &set->pages[set->source_origins[source - set->sources].page];
		struct report report = {page->path, .silent = silent};
		struct scope scope = names_scope(set, &report);
		struct circle_search search = {set, source, source};

		/* Circles are looked for in a second round, when all are linked. */
		if (value && i < set->source_count)
			template_link(value, &scope);
		else if (value)
			template_visit_names(value, &(struct name_visitor){follow_source, &search});
		if (search.found)
			report_error(
				&report, value->line,
				"sources refer to each other in a circle: '%s' needs '%s', which needs '%s'",
				source->name, search.through->name, source->name);
		if (search.uses_panel)
			report_error(&report, value->line,
			             "a source serves all panels, so its value cannot use panel.*");
		page->faulty |= report.errors;
	}
}

static void use_override(void *data, const char *name, const char *format, int line)
{
	override_get(name, NULL);
}

static int check_override(const struct page_set *set, struct override *override,
                          struct error *error)
{
	const struct source_config *source = page_set_find_source(set, override->name);
	struct suggestion name = {.typed = override->name};
	struct quantity given, own;
	struct value sample;

	if (source)
		return override_read(override, source->decimal, error) < 0 &&
		                       source->format == FORMAT_JSON && strspn(override->text, "{[")
		               ? -EINVAL
		               : 0;
	for (size_t i = 0; (sample = sources_builtin(i)).key; i++) {
		if (strcmp(sample.key, override->name) == 0 && sample.unit &&
		    quantity_scan(override->text, DECIMAL_TYPED, &given) == 0 &&
		    quantity_of(&(struct value){VALUE_NUMBER, sample.unit, .number = 1}, &own) ==
		            0 &&
		    (*given.suffix || given.clock_fields) &&
		    quantity_shared(&given, &own) == DIMENSION_NONE)
			return error_set(error, -EINVAL,
			                 "it is not measured in the unit of '%.60s'",
			                 override->text);
		if (path_after(sample.key, override->name) ||
		    path_after(override->name, sample.key))
			return 0;
		suggestion_offer(&name, sample.key);
	}
	for (size_t i = 0; i < set->source_count; i++)
		suggestion_offer(&name, set->sources[i].name);
	if (override->used)
		return 0;
	/* One list of values may serve several pages, so only a likely slip is an error. */
	error_format(error, "nothing has or uses that name");
	error_suggest(error, "", &name);
	return name.best ? -EINVAL : 1;
}

bool names_check_overrides(const struct page_set *set, const struct template *text)
{
	bool good = true;

	template_visit_names(text, &(struct name_visitor){use_override});
	for (struct override *at = overrides; at; at = at->next) {
		struct error error;
		int r = check_override(set, at, &error);

		if (r != 0)
			log_line(r < 0 ? LOG_ERR : LOG_WARNING, "--set %s: %s", at->name,
			         error.message);
		good = good && r >= 0;
	}
	return good;
}
